import math
import tracemalloc

import numpy as np
import pytest

from smong.data.faults import read_fault
from smong.geometry.lattice import Lattice
from smong.geometry.region import Region
from smong.geometry.sphere import course, travel
from smong.paths import RESOURCES
from smong.source.deformation import displacement
from smong.source.okada import okada


def lattice(west, east, south, north, arcmin):
    return Lattice.covering(Region(west, east, south, north), arcmin)


@pytest.mark.parametrize(
    ("name", "box", "uplift", "lon", "lat", "subsidence", "magnitude"),
    [
        ("mentawai2010", (97, 103, -6, 0), 2.30, 99.47, -3.38, 1.14, 7.81),
        ("sumatra2004", (88, 100, 0, 16), 10.09, 93.88, 3.52, 5.08, 8.97),
    ],
)
def test_the_shipped_faults_match_clawpacks_okada(
    name, box, uplift, lon, lat, subsidence, magnitude
):
    fault, nodes = read_fault(RESOURCES / "faults" / f"{name}.csv", "top-corner"), lattice(*box, 1)
    (field,) = displacement(fault, nodes)
    row, column = np.unravel_index(field.argmax(), field.shape)
    assert (field.max(), -field.min()) == pytest.approx((uplift, subsidence), rel=0.02)
    assert (nodes.x[column], nodes.y[row]) == pytest.approx((lon, lat), abs=0.02)
    assert fault.magnitude == pytest.approx(magnitude, abs=0.01)


@pytest.mark.parametrize(
    ("box", "arcmin", "changes"),
    [
        ((96, 104, -7, 2), 1.7, {}),
        ((96, 104, -7, 2), 2, {"depth_km": 0, "dip": 90, "rake": 30}),
        ((96, 104, -7, 2), 2, {"depth_km": [0, 40], "length_km": [2, 400], "width_km": [2, 90]}),
        ((99.7, 99.9, -2.9, -2.7), 0.05, {"depth_km": 0.1}),
        ((85, 115, 70, 84), 5, {"lat": 78}),
        ((-180, 180, -60, 60), 30, {"lon": 179.9, "length_km": 600, "width_km": 200}),
        ((0, 360, -60, 60), 30, {"lon": 1, "length_km": 600, "width_km": 200}),
    ],
)
def test_interpolation_matches_every_node_evaluated(make_fault, box, arcmin, changes):
    fault, nodes = make_fault(**changes), lattice(*box, arcmin)
    quick, exact = (displacement(fault, nodes, horizontal=True, exact=way) for way in (False, True))
    assert 0 < np.abs(quick - exact).max() < 3e-4 * np.abs(exact).max()


def test_threads_and_batches_change_no_bit(monkeypatch):
    fault = read_fault(RESOURCES / "faults" / "mentawai2010.csv", "top-corner")
    nodes, fields = lattice(97, 103, -6, 0, 2), []
    for threads, batch in ((1, 10**9), (3, 10**9), (70, 5000)):
        monkeypatch.setattr("numba.get_num_threads", lambda threads=threads: threads)
        monkeypatch.setattr("smong.source.deformation._BATCH", batch)
        fields.append(displacement(fault, nodes, horizontal=True))
    np.testing.assert_equal(fields[1:], 2 * fields[:1])


def test_the_far_field_is_kept(make_fault):
    fault, nodes = make_fault(), lattice(85, 106, -15, 6, 4)
    quick, exact = (displacement(fault, nodes, exact=way)[0, :60] for way in (False, True))
    assert np.abs(quick - exact).max() < 1e-3 * np.abs(exact).max()


def test_strike_is_true_to_north_at_any_latitude(make_fault):
    """A point 40 km along strike and 20 km to its right sees the same as on a plane."""
    slip = (4 * math.cos(math.radians(60)), 4 * math.sin(math.radians(60)), 0.0)
    dip = math.radians(15)
    along, left, up = okada(40e3, -20e3, 5e3, 100e3, 50e3, math.sin(dip), math.cos(dip), slip)
    for lat in (0, 45, -75):
        turn = math.degrees(math.atan2(20, 40))
        x, y, heading = travel(100, lat, 320 + turn, math.hypot(40e3, 20e3))
        nodes = Lattice(x + np.array([0, 0.01]), y + np.array([0, 0.01]), True)
        ours = displacement(make_fault(lat=lat, rake=60), nodes, horizontal=True)[:, 0, 0]
        level = (along - 1j * left) * np.exp(1j * np.radians(heading - turn))  # north + i east
        assert ours == pytest.approx([up, level.imag, level.real], abs=1e-4)


@pytest.mark.parametrize(("west", "lon"), [(177, 180.3), (177, -179.7), (-183, 180.3)])
def test_the_date_line_changes_nothing(make_fault, west, lon):
    usual = displacement(make_fault(lon=100.3), lattice(97, 103, -6, 0, 4))
    across = displacement(make_fault(lon=lon), lattice(west, west + 6, -6, 0, 4))
    np.testing.assert_allclose(across, usual, atol=1e-5)


@pytest.mark.parametrize(
    ("reference", "along", "down"),
    [("top-center", 0.5, 0), ("centroid", 0.5, 0.5), ("bottom-center", 0.5, 1)],
)
def test_each_reference_point_gives_the_same_uplift(make_fault, reference, along, down):
    fault, nodes = make_fault(lat=55), lattice(97, 103, 53, 58, 4)
    lon, lat = fault.point(along, down)
    turned = course(lon, lat, 100, 55)[0] + 180 - course(100, 55, lon, lat)[0]
    depth_km = 5 + down * 50 * math.sin(math.radians(15))
    same = make_fault(reference, lon=lon, lat=lat, depth_km=depth_km, strike=(320 + turned) % 360)
    np.testing.assert_allclose(displacement(same, nodes), displacement(fault, nodes), atol=1e-4)


@pytest.mark.parametrize("dip", [10, 60, 90])
def test_nodes_on_a_surface_trace_and_its_ends_do_not_spike(make_fault, dip):
    fault = make_fault(lon=100, lat=0, depth_km=0, strike=0, dip=dip, rake=45)
    (field,) = displacement(fault, lattice(99, 101, -1, 2, 1))
    trace, beside = field[:, 60], field[:, [59, 61]]
    assert np.abs(trace).max() < 1.1 * np.abs(beside).max() < 4


def test_memory_does_not_grow_with_subfaults_times_nodes(make_fault):
    lon, lat = np.random.default_rng(3).uniform((99, -4), (101, -2), (2000, 2)).T
    fault = make_fault(lon=lon, lat=lat, length_km=4, width_km=4, depth_km=30)
    nodes = lattice(97, 103, -6, 0, 1)
    displacement(make_fault(), nodes)  # compile first
    tracemalloc.start()
    field = displacement(fault, nodes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * field.nbytes + 1000 * len(fault)
