import numpy as np
import pandas as pd
import pytest
import ripple
from PIL import Image

from smong.plot.event_envelope import plot_envelope
from smong.plot.event_gauges import MAX_PANELS, plot_gauges
from smong.plot.event_maps import (
    animate_surface,
    plot_maximum,
    plot_snapshots,
    plot_source,
    plot_travel_time,
)
from smong.plot.event_setup import plot_setup


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return ripple.write_results(tmp_path_factory.mktemp("ripple"), stand_in=True)


def test_awkward_names_stay_text_in_gauge_panels(run, tmp_path, written):
    plot_gauges(run, tmp_path / "gauges.png")
    for letter, name in zip("abcdefgh", ripple.AWKWARD, strict=True):
        assert f"({letter}) {name}" in written
    assert "Record" in written
    assert "data=download" in " ".join(written)


def test_awkward_names_stay_text_on_maps(run, tmp_path, written):
    plot_setup(ripple.EVENT, run.bed, run.subfaults, run.stations, tmp_path / "a.png")
    assert {*ripple.AWKWARD, ripple.EVENT.title} <= set(written)


@pytest.mark.parametrize(
    "plot",
    [
        plot_source,
        plot_maximum,
        plot_travel_time,
        plot_gauges,
        lambda run, path: plot_snapshots(run, [300, 600], 2, path),
    ],
)
def test_a_stand_in_is_labelled(run, plot, tmp_path, written):
    plot(run, tmp_path / "figure.png")
    assert "stand-in" in " ".join(written)


def test_the_animation_has_a_different_frame_for_each_snapshot(run, tmp_path):
    animate_surface(run, tmp_path / "waves.gif")
    with Image.open(tmp_path / "waves.gif") as gif:
        assert gif.n_frames == run.snapshots.sizes["time"]  # equal frames would be merged


def test_a_thousand_gauges_give_one_page_of_panels(tmp_path, written):
    crowd = ripple.write_results(tmp_path, [f"g{index}" for index in range(1000)])
    plot_gauges(crowd, tmp_path / "gauges.png")
    plot_maximum(crowd, tmp_path / "maximum.png")
    assert "(a) g0" in written  # the one with a record
    assert f"{MAX_PANELS} of 1,000 gauges" in " ".join(written)
    assert "g0" not in written


def test_a_sea_with_no_wave_and_no_gauge_is_drawn(tmp_path, written):
    calm = ripple.write_results(tmp_path, [])
    calm.maxima["max_surface"] *= 0
    calm.maxima["arrival_time"] *= np.nan
    plot_maximum(calm, tmp_path / "maximum.png")
    plot_travel_time(calm, tmp_path / "travel_time.png")
    assert {"Maximum surface (m)", "Travel time (min)"} <= set(written)


@pytest.mark.parametrize("names", [ripple.AWKWARD, []])
def test_the_envelope_lists_its_gauges(run, names, tmp_path, written):
    rows = [(scenario, name, 1.0, np.nan) for scenario in "ab" for name in names]
    table = pd.DataFrame(rows, columns=["scenario", "name", "max_m", "arrival_s"])
    plot_envelope(run.maxima, run.bed, table, "$^$", "A formula.", tmp_path / "envelope.png")
    assert {*names, "$^$"} <= set(written)
