"""Readers of finite-fault models, one file a format."""

from pathlib import Path

from smong.data.faults.fault import Fault
from smong.data.faults.table import read_csv_fault
from smong.files import AnyPath


def read_fault(path: AnyPath, reference: str | None = None) -> Fault:
    """Read and check a fault file of any supported format, which is told from its content."""
    return read_csv_fault(Path(path)).fault(reference)
