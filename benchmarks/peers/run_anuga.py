"""ANUGA on the case in a folder: algorithm DE0, two triangles a square, on a plane."""

import json
import os
import sys
import time
from pathlib import Path

import anuga
import numpy as np
from scipy.interpolate import RegularGridInterpolator

DEGREE = 6_371_000 * np.pi / 180
GAUGE_INTERVAL_S = 10


def main(folder: Path) -> None:
    case = np.load(folder / "case.npz")
    lon, lat = case["lon"], case["lat"]
    corner = np.array([lon[0], lat[0]])
    scale = DEGREE * np.array([np.cos(np.radians(case["gauges"][:, 1].mean())), 1])
    x, y = (lon - lon[0]) * scale[0], (lat - lat[0]) * scale[1]
    domain = anuga.Domain(*anuga.rectangular(len(x) - 1, len(y) - 1, x[-1], y[-1]))
    domain.set_flow_algorithm("DE0")
    domain.set_store(False)
    domain.set_omp_num_threads(int(os.environ["OMP_NUM_THREADS"]), verbose=False)

    centres = domain.centroid_coordinates
    bed, uplift = (
        RegularGridInterpolator((x, y), case[name].T.astype(float))(centres)
        for name in ("bed", "uplift")
    )
    domain.set_quantity("elevation", bed + uplift, location="centroids")
    domain.set_quantity("stage", np.maximum(bed, 0) + uplift, location="centroids")
    domain.set_quantity("friction", float(case["manning"]))
    still_sea = anuga.Flather_external_stage_zero_velocity_boundary(domain, lambda _: 0.0)
    domain.set_boundary(dict.fromkeys(("left", "right", "bottom", "top"), still_sea))

    points = (case["gauges"] - corner) * scale
    nearest = [np.hypot(*(centres - point).T).argmin() for point in points]
    times, levels, start = [], [], time.perf_counter()
    for now in domain.evolve(GAUGE_INTERVAL_S, finaltime=float(case["duration"])):
        times.append(now)
        levels.append(domain.quantities["stage"].centroid_values[nearest])
    seconds = time.perf_counter() - start
    gauges = [[times, series] for series in np.transpose(levels).tolist()]
    (folder / "result.json").write_text(json.dumps({"seconds": seconds, "gauges": gauges}))


main(Path(sys.argv[1]))
