"""The results so far. Each is on disk as soon as it is known, so that a study can resume."""

import json
from pathlib import Path

from sectord.files import write_atomically
from sectord_sim.figures import Json
from sectord_sim.study.run import Run

Result = Json | str
"""A run's figures, or why it failed."""


class Ledger:
    def __init__(self, folder: Path) -> None:
        self.failures: dict[Run, str] = {}
        """These are not written down, so that the next attempt tries them again."""
        self._folder = folder

    def enter(self, run: Run, result: Result) -> None:
        if isinstance(result, str):
            self.failures[run] = result
        else:
            write_atomically(
                self._path(run), json.dumps({"run": run.labels, "total": result}, indent=1) + "\n"
            )

    def has(self, run: Run) -> bool:
        return bool(self.figures(run))

    def figures(self, run: Run) -> Json:
        """Empty if the run has not been done, or if its file was damaged since."""
        try:
            return dict(json.loads(self._path(run).read_bytes())["total"])
        except (OSError, ValueError, KeyError, TypeError):
            return {}

    def _path(self, run: Run) -> Path:
        return self._folder / f"{run.key}.json"
