"""One run of a study: what it is made of, and the work that a worker does for it."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from importlib.metadata import version
from pathlib import Path

from sectord.centre.load import DESIGN_BLOCKS, DESIGN_CATALOGUE, load_airspace
from sectord.errors import InputError
from sectord.settings import Settings
from sectord.settings.input import InputSettings
from sectord.traffic.flights import Traffic
from sectord.traffic.read import load_traffic
from sectord.windows import Window
from sectord_sim.day import Day
from sectord_sim.figures import Json, assess
from sectord_sim.policies import ours

GRAPH_FILES = ("blocks", "catalogue", "repertoire")
# These cannot change a result. The centre's files count by their content, wherever they lie.
_NOT_IN_KEY = {"planner": {"threads"}, "graph": set(GRAPH_FILES)}


@dataclass(frozen=True, eq=False)
class Run:
    labels: dict[str, str | int]
    """Its day, airspace, settings and seed, as the study names them."""
    traffic: tuple[Path, ...]
    airspace: Path
    scenario: Path | None
    period: Window | None
    settings: Settings

    @property
    def files(self) -> list[Path]:
        graph = self.settings.graph
        known = [graph.repertoire]
        if graph.repertoire and graph.repertoire.is_dir():
            known = [graph.repertoire / DESIGN_BLOCKS, graph.repertoire / DESIGN_CATALOGUE]
        paths = (*self.traffic, self.airspace, self.scenario, graph.blocks, graph.catalogue, *known)
        return [path for path in paths if path]

    @cached_property
    def key(self) -> str:
        """A digest of all that its result depends on."""
        settings = self.settings.model_dump(mode="json", exclude=_NOT_IN_KEY)
        files = [_digest_file(path) for path in self.files]
        grounds = json.dumps([version("sectord"), settings, str(self.period), files], sort_keys=True)
        return hashlib.sha256(grounds.encode()).hexdigest()[:32]

    def __str__(self) -> str:
        return ", ".join(f"{kind} {name}" for kind, name in self.labels.items())


class Loader:
    """Reads the files of runs, so that workers need none. Runs come day by day, so each day is read once."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._traffic = lru_cache(maxsize=1)(self._read_traffic)

    def load(self, run: Run) -> Day:
        airspace = load_airspace(run.airspace, run.settings)
        traffic = self._traffic(run.traffic, run.settings.input)
        return Day.of(traffic, airspace, run.period, run.settings, run.scenario)

    def _read_traffic(self, paths: tuple[Path, ...], settings: InputSettings) -> Traffic:
        reading = load_traffic(paths, settings)
        if reading.warning:
            self._warn(reading.warning)
        return reading.traffic


def simulate(day: Day) -> Json:
    return assess(day, ours(day)).total


def _digest_file(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
