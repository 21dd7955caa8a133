"""The Gauss-Krüger (transverse Mercator) projection of the sphere that the whole project uses."""

from dataclasses import dataclass

import numpy as np
import pyproj
from numpy.typing import ArrayLike, NDArray

from smong.constants import EARTH_RADIUS

Array = NDArray[np.float64]


@dataclass(frozen=True)
class GaussKruger:
    """A conformal map, true to scale on one meridian. Longitudes may be of any convention."""

    central_meridian: float

    @property
    def crs(self) -> pyproj.CRS:
        meridian = (self.central_meridian + 180) % 360 - 180
        return pyproj.CRS(proj="tmerc", lon_0=meridian, R=EARTH_RADIUS)

    def to_map(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Array, Array]:
        """Metres east of the central meridian and north of the equator, from degrees."""
        lon, lat = np.broadcast_arrays(lon, lat)
        x, y = pyproj.Proj(self.crs)(lon, lat)
        return x, y

    def scale(self, x: ArrayLike) -> Array:
        """Length on the map over length on the ground, `x` metres from the central meridian."""
        return np.cosh(np.asarray(x) / EARTH_RADIUS)

    def convergence(self, lon: ArrayLike, lat: ArrayLike) -> Array:
        """Radians by which east and north are turned anticlockwise from the map's x and y."""
        offset = np.radians(np.asarray(lon) - self.central_meridian)
        return np.arctan(np.tan(offset) * np.sin(np.radians(lat)))
