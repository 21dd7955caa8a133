"""Fault tables: our own CSV, and GeoClaw's."""

from pathlib import Path

from smong.data.faults.listing import Listing
from smong.data.text import read_table
from smong.limits import MAX_SUBFAULTS

REQUIRED = ("lon", "lat", "depth_km", "length_km", "width_km", "strike", "dip", "rake", "slip_m")


def read_csv_fault(path: Path) -> Listing:
    table = read_table(path, REQUIRED, max_rows=MAX_SUBFAULTS)
    names = [*REQUIRED, *(n for n in ("rupture_time_s", "rise_time_s") if n in table)]
    return Listing(path, {n: table.numbers(n) for n in names}, [f"line {n}" for n in table.lines])
