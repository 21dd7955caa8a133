"""Tells a grid's format from its first bytes, whatever the file is called."""

from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from smong.data.grids.ascii import read_text_grid
from smong.data.grids.geotiff import open_geotiff
from smong.data.grids.netcdf import open_netcdf_grid
from smong.data.grids.raster import Raster
from smong.data.grids.surfer import open_surfer_binary
from smong.errors import InputError


def open_grid(path: Path) -> AbstractContextManager[Raster]:
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror})", "Check the path.") from None
    if start in (b"CDF\1", b"CDF\2", b"CDF\5", b"\x89HDF"):
        return open_netcdf_grid(path)
    if start in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"):
        return open_geotiff(path)
    if start in (b"DSBB", b"DSRB"):
        return nullcontext(open_surfer_binary(path))
    if start == b"PK\3\4":
        raise InputError(path, "this is a zip archive", "Unpack it, and name the grid inside.")
    return nullcontext(read_text_grid(path))
