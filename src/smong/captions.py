"""The figures and tables of each study, as workflow/captions/<study>.yaml lists them."""

from dataclasses import dataclass
from functools import cache

import yaml

from smong.paths import BUNDLE


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    summary: str
    figures: dict[str, str]  # file name: caption
    tables: dict[str, str]


@cache
def study(name: str) -> Study:
    text = (BUNDLE / "workflow" / "captions" / f"{name}.yaml").read_text(encoding="utf-8")
    return Study(name=name, **yaml.safe_load(text))
