"""Catches grids that read cleanly and are wrong: no-data marks, depths, other units, flips."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from smong.data.grids.raster import Raster
from smong.data.grids.resample import Field
from smong.errors import InputError

DEEPEST_M = -11_500
_MARKS = (-9999, 9999, -32768, -32767, 32767, -99999, 99999, -999999, 999999)
_TRENCH_M = -8000
_NEGATE = (
    "Elevation is positive up: reverse the sign (gmt grdmath IN NEG = OUT.nc), "
    'or give a NetCDF variable the attribute positive = "down".'
)


@dataclass
class Screen:
    """Turns a raster's values into metres and its no-data marks into NaN, strip by strip."""

    raster: Raster
    undeclared: set[float] = field(default_factory=set)

    def __call__(self, values: Field) -> Field:
        metres = values * np.float32(self.raster.scale)
        marked = np.isin(values, _MARKS) | (np.abs(values) > 1e20)
        declared = values == np.float32(self.raster.no_data or 0)
        declared &= self.raster.no_data is not None
        missing = marked | declared
        if missing.any():
            missing &= ~_in_a_trench(metres, missing)
            self.undeclared |= set(np.unique(values[missing & ~declared]).tolist())
            metres[missing] = np.nan
        if (wild := (metres < DEEPEST_M) | (metres > -DEEPEST_M)).any():
            raise InputError(
                self.raster.path,
                f"it holds {values[wild][0]:g}, which is no elevation in metres",
                "Convert the grid to metres, or declare that value as its no-data value.",
            )
        return metres

    @property
    def warnings(self) -> list[str]:
        return [
            f"{self.raster.path.name} holds {mark:g} without declaring it; taken as no data."
            for mark in sorted(self.undeclared)
        ]


def _in_a_trench(metres: Field, missing: np.ndarray) -> np.ndarray:
    """Where -9999 is a real depth: among neighbours that are mostly of a trench's depth."""
    deep = ~missing & (metres < _TRENCH_M)
    real = np.zeros_like(missing)
    if deep.any():
        rows, columns = np.nonzero(metres == -9999)
        around = sliding_window_view(np.pad(deep, 1, "reflect"), (3, 3))[rows, columns]
        real[rows, columns] = around.sum(axis=(1, 2)) >= 4
    return real


def compare_with_earth(path: Path, bed: Field, earth: Field, cells: float) -> list[str]:
    """Refuse a grid that is the real sea floor turned over or rescaled; return lesser doubts.

    `earth` is the embedded grid at the same nodes, and `cells` is how many of its cells lie
    under one node. A made-up bed, which resembles nothing, passes.
    """
    known = np.isfinite(bed)
    ours, theirs = bed[known].astype(float), earth[known].astype(float)
    ocean = theirs < -500
    # The embedded grid shows no island smaller than a few of its cells.
    if ocean.sum() * cells >= 25 and np.mean(ours[ocean] > 0) > 0.9:
        raise InputError(path, "it is positive over the ocean, so it holds depths", _NEGATE)
    if known.sum() * cells < 50 or theirs.std() < 100 or ours.std() == 0:
        suspect = ocean.any() and np.mean(ours[ocean] > 0) > 0.9
        return [f"{path.name} is positive where ETOPO1 has sea. Does it hold depths?"] * int(
            suspect
        )
    match = _correlation(bed, earth)
    ratio = np.sqrt(np.mean(ours**2) / np.mean(theirs**2))
    if match > 0.95 and not 0.6 < ratio < 1.7:
        problem = f"its values are {ratio:.3g} times ETOPO1's, so they are not metres"
        raise InputError(path, problem, "Convert the grid to metres.")
    if match < 0.8:
        rows, columns = np.ix_(known.any(axis=1), known.any(axis=0))
        if _correlation(bed[rows, columns][::-1], earth[rows, columns]) > 0.95:
            problem = "it matches ETOPO1 only when turned upside down"
            raise InputError(path, problem, "Reverse the order of its rows.")
    if match < 0.5:
        return [f"{path.name} does not resemble ETOPO1 here (correlation {match:.2f})."]
    return []


def _correlation(bed: Field, earth: Field) -> float:
    known = np.isfinite(bed)
    return float(np.corrcoef(bed[known], earth[known])[0, 1]) if earth[known].std() else 0.0


def require_sea(path: Path, bed: Field) -> None:
    if not (bed < 0).any():
        problem = f"the region has no sea: its lowest point is {bed.min():g} m above sea level"
        raise InputError(path, problem, f"Move the region. If the grid holds depths: {_NEGATE}")
