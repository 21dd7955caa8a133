"""What every grid format is read into."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smong.errors import InputError

Axis = NDArray[np.float64]
Window = Callable[[slice, slice], NDArray[Any]]
_METRES = {"km": 1e3, "kilomet": 1e3, "cm": 0.01, "centimet": 0.01, "fathom": 1.8288}
_METRES |= dict.fromkeys(("ft", "feet", "foot", "us survey f"), 0.3048)
REPROJECT = "Convert it to longitude and latitude: gdalwarp -t_srs EPSG:4326 IN OUT.tif"


@dataclass(frozen=True, eq=False)
class Raster:
    """A grid's cell centres, in the file's own order, and a way to read any window of it."""

    path: Path
    lon: Axis
    lat: Axis
    read: Window  # (rows, columns) to values; rows are asked for in ascending order
    no_data: float | None = None  # as `read` returns it; NaN always means no data
    scale: float = 1.0  # turns a value into metres, positive up
    credit: str = ""

    def __post_init__(self) -> None:
        if min(len(np.unique(self.lon)), len(np.unique(self.lat))) < 2:
            problem = f"the grid is only {len(self.lon)} by {len(self.lat)} points"
            raise InputError(self.path, problem, "Give one that covers an area.")
        if not (np.isfinite(self.lon).all() and np.isfinite(self.lat).all()):
            raise InputError(self.path, "some coordinates are missing", "Export the grid again.")
        widest, highest = np.abs(self.lon).max(), np.abs(self.lat).max()
        if widest > 720 or highest > 361:
            problem = f"its coordinates reach {max(widest, highest):,.0f}, so they are not degrees"
            raise InputError(self.path, problem, REPROJECT)
        if highest > 90.1:
            problem = f"its latitudes reach {highest:g}°, so its axes look swapped"
            raise InputError(self.path, problem, "Longitude is x and comes first; latitude is y.")


def from_array(
    path: Path, lon: Axis, lat: Axis, values: NDArray[Any], no_data: float | None = None
) -> Raster:
    return Raster(path, lon, lat, lambda rows, columns: values[rows, columns], no_data)


def spaced(first: float, step: float, count: int) -> Axis:
    return first + step * np.arange(count, dtype=np.float64)


def metres_in(unit: str) -> float:
    """The size of a unit as a file names it. Anything unknown is metres."""
    return next((size for name, size in _METRES.items() if unit.lower().startswith(name)), 1.0)


def cut_short(path: Path, detail: str = "") -> InputError:
    problem = "the file is cut short or damaged" + (f" ({detail})" if detail else "")
    return InputError(path, problem, "Download or export it again.")
