"""Surfer's binary grids, versions 6 and 7: values on nodes, from the south-west corner."""

import struct
from pathlib import Path

import numpy as np

from smong.data.grids.raster import Raster, cut_short, from_array, spaced

BLANK = 1.70141e38


def open_surfer_binary(path: Path) -> Raster:
    with path.open("rb") as file:
        head = file.read(4096)
    try:
        return _version_6(path, head) if head.startswith(b"DSBB") else _version_7(path, head)
    except (struct.error, ValueError):
        raise cut_short(path) from None


def _version_6(path: Path, head: bytes) -> Raster:
    width, height, west, east, south, north = struct.unpack_from("<2h4d", head, 4)
    values = np.memmap(path, "<f4", "r", offset=56, shape=(height, width))
    lon, lat = np.linspace(west, east, width), np.linspace(south, north, height)
    return from_array(path, lon, lat, values, BLANK)


def _version_7(path: Path, head: bytes) -> Raster:
    """Sections of a tag, a length and a body: DSRB, then GRID, then DATA."""
    grid = head.index(b"GRID") + 8
    height, width, west, south, dx, dy, *_, blank = struct.unpack_from("<2i8d", head, grid)
    values = np.memmap(path, "<f8", "r", head.index(b"DATA", grid + 72) + 8, (height, width))
    return from_array(path, spaced(west, dx, width), spaced(south, dy, height), values, blank)
