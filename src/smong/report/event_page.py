"""An event's report.html: one file, with its pictures inside it."""

import base64
from collections.abc import Sequence
from pathlib import Path, PurePath
from typing import Any

import pandas as pd
import yaml

from smong.analysis.event_folder import EventFolder
from smong.files import AnyPath
from smong.plot.degrees import latitude_text, longitude_text
from smong.report.page import Table, write_page

WARNINGS_IN_VIEW = 6


def write_event_page(
    run: EventFolder, pictures: Sequence[AnyPath], comparison: pd.DataFrame, path: AnyPath
) -> None:
    """`pictures` are named setup, source, maximum, travel_time, animation and, if any, gauges."""
    write_page(
        "event.html",
        path,
        stations=Table.of(_stations(run.stations), digits=3),
        comparison=Table.of(_comparison(comparison), digits=3),
        records=Table.of(run.record_status.rename(columns=str.capitalize)),
        **_common(run, pictures),
    )


def write_scenarios_page(batch: EventFolder, pictures: Sequence[AnyPath], path: AnyPath) -> None:
    table = batch.scenarios
    magnitudes = table.groupby("scenario", sort=False)["magnitude"].first()
    scenarios = _worst(table, "scenario", "name", "at")
    scenarios.insert(1, "Magnitude", magnitudes.to_numpy())
    write_page(
        "scenarios.html",
        path,
        gauges=Table.of(_worst(table, "name", "scenario", "in"), digits=3),
        scenarios=Table.of(scenarios, digits=3),
        **_common(batch, pictures),
    )


def _common(run: EventFolder, pictures: Sequence[AnyPath]) -> dict[str, Any]:
    return {
        "summary": run.summary,
        "event": run.summary["event"],
        "pictures": {file.stem: _embedded(file) for file in map(Path, pictures)},
        "warnings": run.summary["warnings"][:WARNINGS_IN_VIEW],
        "more_warnings": run.summary["warnings"][WARNINGS_IN_VIEW:],
        "sources": run.summary["sources"],
        "settings": _settings(run.summary["event"]),
    }


def _worst(table: pd.DataFrame, each: str, over: str, word: str) -> pd.DataFrame:
    """For each gauge the worst of the scenarios, or the other way about."""
    order = table[each].unique()
    highest, earliest = (
        rows.drop_duplicates(each).set_index(each).reindex(order)
        for rows in (
            table.sort_values("max_m", ascending=False, kind="stable"),
            table.dropna(subset="arrival_s").sort_values("arrival_s", kind="stable"),
        )
    )
    return pd.DataFrame(
        {
            "Gauge" if each == "name" else "Scenario": order,
            "Highest water (m)": highest["max_m"],
            f"Highest {word}": highest[over],
            "Earliest arrival (min)": earliest["arrival_s"] / 60,
            f"Earliest {word}": earliest[over],
        }
    )


def _embedded(picture: Path) -> str:
    return (
        f"data:image/{picture.suffix[1:]};base64,{base64.b64encode(picture.read_bytes()).decode()}"
    )


def _stations(stations: pd.DataFrame) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Gauge": stations["name"],
            "Longitude": stations["lon"].map(longitude_text),
            "Latitude": stations["lat"].map(latitude_text),
            "Moved (km)": stations["moved_km"],
            "Depth (m)": stations["depth_m"],
            "Uplift (m)": stations["uplift_m"].round(3),
            "First disturbance (min)": stations["arrival_s"] / 60,
            "First crest (min)": stations["crest_time_s"] / 60,
            "First crest (m)": stations["crest_m"],
            "Maximum (m)": stations["max_m"].round(4),
        }
    )
    reported = {
        "observed_arrival_min": "Reported arrival (min)",
        "observed_height_m": "Reported height (m)",
        "note": "Note",
    }
    return table.join(stations[list(reported)].dropna(axis=1, how="all").rename(columns=reported))


def _comparison(comparison: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Gauge": comparison["name"],
            "Willmott skill": comparison["skill"],
            "Arrival error (min)": comparison["arrival_error_s"] / 60,
            "Crest time error (min)": comparison["crest_time_error_s"] / 60,
            "Model's crest (m)": comparison["model_crest_m"],
            "Record's crest (m)": comparison["observed_crest_m"],
            "Crest error (%)": comparison["crest_error_percent"],
        }
    )


def _settings(event: dict[str, Any]) -> str:
    """The event as YAML. A report gets sent on, so its paths lose their folders."""

    def shown(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: shown(item) for key, item in value.items() if item not in (None, "")}
        if isinstance(value, list):
            return [shown(item) for item in value]
        is_path = isinstance(value, str) and PurePath(value).is_absolute()
        return PurePath(value).name if is_path else value

    return yaml.safe_dump(shown(event), sort_keys=False, allow_unicode=True)
