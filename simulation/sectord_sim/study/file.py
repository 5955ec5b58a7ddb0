"""The study file. Paths in it count from its own folder."""

from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, model_validator

from sectord.errors import InputError
from sectord.settings import Settings
from sectord.settings.documents import Moment, read_document
from sectord.settings.load import Flag, load_settings
from sectord.settings.section import Section
from sectord.settings.service import ServiceSettings
from sectord.windows import Window
from sectord_sim.day import with_values
from sectord_sim.study.run import GRAPH_FILES, Run


def _printable(name: str) -> str:
    if not name or not name.isprintable():
        raise ValueError("a name must be made of printable characters")
    return name


def _distinct(seeds: tuple[int, ...]) -> tuple[int, ...]:
    if len(set(seeds)) < len(seeds):
        raise ValueError("lists a seed twice")
    return seeds


_Name = Annotated[str, AfterValidator(_printable)]
_Seeds = Annotated[tuple[Annotated[StrictInt, Field(ge=0, lt=2**32)], ...], AfterValidator(_distinct)]
_Paths = Annotated[
    tuple[Path, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
]


class _Day(Section):
    traffic: _Paths = Field(min_length=1)
    start: Moment | None = Field(None, alias="from")
    end: Moment | None = Field(None, alias="to")
    scenario: Path | None = None

    @property
    def period(self) -> Window | None:
        return None if self.start is None or self.end is None else Window(self.start, self.end)

    @model_validator(mode="after")
    def _has_a_whole_period(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("`from` and `to` go together: give both or neither")
        if self.period is not None and self.period.seconds <= 0:
            raise ValueError(f"`to` must be after `from`, but the period is {self.period}")
        return self


class _Study(Section):
    seeds: _Seeds = Field((0,), min_length=1)
    days: dict[_Name, _Day] = Field(min_length=1)
    airspaces: dict[_Name, Path] = Field(min_length=1)
    settings: dict[_Name, dict[str, Any]] = Field({"default": {}}, min_length=1)


def read_study(path: Path) -> list[Run]:
    """Every run, in the order of the file."""
    study, folder = read_document(path, _Study), path.parent
    variants = {
        name: _read_settings(tables, f"{path}: settings, {name}", folder)
        for name, tables in study.settings.items()
    }
    runs = []
    for day_name, airspace, variant, seed in product(study.days, study.airspaces, variants, study.seeds):
        day, settings = study.days[day_name], variants[variant]
        runs.append(
            Run(
                {"day": day_name, "airspace": airspace, "settings": variant, "seed": seed},
                tuple(folder / name for name in day.traffic),
                folder / study.airspaces[airspace],
                day.scenario and folder / day.scenario,
                day.period,
                with_values(settings, "planner", seed=seed),
            )
        )
    for file in dict.fromkeys(file for run in runs for file in run.files):
        if not file.is_file():
            raise InputError(f"{path}: there is no file {file}")
    return runs


def _read_settings(tables: Mapping[str, Any], origin: str, folder: Path) -> Settings:
    settings = load_settings(None, _traced(tables, origin))
    if "seed" in tables.get("planner", {}):
        raise InputError(f"{origin}: planner.seed has no effect in a study: list it in `seeds`")
    graph, service = settings.graph, settings.service
    files = {name: folder / file for name in GRAPH_FILES if (file := getattr(graph, name))}
    # The rest of the table `service` is for a daemon that serves, and its secrets are not for the workers.
    cycle = ServiceSettings(horizon_hours=service.horizon_hours, freeze_minutes=service.freeze_minutes)
    return with_values(settings, "graph", **files).model_copy(update={"token": None, "service": cycle})


def _traced(tables: Mapping[str, Any], origin: str) -> dict[str, Any]:
    """The same values, so that an error in one names its place in the study."""
    return {
        name: _traced(v, origin) if isinstance(v, Mapping) else Flag(origin, v) for name, v in tables.items()
    }
