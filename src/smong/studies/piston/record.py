"""The dataset that a piston run leaves, whichever solver made it."""

import json

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from smong.studies.piston.plan import Run


def sample_times(run: Run) -> NDArray[np.float64]:
    """Seconds: close together during a fast rise, then further apart."""
    rise_time, end = run.case.rise_time, run.duration * run.case.time_unit
    times = [0.0]
    while times[-1] < end:
        since_rise = times[-1] - 2 * rise_time
        times.append(times[-1] + min(max(rise_time / 50, since_rise / 15), end / 200))
    return np.minimum(times, end)


def surface_record(run: Run, time: NDArray, x: NDArray, surface: NDArray) -> xr.Dataset:
    """`surface` is in metres, with a row for each time."""
    return xr.Dataset(
        {"surface": (("time", "x"), surface.astype(np.float32), {"units": "m"})},
        coords={"time": ("time", time, {"units": "s"}), "x": ("x", x, {"units": "m"})},
        attrs={"run": json.dumps(run.as_dict())},
    )


def run_of(record: xr.Dataset) -> Run:
    return Run.from_dict(json.loads(record.attrs["run"]))
