"""The name of a downloaded GEBCO grid, which says all that is needed to fetch it."""

from smong.geometry.lattice import Lattice
from smong.geometry.region import Region

GRID_NAME = r"w[^_/]+_e[^_/]+_s[^_/]+_n[^_/]+_d[^_/]+\.nc"


def grid_name(region: Region, spacing_arcmin: float) -> str:
    """For example w85_e106_s-15_n6_d1.nc. Events on the same mesh share the file."""
    numbers = (region.west, region.east, region.south, region.north, spacing_arcmin)
    parts = (f"{key}{number:.12g}" for key, number in zip("wesnd", numbers, strict=True))
    return "_".join(parts) + ".nc"


def grid_lattice(name: str) -> Lattice:
    """The lattice that `grid_name` stands for."""
    *bounds, spacing_arcmin = (float(part[1:]) for part in name.removesuffix(".nc").split("_"))
    return Lattice.covering(Region(*bounds), spacing_arcmin)
