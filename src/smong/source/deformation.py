"""The ground's displacement on a lattice: Okada's solution summed over subfaults, on the sphere.

Each subfault sees the nodes in an azimuthal equidistant map about its own top corner, so its
strike is true to north, and the date line is nothing special.

A subfault's field is smooth far from it. So the sum is taken exactly on a coarse lattice, which is
refined by halving its spacing again and again. Each halving interpolates, then corrects the nodes
within REACH cells of each subfault to that subfault's exact value. Nothing is cut off, a subfault
costs a few thousand evaluations however large the lattice, and memory does not grow with their
number.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from smong.constants import EARTH_RADIUS
from smong.data.faults.fault import Fault
from smong.geometry.lattice import Lattice
from smong.geometry.sphere import Array
from smong.jit import kernel
from smong.source.okada import Vector, okada

REACH = 10  # cells
_COARSEST_DEG = 2.0
_SMALLEST_LEVEL = 1000  # nodes; refining a smaller lattice saves nothing
_DEGREE = EARTH_RADIUS * math.pi / 180
_PATCH = np.dtype(
    [(name, float, 3) for name in ("along", "left", "up")]  # Earth-centred unit vectors
    + [(name, float) for name in ("top", "length", "width", "sin", "cos", "lateral", "reverse")]
)


def displacement(
    fault: Fault,
    lattice: Lattice,
    share: ArrayLike = 1.0,
    horizontal: bool = False,
    exact: bool = False,
) -> Array:
    """Metres up and, if `horizontal`, east and north: shape (1 or 3, rows, columns).

    Each subfault slips by `share` of its slip. `exact` evaluates every subfault at every node.
    """
    slip = fault.slip * np.asarray(share)
    patches, outlines = _patches(fault, slip)[slip != 0], fault.outlines()[slip != 0]
    levels = [lattice]
    while not exact and levels[-1].size > _SMALLEST_LEVEL and max(levels[-1].step) < _COARSEST_DEG:
        levels.append(_coarsened(levels[-1]))
    gap = 0.01 * lattice.step[1] * _DEGREE

    coarse = levels.pop()
    field = np.zeros((3 if horizontal else 1, *coarse.shape))
    for patch in patches:
        _add(field, patch, _circle(coarse.x), _circle(coarse.y), gap)
    for fine in reversed(levels):
        field = _refined(field, *fine.shape)
        windows = _windows(outlines, patches["top"], fine)
        axes = (_circle(fine.x), _circle(fine.y), _circle(coarse.x), _circle(coarse.y))
        _correct(field, patches, windows, *axes, gap)
        coarse = fine
    return field


def _patches(fault: Fault, slip: Array) -> NDArray[np.void]:
    lon, lat, strike, dip, rake = np.radians(
        [fault.lon, fault.lat, fault.strike, fault.dip, fault.rake]
    )
    up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    east = np.array([-np.sin(lon), np.cos(lon), np.zeros_like(lon)])
    north = np.cross(up, east, axis=0)
    patches = np.empty(len(fault), _PATCH)
    patches["along"] = (east * np.sin(strike) + north * np.cos(strike)).T
    patches["left"] = (north * np.sin(strike) - east * np.cos(strike)).T
    patches["up"] = up.T
    patches["top"], patches["length"], patches["width"] = fault.depth, fault.length, fault.width
    patches["sin"], patches["cos"] = np.sin(dip), np.cos(dip)
    patches["lateral"], patches["reverse"] = slip * np.cos(rake), slip * np.sin(rake)
    return patches


def _circle(degrees: Array) -> Array:
    """Rows of (cosine, sine)."""
    return np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _coarsened(lattice: Lattice) -> Lattice:
    """Every other node, with the rim that `_refined` needs: node 2i becomes node i + 2."""
    x, y = (
        axis[0] + 2 * step * np.arange(-2, (len(axis) + 1) // 2 + 3)
        for axis, step in zip((lattice.x, lattice.y), lattice.step, strict=True)
    )
    return Lattice(x, y, geographic=True)


def _windows(outlines: Array, top: Array, lattice: Lattice) -> NDArray[np.int64]:
    """Rows of (subfault, first row, end row, first column, end column) of the nodes in reach."""
    reach = REACH * max(lattice.step)
    margin = np.sqrt(np.maximum(reach**2 - (top / _DEGREE) ** 2, 0))  # depth counts as distance
    (west, south), (east, north) = outlines.min(axis=1).T, outlines.max(axis=1).T
    poleward = np.minimum(np.maximum(-south, north) + margin, 89)
    half = np.minimum((east - west) / 2 + margin / np.cos(np.radians(poleward)), 170)
    middle = lattice.region.unwrap((west + east) / 2)
    rows = np.searchsorted(lattice.y, [south - margin, north + margin])
    found = []
    for turn in (-360, 0, 360):  # a lattice that circles the globe meets a subfault at both ends
        columns = np.searchsorted(lattice.x, [middle + turn - half, middle + turn + half])
        window = np.vstack([np.arange(len(top)), rows, columns]).T
        found.append(window[(margin > 0) & (rows[0] < rows[1]) & (columns[0] < columns[1])])
    return np.concatenate(found)


@kernel
def _dot(vector: Array, other: Vector) -> float:
    return vector[0] * other[0] + vector[1] * other[1] + vector[2] * other[2]


@kernel
def _local(patch: np.void, node: Vector, gap: float) -> Vector:
    """Displacement along strike, to its left and up, at a node given as a unit vector."""
    x, y = _dot(patch["along"], node), _dot(patch["left"], node)
    sine = math.sqrt(x * x + y * y)
    distance = EARTH_RADIUS * math.atan2(sine, _dot(patch["up"], node))
    x, y = (distance * x / sine, distance * y / sine) if sine > 0 else (distance, 0.0)
    shape = (patch["top"], patch["length"], patch["width"], patch["sin"], patch["cos"])
    slip = (patch["lateral"], patch["reverse"], 0.0)
    if y * y + patch["top"] ** 2 > gap * gap:
        return okada(x, y, *shape, slip)
    # The field jumps across a surface trace and is infinite at its ends: average the two sides.
    left, right = okada(x, 10 * gap, *shape, slip), okada(x, -10 * gap, *shape, slip)
    return (left[0] + right[0]) / 2, (left[1] + right[1]) / 2, (left[2] + right[2]) / 2


@kernel
def _add(field: Array, patch: np.void, lon: Array, lat: Array, gap: float) -> None:
    """Add one subfault's exact displacement at every node."""
    for j in range(len(lat)):
        for i in range(len(lon)):
            cos_lon, sin_lon, cos_lat, sin_lat = lon[i, 0], lon[i, 1], lat[j, 0], lat[j, 1]
            along, left, up = _local(patch, (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat), gap)
            field[0, j, i] += up
            if len(field) == 3:
                east = (-sin_lon, cos_lon, 0.0)
                north = (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat)
                for k, axis in enumerate((east, north)):
                    towards = along * _dot(patch["along"], axis) + left * _dot(patch["left"], axis)
                    field[k + 1, j, i] += towards


@kernel
def _midpoint(a: float, b: float, c: float, d: float, e: float, f: float) -> float:
    """Halfway between c and d, by the polynomial through six evenly spaced values."""
    return (3 * (a + f) - 25 * (b + e) + 150 * (c + d)) / 256


@kernel
def _refined(coarse: Array, rows: int, columns: int) -> Array:
    """Interpolate from a lattice made by `_coarsened` back to its parent."""
    fine = np.empty((len(coarse), rows, columns))
    line = np.empty(coarse.shape[2])
    for k in range(len(coarse)):
        for row in range(rows):
            c = coarse[k, row // 2 :]
            for i in range(len(line)):
                between = _midpoint(c[0, i], c[1, i], c[2, i], c[3, i], c[4, i], c[5, i])
                line[i] = between if row % 2 else c[2, i]
            for column in range(columns):
                i = column // 2
                between = _midpoint(
                    line[i], line[i + 1], line[i + 2], line[i + 3], line[i + 4], line[i + 5]
                )
                fine[k, row, column] = between if column % 2 else line[i + 2]
    return fine


@kernel
def _correct(
    field: Array,
    patches: NDArray[np.void],
    windows: NDArray[np.int64],
    lon: Array,
    lat: Array,
    coarse_lon: Array,
    coarse_lat: Array,
    gap: float,
) -> None:
    """In each window, replace one subfault's interpolated share of the field by the exact one."""
    for index, south, north, west, east in windows:
        j0, i0 = south // 2, west // 2
        x, y = coarse_lon[i0 : (east + 1) // 2 + 5], coarse_lat[j0 : (north + 1) // 2 + 5]
        coarse = np.zeros((len(field), len(y), len(x)))
        _add(coarse, patches[index], x, y, gap)
        guess = _refined(coarse, north - 2 * j0, east - 2 * i0)
        truth = np.zeros((len(field), north - south, east - west))
        _add(truth, patches[index], lon[west:east], lat[south:north], gap)
        for k in range(len(field)):
            for j in range(south, north):
                for i in range(west, east):
                    error = truth[k, j - south, i - west] - guess[k, j - 2 * j0, i - 2 * i0]
                    field[k, j, i] += error
