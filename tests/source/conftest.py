from pathlib import Path

import pytest

from smong.data.faults.listing import Listing

THRUST = {"lon": 100, "lat": -3, "depth_km": 5, "length_km": 100, "width_km": 50}
THRUST |= {"strike": 320, "dip": 15, "rake": 90, "slip_m": 4}


@pytest.fixture
def make_fault():
    """A thrust with any columns changed; a list makes several subfaults."""

    def make(reference="top-corner", **changes):
        count = max([len(value) for value in changes.values() if hasattr(value, "__len__")] + [1])
        return Listing(Path("test"), THRUST | changes, ["row"] * count, reference).fault()

    return make
