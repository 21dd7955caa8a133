"""The maps of any event: its source, the waves in time, their heights and their travel times."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from smong.analysis.event_folder import EventFolder
from smong.files import AnyPath
from smong.geometry.region import Region
from smong.plot.animation import save_gif
from smong.plot.degrees import latitude_text, longitude_text
from smong.plot.maps import (
    Basemap,
    Map,
    bed_region,
    subfault_corners,
    window_around,
)
from smong.plot.scales import (
    Scale,
    height_scale,
    peak,
    signed,
    slip_scale,
    surface_scale,
    time_scale,
    uplift_scale,
)
from smong.plot.series import time_unit
from smong.plot.style import WIDTH, label, lettered, save

MAX_FRAMES = 25


def plot_source(run: EventFolder, path: AnyPath) -> None:
    """Slip beside the uplift that it causes."""
    base = Basemap(run.bed, source_window(run), pixels=400)
    wide = base.aspect < 0.5
    figure, (left, right) = base.panels(1 + wide, 2 - wide, margin=1.3, bar_inches=0)
    stand_in = " (stand-in)" * run.summary["stand_in"]

    slip = slip_scale(peak(run.subfaults["slip_m"]))
    left.depth()
    left.subfaults(run.subfaults, slip)
    left.axes.set_title(lettered(0, f"Slip{stand_in}, $M_w$ {run.summary['magnitude']:.2f}"))
    slip.bar(left.axes, location="bottom", aspect=25, shrink=0.95)

    uplift = uplift_scale(peak(run.uplift))
    right.ground(run.uplift, uplift)
    right.subfaults(run.subfaults)
    extremes = f"{float(run.uplift.min()):+.2f} to {float(run.uplift.max()):+.2f} m"
    right.axes.set_title(lettered(1, f"Uplift, {signed(extremes)}"))
    uplift.bar(right.axes, location="bottom", aspect=25, shrink=0.95)
    save(figure, path, run.origin)


def source_window(run: EventFolder) -> Region:
    """The fault, and the ground that moves by over a twentieth of the most."""
    lon, lat = subfault_corners(run.subfaults)
    moved = _spanned(abs(run.uplift) > peak(run.uplift) / 20)
    return window_around(
        np.append(lon, moved[0]), np.append(lat, moved[1]), bed_region(run.bed), 0.1
    )


def _spanned(mask: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """The longitudes and the latitudes on which a mask is anywhere true."""
    return mask["lon"][mask.any("lat")], mask["lat"][mask.any("lon")]


def plot_maximum(run: EventFolder, path: AnyPath) -> None:
    heights = run.maxima["max_surface"]
    figure = _whole_region(
        run, draw_maximum, heights, f"highest water in {elapsed(run.duration_s)}"
    )
    node = heights.isel(heights.fillna(-np.inf).argmax(...))
    place = f"{longitude_text(float(node['lon']), 2)} {latitude_text(float(node['lat']), 2)}"
    save(figure, path, f"The highest node reaches {float(node):.3g} m, at {place}. {run.origin}")


def plot_travel_time(run: EventFolder, path: AnyPath) -> None:
    subject = f"first rise or fall of {run.threshold_m:g} m"
    figure = _whole_region(run, draw_travel_time, run.maxima["arrival_time"], subject)
    save(figure, path, f"White sea never moves that much. {run.origin}")


def _whole_region(
    run: EventFolder, draw: Callable[[Map, xr.DataArray], Scale], field: xr.DataArray, subject: str
) -> Figure:
    figure, (panel,) = Basemap(run.bed).panels()
    draw(panel, field).bar(panel.axes, location=panel.base.bar_side)
    draw_gauges(panel, run.stations)
    figure.suptitle(f"{heading(run)}: {subject}", size=9)
    return figure


def draw_maximum(panel: Map, max_surface: xr.DataArray) -> Scale:
    heights = np.nan_to_num(panel.base.sample(max_surface))
    scale = height_scale(float(np.quantile(heights, 0.9999)))  # one bay must not pale the ocean
    panel.field(max_surface, scale)
    return scale


def draw_travel_time(panel: Map, arrival_s: xr.DataArray) -> Scale:
    last = peak(arrival_s)
    unit_s, unit = time_unit(last)
    scale, arrival = time_scale(last / unit_s, unit), arrival_s / unit_s
    panel.field(arrival, scale, land=False)
    panel.contours(arrival, (scale.ticks or [])[1:], unit)
    return scale


def draw_gauges(panel: Map, stations: pd.DataFrame) -> None:
    panel.points(stations["lon"], stations["lat"], list(stations["name"]), marker="^")


def plot_snapshots(run: EventFolder, times_s: Sequence[float], columns: int, path: AnyPath) -> None:
    """The snapshots nearest to these times, on one scale."""
    base = Basemap(run.bed, reached_window(run, max(times_s)), pixels=400)
    figure, maps = base.panels(len(times_s) // columns, columns)
    scale = _wave_scale(run)
    for index, (panel, time) in enumerate(zip(maps, times_s, strict=True)):
        frame = run.snapshots.sel(time=time, method="nearest")
        panel.field(frame, scale)
        panel.axes.set_title(lettered(index, f"{float(frame['time']):g} s"))
    scale.bar([panel.axes for panel in maps])
    figure.suptitle(heading(run))
    save(figure, path, run.origin)


def reached_window(run: EventFolder, time_s: float) -> Region | None:
    lon, lat = _spanned(run.maxima["arrival_time"] <= time_s)
    return window_around(lon, lat, bed_region(run.bed), margin=0.05) if lon.size else None


def animate_surface(run: EventFolder, path: AnyPath) -> None:
    """Up to MAX_FRAMES evenly spaced snapshots."""
    figure, (panel,) = Basemap(run.bed, pixels=400).panels(width=0.9 * WIDTH)
    scale = _wave_scale(run)
    scale.bar(panel.axes, location=panel.base.bar_side)
    count = run.snapshots.sizes["time"]

    def frames() -> Iterator[Figure]:
        for index in range(0, count, math.ceil(count / MAX_FRAMES)):
            frame = run.snapshots.isel(time=index)
            images = panel.field(frame, scale)
            figure.suptitle(f"{heading(run)}: {elapsed(float(frame['time']))}", size=9)
            yield figure
            for image in images:
                image.remove()

    save_gif(figure, frames(), path, run.origin, frame_ms=max(250, min(600, 6000 // count)))


def _wave_scale(run: EventFolder) -> Scale:
    return surface_scale(peak(run.uplift) / 2)  # half of the uplift leaves in each direction


def heading(run: EventFolder) -> str:
    return label(run.summary["title"]) + " (stand-in slip)" * run.summary["stand_in"]


def elapsed(time_s: float) -> str:
    unit_s, unit = time_unit(time_s)
    return f"{time_s / unit_s:.4g} {unit}"
