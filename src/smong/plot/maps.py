"""Maps whose land and coast come from the model's own bed, so that nothing is downloaded.

The projection is plate carrée about the middle of the window. A lattice is then a plain image,
nothing is reprojected, and the date line is a meridian like any other.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from cartopy.crs import PlateCarree
from contourpy import contour_generator
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike, NDArray

from smong.data.faults.fault import shift
from smong.geometry.lattice import Lattice
from smong.geometry.region import Region
from smong.plot.degrees import latitude_text, longitude_text
from smong.plot.labels import HALO, Labels
from smong.plot.scales import Scale, depth_scale, peak
from smong.plot.style import WIDTH

LAND = "#C6BFAE"  # darker than the palest step of any scale
MAX_LABELS = 40
_SEA, _LAND, _OVER_LAND, _COAST, _LINES, _POINTS = range(1, 7)  # layers, bottom first


class Basemap:
    """The land of a bed within a window, traced once and drawn on any number of panels.

    Fields are thinned to between `pixels` and twice as many nodes along the longer side.
    """

    def __init__(self, bed: xr.Dataset, window: Region | None = None, pixels: int = 700) -> None:
        lon, lat = bed["lon"].to_numpy(), bed["lat"].to_numpy()
        whole = bed_region(bed)
        self.window = _within(window, whole) if window else whole
        self._nodes = {
            "lon": _covering(lon, self.window.west, self.window.east),
            "lat": _covering(lat, self.window.south, self.window.north),
        }
        self._stride = max(1, max(s.stop - s.start for s in self._nodes.values()) // pixels)
        self.x = lon[self._nodes["lon"]][:: self._stride] - self.window.centre[0]
        self.y = lat[self._nodes["lat"]][:: self._stride]
        self.elevation = self.sample(bed["elevation"])
        self.land = _land(self.x, self.y, self.elevation)
        self.stretch = 1 / math.cos(math.radians(self.window.centre[1]))  # true shape mid-map

    @property
    def aspect(self) -> float:
        """Height over width, as drawn."""
        box = self.window
        return self.stretch * (box.north - box.south) / (box.east - box.west)

    @property
    def bar_side(self) -> str:
        """Where a colour bar fits: a low map has no room for its labels at the side."""
        return "bottom" if self.aspect < 0.35 else "right"

    def sample(self, field: xr.DataArray) -> NDArray[Any]:
        """The nodes of a field on the bed's lattice that the map shows."""
        return field.isel(self._nodes).to_numpy()[:: self._stride, :: self._stride]

    def add(self, figure: Figure, place: Any, ticks: int = 5) -> "Map":
        """A map in one cell of a figure's grid."""
        centre = self.window.centre[0]
        axes = figure.add_subplot(place, projection=PlateCarree(central_longitude=centre))
        return Map(self, axes, ticks)

    def panels(
        self,
        rows: int = 1,
        columns: int = 1,
        width: float = WIDTH,
        margin: float = 0.7,
        bar_inches: float = 0.8,
    ) -> tuple[Figure, list["Map"]]:
        """A figure of maps, with room for a colour bar at the right and `margin` inches of text."""
        beside = 0.5 + bar_inches
        margin += 0.6 * (self.bar_side == "bottom")
        side = min((width - beside) / columns, 7.6 / rows / self.aspect)
        size = max(side * columns + beside, 6), rows * (max(side * self.aspect, 1) + 0.2) + margin
        figure = Figure(figsize=size, layout="compressed")
        grid = figure.add_gridspec(rows, columns)
        ticks = int(np.clip(side * 1.5, 2, 6))
        maps = [self.add(figure, grid[index], ticks) for index in range(rows * columns)]
        for panel in maps:
            panel.axes.label_outer()
        return figure, maps


class Map:
    """One panel. Its methods take longitudes in either convention."""

    def __init__(self, base: Basemap, axes: Any, ticks: int) -> None:
        self.base, self.axes = base, axes
        self._direct = {"transform": axes.transData}  # spares cartopy's projection of each path
        box = base.window
        centre = box.centre[0]
        axes.set(xlim=(box.west - centre, box.east - centre), ylim=(box.south, box.north))
        axes.set_aspect(base.stretch)
        axes.set_xticks(_round_degrees(box.west, box.east, ticks) - centre)
        axes.set_yticks(_round_degrees(box.south, box.north, max(2, round(ticks * base.aspect))))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: longitude_text(x + centre)))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: latitude_text(y)))
        axes.tick_params(labelsize=7.5, length=2)
        axes.add_artist(PathPatch(base.land, fc=LAND, lw=0, zorder=_LAND, **self._direct))
        coast = PathPatch(base.land, fill=False, ec="0.25", lw=0.35, zorder=_COAST, **self._direct)
        axes.add_artist(coast)

    def x(self, lon: ArrayLike) -> NDArray[np.float64]:
        """The axes' own x for a longitude; their y is the latitude."""
        return self.base.window.unwrap(lon) - self.base.window.centre[0]

    def field(self, field: xr.DataArray, scale: Scale, land: bool = True) -> list[Any]:
        """Colour a field, which is clear where NaN and, unless `land`, on land."""
        values = self.base.sample(field)
        images = [self._image(_spread(values), scale, _SEA)]
        ashore = np.where(self.base.elevation > 0, values, np.nan)
        if land and np.isfinite(ashore).any():
            images.append(self._image(ashore, scale, _OVER_LAND))
        return images

    def ground(self, field: xr.DataArray, scale: Scale) -> None:
        """Colour a movement of land and sea floor alike, from the scale's first step on."""
        values = self.base.sample(field)
        moved = np.abs(values) > np.abs(scale.ticks or 0).min()
        self._image(np.where(moved, values, np.nan), scale, _OVER_LAND)

    def depth(self) -> Scale:
        """Shade the sea by its depth."""
        scale = depth_scale(peak(np.minimum(self.base.elevation, 0)))
        self._image(-self.base.elevation, scale, _SEA)
        return scale

    def contours(self, field: xr.DataArray, levels: Sequence[float], unit: str = "") -> None:
        """Thin lines, dashed where negative, and labelled if a `unit` is given."""
        step = slice(None, None, max(1, len(self.base.x) // 300))
        x, y, values = self.base.x[step], self.base.y[step], self.base.sample(field)[step, step]
        finite = values[np.isfinite(values)]
        crossed = [level for level in levels if finite.size and finite.min() < level < finite.max()]
        if not crossed:
            return
        style = {"colors": "0.15", "linewidths": 0.4, "zorder": _LINES} | self._direct
        lines = self.axes.contour(x, y, values, crossed, **style)
        if unit:
            self._label_contours(lines, unit)

    def subfaults(self, table: pd.DataFrame, scale: Scale | None = None) -> None:
        """Subfaults seen from above: filled by their slip if given a scale, else outlined."""
        lon, lat = subfault_corners(table)
        x = self.x(lon[:, :1]) + (lon - lon[:, :1] + 180) % 360 - 180
        width = 0.4 * min(1, math.sqrt(100 / len(table)))
        shapes = PolyCollection(list(np.dstack([x, lat])), ec="0.3", lw=width, **self._direct)
        if scale:
            shapes.set(array=table["slip_m"].abs(), cmap=scale.cmap, norm=scale.norm)
        else:
            shapes.set_facecolor("none")
        shapes.set_zorder(_OVER_LAND + 0.5)
        self.axes.add_collection(shapes, autolim=False)

    def points(
        self, lon: ArrayLike, lat: ArrayLike, names: Sequence[str] = (), **style: Any
    ) -> Any:
        """Markers, styled as by `scatter`. Up to MAX_LABELS are named, where there is room."""
        xy = np.column_stack([self.x(lon), np.asarray(lat, dtype=float)])
        inside = self.base.window.contains(lon, lat)
        few = inside.sum() <= MAX_LABELS
        if few and len(names):
            Labels(self.axes, xy[inside], [str(name) for name in np.asarray(names)[inside]])
        usual = {"s": 16 if few else 5, "c": "black", "edgecolors": "white", "linewidths": 0.4}
        return self.axes.scatter(*xy.T, zorder=_POINTS, **usual | style | self._direct)

    def track(self, lon: ArrayLike, lat: ArrayLike, **style: Any) -> None:
        self.axes.plot(self.x(lon), lat, zorder=_LINES, **style | self._direct)

    def _image(self, values: NDArray[Any], scale: Scale, layer: int) -> Any:
        x, y = self.base.x, self.base.y
        dx, dy = (x[1] - x[0]) / 2, (y[1] - y[0]) / 2
        return self.axes.imshow(
            values,
            cmap=scale.cmap,
            norm=scale.norm,
            origin="lower",
            extent=(x[0] - dx, x[-1] + dx, y[0] - dy, y[-1] + dy),
            interpolation="nearest",
            interpolation_stage="data",
            aspect=self.base.stretch,
            zorder=layer,
            **self._direct,
        )

    def _label_contours(self, lines: Any, unit: str) -> None:
        """One label a level, on its longest line, as far as can be from the labels before it."""
        placed = np.empty((0, 2))
        style = {"size": 6.5, "ha": "center", "va": "center", "path_effects": HALO}
        for level, pieces in zip(lines.levels, lines.allsegs, strict=True):
            line = max(pieces, key=len, default=placed[:0])
            if len(line) > 20:
                middle = line[len(line) * 2 // 5 : len(line) * 3 // 5]
                room = np.linalg.norm(middle[:, None] - placed, axis=2).min(axis=1, initial=360)
                placed = np.vstack([placed, middle[room.argmax()]])
                self.axes.text(*placed[-1], f"{level:g} {unit}", zorder=_LINES, **style)


def bed_region(bed: xr.Dataset) -> Region:
    return Lattice(bed["lon"].to_numpy(), bed["lat"].to_numpy()).region


def subfault_corners(table: pd.DataFrame) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Longitudes and latitudes, each (subfaults, 4), from rows at the top-corner reference."""
    lon, lat, strike = (table[[key]].to_numpy(float) for key in ("lon", "lat", "strike"))
    along = np.outer(table["length_km"], [0, 1, 1, 0])
    across = np.outer(table["width_km"] * np.cos(np.radians(table["dip"])), [0, 0, 1, 1])
    return shift(lon, lat, strike, 1000 * along, 1000 * across)[:2]


def window_around(lon: ArrayLike, lat: ArrayLike, region: Region, margin: float = 0.2) -> Region:
    """A box round some points, widened by a share of its size, and never a narrow strip."""
    x, y = region.unwrap(lon), np.asarray(lat, dtype=float)
    width, height = float(np.ptp(x)), float(np.ptp(y))
    size = max(width, height, 0.02 * (region.north - region.south))
    dx, dy = (max(side, 0.6 * size) / 2 + margin * size for side in (width, height))
    east, north = float(x.min()) + width / 2, float(y.min()) + height / 2
    return Region(east - dx, east + dx, north - dy, north + dy)


def _land(x: NDArray[Any], y: NDArray[Any], elevation: NDArray[Any]) -> Path:
    tracer: Any = contour_generator(x, y, elevation, fill_type="ChunkCombinedCode")
    (points,), (codes,) = tracer.filled(0, np.inf)
    return Path(np.empty((0, 2))) if points is None else Path(points, codes)


def _within(window: Region, whole: Region) -> Region:
    """The part of a window, in either convention, that the bed covers; all of the bed if none."""
    turn = float(whole.unwrap(window.centre[0])) - window.centre[0]
    west, east = max(window.west + turn, whole.west), min(window.east + turn, whole.east)
    south, north = max(window.south, whole.south), min(window.north, whole.north)
    return Region(west, east, south, north) if west < east and south < north else whole


def _covering(axis: NDArray[np.float64], low: float, high: float) -> slice:
    start = max(int(np.searchsorted(axis, low, side="right")) - 1, 0)
    return slice(start, min(int(np.searchsorted(axis, high)) + 1, len(axis)))


def _round_degrees(low: float, high: float, count: int) -> NDArray[np.float64]:
    steps = [1, 2, 3, 6, 10] if high - low > 60 else [1, 2, 5, 10]
    ticks = np.asarray(MaxNLocator(count + 1, steps=steps).tick_values(low, high))
    return ticks[(ticks >= low) & (ticks <= high)]


def _spread(values: NDArray[Any]) -> NDArray[Any]:
    """Carry a field one node into its gaps, so that it meets the coast, which lies between."""
    padded = np.pad(values, 1, mode="edge")
    for beside in (padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]):
        values = np.where(np.isnan(values), beside, values)
    return values
