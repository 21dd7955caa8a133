"""GeoTIFF in longitude and latitude. Only the strips or tiles under a window are decoded."""

import logging
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from numpy.typing import NDArray

from smong.data.grids.raster import REPROJECT, Axis, Raster, cut_short, metres_in, spaced
from smong.errors import InputError

_PROJECTED, _PIXEL_IS_POINT = 1, 2  # values of GTModelTypeGeoKey and GTRasterTypeGeoKey
_DAMAGE = (ValueError, IndexError, RuntimeError, struct.error)
logging.getLogger("tifffile").setLevel(logging.CRITICAL)  # it remarks on what we then report


@contextmanager
def open_geotiff(path: Path) -> Iterator[Raster]:
    try:
        tiff = tifffile.TiffFile(path)
    except _DAMAGE:
        raise cut_short(path) from None
    with tiff:
        page = _whole_page(path, tiff)
        lon, lat = _axes(path, page)
        scale, offset = float(_item(page, "scale") or 1), float(_item(page, "offset") or 0)

        def read(rows: slice, columns: slice) -> NDArray[Any]:
            try:
                return _window(path, page, rows, columns) * scale + offset
            except _DAMAGE:
                raise cut_short(path) from None

        mark = page.tags.valueof("GDAL_NODATA")
        no_data = float(mark.replace(",", ".")) * scale + offset if mark else None
        yield Raster(path, lon, lat, read, no_data, metres_in(_item(page, "unittype")))


def _whole_page(path: Path, tiff: Any) -> Any:
    page = tiff.pages[0] if len(tiff.pages) else None
    ends = np.add(page.dataoffsets, page.databytecounts) if page else []
    if page is None or not len(ends) or max(ends) > path.stat().st_size:
        raise cut_short(path)
    if page.dtype == np.uint8 or page.photometric > 1:
        problem = "this is a picture, not a grid of elevations"
        raise InputError(path, problem, "Download the data version of it.")
    return page


def _item(page: Any, role: str) -> str:
    """An entry of GDAL's metadata for the first band."""
    metadata = page.tags.valueof("GDAL_METADATA") or ""
    found = re.search(rf'sample="0" role="{role}">([^<]*)<', metadata)
    return found[1] if found else ""


def _axes(path: Path, page: Any) -> tuple[Axis, Axis]:
    keys = page.geotiff_tags or {}
    if keys.get("GTModelTypeGeoKey") == _PROJECTED:
        raise InputError(path, "it is in projected coordinates", REPROJECT)
    size, tie = (page.tags.valueof(tag) for tag in ("ModelPixelScaleTag", "ModelTiepointTag"))
    if matrix := page.tags.valueof("ModelTransformationTag"):
        dx, shear_x, _, x, shear_y, dy, _, y = matrix[:8]
        if shear_x or shear_y:
            raise InputError(path, "its grid is rotated", REPROJECT)
    elif size and tie:
        dx, dy = size[0], -size[1]
        x, y = tie[3] - tie[0] * dx, tie[4] - tie[1] * dy
    else:
        raise InputError(path, "this TIFF has no coordinates", "Export it as a GeoTIFF.")
    inset = 0 if keys.get("GTRasterTypeGeoKey") == _PIXEL_IS_POINT else 0.5
    return spaced(x + inset * dx, dx, page.imagewidth), spaced(y + inset * dy, dy, page.imagelength)


def _window(path: Path, page: Any, rows: slice, columns: slice) -> NDArray[Any]:
    """The first band within a window."""
    if page.is_memmappable:
        stored = page.dtype.newbyteorder(page.parent.byteorder)
        whole = np.memmap(path, stored, "r", page.dataoffsets[0], page.shaped)
        return whole[0, 0, rows, columns, 0].astype(np.float64)
    height, width = page.rowsperstrip, page.imagewidth
    if page.is_tiled:
        height, width = page.tilelength, page.tilewidth
    down = range(rows.start // height, -(-rows.stop // height))
    across = range(columns.start // width, -(-columns.stop // width))
    values = np.full((len(down), height, len(across), width), np.nan, np.float32)
    for (i, row), (j, column) in product(enumerate(down), enumerate(across)):
        index = row * -(-page.imagewidth // width) + column
        if page.databytecounts[index]:  # a sparse file leaves out its empty tiles
            page.parent.filehandle.seek(page.dataoffsets[index])
            packed = page.parent.filehandle.read(page.databytecounts[index])
            tile = page.decode(packed, index)[0][0, :, :, 0]
            values[i, : tile.shape[0], j, : tile.shape[1]] = tile
    top, left = down.start * height, across.start * width
    window = values.reshape(len(down) * height, -1)[rows.start - top : rows.stop - top]
    return window[:, columns.start - left : columns.stop - left].astype(np.float64)
