"""Barcelona's day in the centre's own terms, judged by the referee: `python -m benchmarks.scheme DATA`."""

import argparse
import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sectord import api
from sectord.airspace.schedule_file import write_schedule
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.store.plans import schedule_of
from sectord.windows import DAY, MINUTE, Window

WINDOW_MINUTES = 10
Figures = dict[str, Any]


def referee(data: Path, centre_file: Path, scheme: Path) -> Figures:
    command = [sys.executable, data / "tools/scheme_referee.py", data / "barcelona/entries.csv"]
    return json.loads(
        subprocess.run([*command, centre_file, scheme], capture_output=True, check=False).stdout
    )


def without_positions(data: Path, folder: Path) -> Path:
    text = (data / "barcelona/centre.toml").read_text()
    (folder / "unstaffed.toml").write_text(re.sub(r"\[positions\][^\[]*", "", text))
    return folder / "unstaffed.toml"


def plan(data: Path, centre_file: Path, budget: float | None, folder: Path) -> Figures:
    """The seconds are those of the whole command."""
    blocks, out = data / "barcelona/blocks.geojson", folder / "plan.cos"
    command = [sys.executable, "-m", "sectord", "plan", data / "barcelona/entries.csv", "--json"]
    command += ["--airspace", blocks, "--blocks", blocks, "--catalogue", centre_file, "--out", out]
    command += ["--window", str(WINDOW_MINUTES), *(["--budget", str(budget)] if budget else [])]
    began = time.perf_counter()
    windows = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)["windows"]
    own = {"seconds": round(time.perf_counter() - began, 1), "proved": all(w["optimal"] for w in windows)}
    return referee(data, centre_file, out) | own


def replay(data: Path, folder: Path, *, certain: bool) -> Figures:
    """The daemon gets the day's entry list, and runs a cycle as each window begins."""
    files = {"blocks": data / "barcelona/blocks.geojson", "catalogue": data / "barcelona/centre.toml"}
    planner, uncertainty = {"window_minutes": WINDOW_MINUTES}, {"enabled": not certain}
    settings = Settings.model_validate({"planner": planner, "graph": files, "uncertainty": uncertainty})
    traffic = api.read_traffic(data / "barcelona/entries.csv")
    midnight = int(traffic.starts.min() // DAY * DAY)
    day, began, in_force = Window(midnight, midnight + DAY), time.perf_counter(), []
    with closing(Database(f"sqlite:///{folder}/replay-{certain}.db")) as database:
        centre = Centre(database, api.read_airspace(files["blocks"], settings), settings)
        accept_forecast(centre, traffic, day.start, period=day)
        for now in range(midnight, int(day.end), int(WINDOW_MINUTES * MINUTE)):
            run_cycle(centre, now, roll)
            in_force += centre.plans(Window(now, now + 1))
    write_schedule(folder / "replay.geojson", schedule_of(in_force))
    seconds = round(time.perf_counter() - began, 1)
    return referee(data, files["catalogue"], folder / "replay.geojson") | {"seconds": seconds}


def runs(data: Path, folder: Path) -> Iterator[tuple[str, Figures]]:
    centre_file = data / "barcelona/centre.toml"
    yield "what the centre opened", referee(data, centre_file, data / "barcelona/opened.cos")
    yield "what ICO proposed", referee(data, centre_file, data / "barcelona/ico.cos")
    yield "as given", plan(data, centre_file, None, folder)
    yield "--budget 100", plan(data, centre_file, 100, folder)
    yield "--budget 106.2, no positions", plan(data, without_positions(data, folder), 106.2, folder)
    yield "the daemon, taking the traffic as certain", replay(data, folder, certain=True)
    yield "the daemon, allowing for forecast error", replay(data, folder, certain=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with barcelona/ and tools/")
    data = parser.parse_args().data
    if not (data / "tools/scheme_referee.py").is_file():
        parser.error(f"{data} has no tools/scheme_referee.py")
    columns = ("excess", "sector_hours", "changes", "faults", "proved", "seconds")
    print(f"| Run | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    with TemporaryDirectory() as folder:
        for name, figures in runs(data, Path(folder)):
            cells = figures | {"faults": len(figures["faults"])}
            print(f"| {name} | {' | '.join(str(cells.get(key, '')) for key in columns)} |", flush=True)


if __name__ == "__main__":
    main()
