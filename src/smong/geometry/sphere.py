"""Directions and distances on the spherical Earth. Angles are in degrees, lengths in metres."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from smong.constants import EARTH_RADIUS

Array = NDArray[np.float64]


def travel(
    lon: ArrayLike, lat: ArrayLike, azimuth: ArrayLike, distance: ArrayLike
) -> tuple[Array, Array, Array]:
    """Follow a great circle: the longitude, latitude and heading at its end."""
    phi, heading, arc = np.radians(lat), np.radians(azimuth), np.divide(distance, EARTH_RADIUS)
    up = np.sin(phi) * np.cos(arc) + np.cos(phi) * np.sin(arc) * np.cos(heading)
    out = np.cos(phi) * np.cos(arc) - np.sin(phi) * np.sin(arc) * np.cos(heading)
    east = np.sin(arc) * np.sin(heading)
    northward = np.cos(phi) * np.cos(arc) * np.cos(heading) - np.sin(phi) * np.sin(arc)
    return (
        np.add(lon, np.degrees(np.arctan2(east, out))),
        np.degrees(np.arctan2(up, np.hypot(east, out))),
        np.degrees(np.arctan2(np.cos(phi) * np.sin(heading), northward)),
    )


def course(
    lon: ArrayLike, lat: ArrayLike, to_lon: ArrayLike, to_lat: ArrayLike
) -> tuple[Array, Array]:
    """The azimuth and the distance from one point to another."""
    start, end, turn = np.radians(lat), np.radians(to_lat), np.radians(np.subtract(to_lon, lon))
    east = np.cos(end) * np.sin(turn)
    north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(turn)
    up = np.sin(start) * np.sin(end) + np.cos(start) * np.cos(end) * np.cos(turn)
    return np.degrees(np.arctan2(east, north)), EARTH_RADIUS * np.arctan2(np.hypot(east, north), up)
