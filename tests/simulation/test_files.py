import errno
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from smong import files
from smong.errors import InputError, SmongError
from smong.lock import hold
from smong.simulation.checkpoint import Checkpoint

AWKWARD = [
    "=1+1",
    "'=1+1",
    "<b>x</b>",
    "a/b",
    "$x^$",
    "Pulau Simeuluë",
    "-5",
    "NA",
    "21418",
    'a,"b',
]


def test_text_survives_a_csv_and_cannot_run_as_a_formula(tmp_path):
    table = pd.DataFrame({"name": AWKWARD, "=x": -1.5})
    files.write_csv(table, tmp_path / "t.csv")
    lines = (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines()
    assert lines[:2] == ["name,'=x", "'=1+1,-1.5"]
    back = files.read_csv(tmp_path / "t.csv")
    assert (list(back["name"]), list(back["=x"])) == (AWKWARD, [-1.5] * len(AWKWARD))


def test_a_full_disk_keeps_the_old_file_and_leaves_no_other(tmp_path):
    path = tmp_path / "out.txt"
    path.write_text("old")
    with pytest.raises(SmongError, match="No space left"), files.atomic(path) as partial:
        partial.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.txt", "old")]


def test_netcdf_that_outgrows_the_disk_is_one_message_and_no_file(tmp_path):
    code = """
import resource, signal, sys, numpy, xarray
from smong import files, SmongError
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
try:
    files.write_netcdf(xarray.Dataset({"a": ("x", numpy.ones(100_000))}), sys.argv[1])
except SmongError as error:
    print(error)
"""
    done = subprocess.run(
        [sys.executable, "-B", "-c", code, tmp_path / "a.nc"], capture_output=True
    )
    assert b"a.nc could not be written" in done.stdout
    assert not list(tmp_path.iterdir())


def test_what_a_killed_writer_left_is_cleared_by_the_next(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as gone:
        pass
    (tmp_path / f".a.{gone.pid}.part.txt").write_text("half")
    files.write_text("whole", tmp_path / "a.txt")
    assert [p.name for p in tmp_path.iterdir()] == ["a.txt"]


def test_outputs_are_stamped_and_a_later_format_is_refused(tmp_path):
    files.write_netcdf(xr.Dataset(), tmp_path / "a.nc")
    assert files.open_netcdf(tmp_path / "a.nc").attrs["format_version"] == files.FORMAT_VERSION
    (tmp_path / "a.json").write_text(json.dumps({"format_version": files.FORMAT_VERSION + 1}))
    with pytest.raises(InputError, match="Upgrade"):
        files.read_json(tmp_path / "a.json")


def test_a_folder_takes_one_run_at_a_time(tmp_path):
    with hold(tmp_path / ".lock"), pytest.raises(SmongError, match="Another run"):
        hold(tmp_path / ".lock")
    hold(tmp_path / ".lock").close()


def test_a_checkpoint_from_other_inputs_is_set_aside(tmp_path, caplog):
    Checkpoint(tmp_path / "c.npz", "one", 1).save({"a": np.arange(3)})
    assert Checkpoint(tmp_path / "c.npz", "two", 1).load() is None
    assert "other inputs" in caplog.text
    assert [p.name for p in tmp_path.iterdir()] == ["c.npz.set-aside"]


@given(st.floats(0, 1, exclude_max=True), st.booleans())
def test_a_damaged_checkpoint_never_gives_wrong_numbers(tmp_path_factory, where, cut):
    checkpoint = Checkpoint(tmp_path_factory.mktemp("c") / "c.npz", "key", 1)
    checkpoint.save({"a": np.arange(200.0)})
    content = bytearray(checkpoint.path.read_bytes())
    content[int(where * len(content))] ^= 0xFF
    checkpoint.path.write_bytes(content[: int(where * len(content))] if cut else content)
    loaded = checkpoint.load()
    assert loaded is None or np.array_equal(loaded["a"], np.arange(200.0))
