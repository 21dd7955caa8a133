"""Hashes of source code, so that an edit reruns exactly what depends on it.

Snakemake does not notice an edit to a module that a script imports, and numba's cache does not
notice an edit to a callee in another file. Both are keyed on these hashes instead.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from smong.paths import PACKAGE

# A regular expression rather than `ast`: a dry run scans every module, and must stay quick.
_IMPORT = re.compile(
    r"^[ \t]*(?:from (smong[\w.]*) import (\([^)]*\)|.+)|import (smong[\w.]*))", re.MULTILINE
)


def module_file(name: str) -> Path | None:
    """The source of a smong module, found without importing it."""
    base = PACKAGE.joinpath(*name.split(".")[1:])
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


@cache
def _imports(path: Path) -> frozenset[Path]:
    names: list[str] = []
    for package, members, module in _IMPORT.findall(path.read_text(encoding="utf-8")):
        names += [package or module, *(f"{package}.{m}" for m in re.findall(r"\w+", members))]
    return frozenset(file for name in names if (file := module_file(name)))


def dependencies(*files: Path) -> set[Path]:
    """These files and every smong module that they import, however indirectly."""
    seen: set[Path] = set()
    waiting = set(files)
    while waiting:
        path = waiting.pop()
        seen.add(path)
        waiting |= _imports(path) - seen
    return seen


@cache
def fingerprint(*files: Path) -> str:
    """A short hash of the contents of `dependencies`, the same wherever they are installed."""
    digests = sorted(hashlib.sha256(path.read_bytes()).digest() for path in dependencies(*files))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
