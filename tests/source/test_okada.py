import csv
import math

import numpy as np
import pytest
from cutde import halfspace

from smong.source.okada import okada


def surface(points, top, length, width, dip, slip):
    sin, cos = math.sin(math.radians(dip)), math.cos(math.radians(dip))
    shape, slip = (float(top), float(length), float(width), sin, cos), tuple(map(float, slip))
    return np.array([okada(float(x), float(y), *shape, slip) for x, y in points])


def in_the_papers_frame(x, y, d, dip, length, width, slip):
    """Okada measures y and d from the bottom edge."""
    sin, cos = math.sin(math.radians(dip)), math.cos(math.radians(dip))
    return surface([(x, y - width * cos)], d - width * sin, length, width, dip, slip)[0]


def four_figures(values):
    return [float(f"{value:.3e}") if abs(value) > 1e-12 else 0.0 for value in values]


def test_table_2_of_the_paper(mirror):
    with (mirror / "okada" / "okada1985_table2.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 9
    for row in rows:
        slip = [row["slip"] == kind for kind in ("strike", "dip", "tensile")]
        ours = in_the_papers_frame(*(float(row[k]) for k in ("x", "y", "d", "dip", "L", "W")), slip)
        assert four_figures(ours) == [float(row[key]) for key in ("ux", "uy", "uz")], row


def triangular_dislocations(points, top, length, width, dip, slip):
    """The same rectangle as two of cutde's triangles, whose normals face the hanging wall."""
    down = width * np.array([0, -math.cos(math.radians(dip)), -math.sin(math.radians(dip))])
    a, b = np.array([0, 0, -top]), np.array([length, 0, -top])
    triangles = np.array([[a, a + down, b + down], [a, b + down, b]])
    at = np.column_stack([points, np.zeros(len(points))])
    return np.einsum("pitj,j->pi", halfspace.disp_matrix(at, triangles, 0.25), slip)


@pytest.mark.parametrize("top", [0.0, 0.5, 20.0])
def test_random_faults_match_cutde(top):
    random = np.random.default_rng(1985)
    for dip in [90.0, 1.0, *random.uniform(2, 89, 30)]:
        shape = (top, *random.uniform(5, 100, 2), dip)
        points, slip = random.uniform(-150, 200, (40, 2)), random.normal(size=3)
        ours, theirs = surface(points, *shape, slip), triangular_dislocations(points, *shape, slip)
        np.testing.assert_allclose(ours, theirs, atol=1e-7)


@pytest.mark.parametrize("short_of_vertical", [1e-2, 1e-3, 6e-4, 5e-4, 1e-6, 1e-10])
def test_the_field_is_continuous_as_the_dip_reaches_90(short_of_vertical):
    points = np.random.default_rng(0).uniform(-30, 60, (200, 2))
    near, at = (surface(points, 2, 30, 15, dip, (1, 1, 1)) for dip in (90 - short_of_vertical, 90))
    assert np.abs(near - at).max() < 2 * math.radians(short_of_vertical) + 1e-5


@pytest.mark.parametrize("dip", [8, 45, 90])
def test_the_ground_steps_by_the_slip_across_a_surface_trace(dip):
    hanging, foot = surface([(15, -1e-7), (15, 1e-7)], 0, 30, 15, dip, (2, 3, 0))
    angle = math.radians(dip)
    assert hanging - foot == pytest.approx([2, 3 * math.cos(angle), 3 * math.sin(angle)], abs=1e-5)


@pytest.mark.parametrize(("top", "dip"), [(0, 30), (0, 90), (3, 90), (3, 45), (3, 0)])
def test_the_formulas_singular_lines_are_smooth(top, dip):
    """Beyond the ends of the trace, abreast of the ends, and where the plane meets the ground."""
    plane = top / math.tan(math.radians(dip)) if dip else 0
    points = np.array([(-10, plane), (45, plane), (0, 7), (30, -7), (0, -40), (-10, 0)])
    on, beside = (surface(points + shift, top, 30, 15, dip, (1, 1, 1)) for shift in (0, 1e-6))
    np.testing.assert_allclose(on, beside, atol=1e-5)


def test_a_subfault_is_the_sum_of_its_parts():
    points, sin, cos = np.random.default_rng(2).uniform(-40, 80, (50, 2)), 0.5, math.sqrt(0.75)
    parts = sum(
        surface(points - (along, -down * cos), 1 + down * sin, 20, 10, 30, (1, 2, 3))
        for along in (0, 20)
        for down in (0, 10)
    )
    np.testing.assert_allclose(parts, surface(points, 1, 40, 20, 30, (1, 2, 3)), atol=1e-12)
