"""The workflow's settings, defined once. docs/configuration.md describes each."""

import os
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, field_validator

from smong.errors import InputError
from smong.event import Event, load_event
from smong.paths import BUNDLE
from smong.schema import Section, refusal, validate


class Settings(Section):
    data: Literal["embedded", "download"] = "embedded"
    mirror: Path | None = Field(
        default_factory=lambda: os.environ.get("SMONG_MIRROR") or None, validate_default=True
    )

    results: Path = Path("results")
    downloads: Path = Path("resources/downloads")

    events: tuple[str, ...] = ()
    studies: tuple[str, ...] = ()
    event_changes: dict[str, Any] = {}  # noqa: RUF012
    quick: bool = False
    checkpoint_every_s: float = Field(300.0, gt=0)

    @field_validator("mirror")
    @classmethod
    def _is_a_folder(cls, mirror: Path | None) -> Path | None:
        if mirror and not mirror.expanduser().is_dir():
            raise refusal(f"{mirror} is not a folder", "Correct mirror, or SMONG_MIRROR.")
        return mirror and mirror.expanduser().resolve()

    @field_validator("events", "studies", mode="before")
    @classmethod
    def _one_or_many(cls, names: Any) -> Any:
        return [names] if isinstance(names, str) else names


def load_settings(config: dict[str, Any]) -> Settings:
    return validate(Settings, config, "the configuration")


def workflow_events(settings: Settings) -> dict[str, Event]:
    """The events that the rules can build: the shipped ones if any study is on, and the user's."""
    shipped = sorted((BUNDLE / "config" / "events").glob("*.yaml")) if settings.studies else []
    default_grid = "gebco" if settings.data == "download" else "embedded"
    events: dict[str, Event] = {}
    for path in [*shipped, *settings.events]:
        event = load_event(path, **settings.event_changes)
        if event.name in events:
            raise InputError(path, f"another event is named {event.name}", "Rename one.", "name")
        events[event.name] = event.model_copy(
            update={"bathymetry": event.bathymetry or (default_grid,)}
        )
    return events
