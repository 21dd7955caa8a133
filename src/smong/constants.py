"""Physical constants, in SI units."""

GRAVITY = 9.81
EARTH_RADIUS = 6_371_000.0
EARTH_ROTATION = 7.292115e-5
