import numpy as np
import pytest

from smong.geometry.lattice import Lattice
from smong.geometry.region import Region
from smong.source.water import kajiura, slope_lift

NODES = Lattice.covering(Region(0, 2, 59, 61), 0.5)
EAST = (NODES.x - 1) * NODES.spacing_m()[0][120] / NODES.step[0] + np.zeros((241, 1))
NORTH = (NODES.y[:, None] - 60) * NODES.spacing_m()[1] / NODES.step[1] + np.zeros(241)


def test_a_slope_that_moves_seaward_lifts_the_water():
    bed = -3000 + 0.05 * EAST + 0.02 * NORTH
    lift = slope_lift(np.full(bed.shape, -10.0), np.full(bed.shape, 5.0), bed, NODES)
    assert lift[120] == pytest.approx(10 * 0.05 - 5 * 0.02)


@pytest.mark.parametrize("depth", [300.0, 2600.0, 5000.0])
@pytest.mark.parametrize("axis", [EAST, NORTH], ids=["east", "north"])
def test_each_wavelength_is_damped_by_one_over_cosh_kh(depth, axis):
    k, depths = 2 * np.pi / 15e3, np.full(axis.shape, depth)
    depths[0, 0] = 7000  # so that `depth` falls between two rungs of the ladder
    filtered = kajiura(np.cos(k * axis), depths, NODES, 60)
    middle = np.s_[80:160, 80:160]
    expected = np.cos(k * axis) / np.cosh(k * depth)
    np.testing.assert_allclose(filtered[middle], expected[middle], atol=0.01)


def test_the_filter_keeps_volume_a_uniform_lift_and_the_land():
    depth, bump = 3000 - 0.07 * EAST, np.exp(-(EAST**2 + NORTH**2) / 4e3**2)
    filtered = kajiura(1 + bump, depth, NODES, 60)
    assert filtered.max() - 1 < 0.6
    assert (filtered - 1).sum() == pytest.approx(bump.sum(), rel=0.02)
    assert np.array_equal(filtered[depth <= 0], 1 + bump[depth <= 0])
    assert np.abs(filtered[:20] - 1).max() < 1e-5
