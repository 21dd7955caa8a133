"""The .fsp files of SRCMOD (points at the top centre) and of the USGS (points at the centre)."""

import re
from pathlib import Path

import numpy as np

from smong.data.faults.blocks import Block, check_stated, join, split_blocks
from smong.data.faults.listing import Listing
from smong.errors import InputError
from smong.geometry.sphere import Array

_UNKNOWN = (999, -999, -99, 9999, -9999)  # how SRCMOD marks a value that the authors did not give
_REFERENCE = re.compile(r"coordinates\s+are\s+given\s+for\s+(?:the\s+)?(top.)?cent", re.IGNORECASE)
# Our column: its heading over the rows, and else its label in the segment's or the file's header.
_SHARED = {
    "strike": ("strike", "(?:strike|strk)"),
    "dip": ("dip", "dip"),
    "rake": ("rake", "rake"),
    "length_km": ("dx", "dx"),
    "width_km": ("dz", "dz"),
}


def parse_fsp(path: Path, text: str) -> Listing:
    blocks = split_blocks(path, text, "%")
    header = blocks[0]
    check_stated(path, "segments", _known(header.value("nsg")), len(blocks))
    stated = _REFERENCE.search(text)
    return Listing(
        path,
        join([_segment(block, header) for block in blocks]),
        [place for block in blocks for place in block.places],
        reference=("top-center" if stated[1] else "centroid") if stated else None,
        stated_moment=_known(header.value("mo")),
    )


def _known(value: float | None) -> float | None:
    return None if value in _UNKNOWN else value


def _segment(block: Block, header: Block) -> dict[str, Array]:
    rows = block.columns()
    block.require(rows, "lon", "lat", "z", "slip")
    check_stated(block.path, "subfaults", block.value("nsbfs"), len(block.rows))
    columns = {
        "lon": rows["lon"],
        "lat": rows["lat"],
        "depth_km": rows["z"],
        "slip_m": rows["slip"],
    }
    for name, (heading, label) in _SHARED.items():
        given = [rows.get(heading), _known(block.value(label)), _known(header.value(label))]
        value = next((value for value in given if value is not None), None)
        if value is None:
            problem = f"neither the rows nor the header give {heading.upper()}"
            raise InputError(block.path, problem, "Add it to the header.", block.places[0])
        columns[name] = np.full(len(block.rows), value)
    for name, heading in (("rupture_time_s", "trup"), ("rise_time_s", "rise")):
        if heading in rows:
            columns[name] = np.where(np.isin(rows[heading], _UNKNOWN), 0, rows[heading])
    if "sf_moment" in rows:
        columns["moment_nm"] = rows["sf_moment"]
    return columns
