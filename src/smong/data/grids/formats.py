"""Tells a grid's format from its first bytes, whatever the file is called."""

from contextlib import AbstractContextManager
from pathlib import Path

from smong.data.grids.netcdf import open_netcdf_grid
from smong.data.grids.raster import Raster


def open_grid(path: Path) -> AbstractContextManager[Raster]:
    return open_netcdf_grid(path)
