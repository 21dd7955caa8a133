import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

from smong.constants import EARTH_RADIUS
from smong.files import open_netcdf, write_netcdf
from smong.geometry.lattice import Lattice
from smong.geometry.mesh import EAST, NORTH, SIDES, Mesh
from smong.geometry.projection import GaussKruger
from smong.geometry.region import Region
from smong.geometry.ugrid import mesh_dataset

SUMATRA, MENTAWAI = Region(75, 103, -10, 18), Region(85, 106, -15, 6)


@given(st.floats(-360, 360), st.floats(-50, 50), st.floats(-80, 80))
def test_scale_and_convergence_are_those_of_the_map(meridian, offset, lat):
    projection, lon = GaussKruger(meridian), meridian + offset
    factors = pyproj.Proj(projection.crs).get_factors((lon + 180) % 360 - 180, lat)
    x, _ = projection.to_map(lon, lat)
    assert projection.scale(x) == pytest.approx(factors.meridional_scale, rel=1e-5)
    convergence = np.degrees(projection.convergence(lon, lat))
    assert convergence == pytest.approx(factors.meridian_convergence, abs=1e-3)


def test_the_map_stretches_by_three_percent_at_the_edge_of_the_2004_box():
    assert Mesh.on(Lattice.covering(SUMATRA, 60)).scale.max() == pytest.approx(1.03, abs=0.001)


@pytest.mark.parametrize("region", [SUMATRA, Region(150, 230, 30, 70), Region(-20, 20, -60, -40)])
def test_areas_and_lengths_are_those_on_the_sphere(region):
    lattice = Lattice.covering(region, 20)
    mesh, (dx, dy) = Mesh.on(lattice), lattice.spacing_m()
    south, north = np.sin(np.radians([region.south, region.north]))
    whole = EARTH_RADIUS**2 * np.radians(region.east - region.west) * (north - south)
    assert mesh.dual_areas().sum() == pytest.approx(whole, rel=1e-4)
    assert mesh.dual_areas()[1:-1, 1:-1] / (dx[1:-1, None] * dy) == pytest.approx(1, rel=1e-3)
    # An eastward edge's face runs two thirds of a cell north and a third of one east.
    length = np.hypot(*mesh.dual_normals(EAST))[1:-1]
    assert length / np.hypot(2 * dy / 3, dx[1:-1, None] / 3) == pytest.approx(1, rel=1e-3)
    assert np.hypot(*mesh.side_normals("west")).sum() == pytest.approx(dy * (len(dx) - 1), rel=1e-4)


def test_every_dual_cell_is_closed():
    random = np.random.default_rng(0)
    x, y = np.meshgrid(np.arange(7.0), np.arange(5.0)) + random.uniform(-0.2, 0.2, (2, 5, 7))
    mesh, outward = Mesh(x, y, np.ones((5, 7))), np.zeros((2, 5, 7))
    for up, right in (EAST, NORTH, (1, 1)):
        normals = np.array(mesh.dual_normals((up, right)))
        outward[:, : 5 - up, : 7 - right] += normals
        outward[:, up:, right:] -= normals
    for side, nodes in SIDES.items():
        outward[:, *nodes] += mesh.side_normals(side)
    assert outward == pytest.approx(0, abs=1e-14)


@pytest.mark.parametrize(
    ("region", "nodes", "elements"),
    [(MENTAWAI, 1_590_121, 3_175_200), (SUMATRA, 2_825_761, 5_644_800)],
)
def test_the_papers_meshes_have_the_papers_sizes(region, nodes, elements):
    mesh = Mesh.on(Lattice.covering(region, 1))
    assert (mesh.x.size, len(mesh.triangles())) == (nodes, elements)


def test_ugrid_names_anticlockwise_triangles_that_tile_a_box_across_the_date_line(tmp_path):
    lattice = Lattice.covering(Region.from_bounds(178, -179, 50, 52), 20)
    write_netcdf(mesh_dataset(lattice), tmp_path / "mesh.nc")
    with open_netcdf(tmp_path / "mesh.nc") as saved:
        topology = saved.mesh.attrs
        x, y = (saved[name].values for name in topology["node_coordinates"].split())
        a, b, c = saved[topology["face_node_connectivity"]].values.T
        lon, lat = pyproj.Proj(pyproj.CRS.from_cf(saved.crs.attrs))(x, y, inverse=True)
        assert "UGRID" in saved.attrs["Conventions"]
        assert lon % 360 == pytest.approx(saved.lon.values)
        assert lat == pytest.approx(saved.lat.values)
    areas = ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(Mesh.on(lattice).dual_areas().sum(), rel=1e-3)
