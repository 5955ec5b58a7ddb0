"""Flow measures on real days: what they come to, and how long they take.

python -m benchmarks.measures DATA_FOLDER
"""

import argparse
import json
import statistics
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.planner.bench import SECTORD
from benchmarks.trials.rig import RunningDaemon, report


def centre_flags(folder: Path) -> list[object]:
    blocks = folder / "blocks.geojson"
    return ["--airspace", blocks, "--blocks", blocks, "--catalogue", folder / "centre.toml"]


def timed(command: str, folder: Path, *flags: object) -> tuple[Any, float]:
    words = [*SECTORD, command, folder / "entries.csv", *centre_flags(folder), *flags, "--json"]
    began = time.perf_counter()
    done = subprocess.run(list(map(str, words)), capture_output=True, check=True)
    return json.loads(done.stdout), round(time.perf_counter() - began, 1)


def worst_episodes(barcelona: Path, out: Path) -> None:
    opened = "--schedule", barcelona / "opened.cos"
    advice, seconds = timed("measures", barcelona, *opened, "--out", out)
    report(run="regulations", episodes=len(advice["episodes"]), seconds=seconds, **advice["total"])
    for each in advice["episodes"][:6]:
        remedies = each["remedies"]
        report(
            episode=[each[key] for key in ("sector", "start", "end")],
            peak=each["peak"]["words"],
            regulation=remedies["regulation"]["regulations"],
            minutes={kind: remedies[kind]["delay_minutes"] for kind in ("regulation", "picked")},
        )
    total = timed("evaluate", barcelona, *opened, "--measures", barcelona / "regulations.json")[0]["total"]
    report(run="the real regulations", **{key: total[key] for key in advice["total"]})


def trying_rates(barcelona: Path, folder: Path) -> None:
    arguments = ["serve", *centre_flags(barcelona), "--window", 10, "--start-at", "2024-07-05T07:00Z"]
    with RunningDaemon([*arguments, "--database", f"sqlite:///{folder}/centre.db"], folder) as daemon:
        daemon.wait_until_planned(daemon.post((barcelona / "entries.csv").read_bytes()))
        worst = daemon.get("hotspots")["episodes"][0]
        query = {
            "sector": worst["sector"],
            "at": worst["start"],
            "start": worst["start"],
            "end": worst["end"],
        }
        answers = [daemon.http.get("/page/regulation", params=query | {"rate": n}) for n in range(35, 55)]
    seconds = [answer.raise_for_status().elapsed.total_seconds() for answer in answers]
    report(run="trying a rate", median=round(statistics.median(seconds), 3), worst=round(max(seconds), 3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", default=Path("../shared"))
    barcelona, karlsruhe = (parser.parse_args().data / name for name in ("barcelona", "karlsruhe"))
    with TemporaryDirectory() as name:
        out, planned = Path(name, "measures.json"), Path(name, "karlsruhe.cos")
        worst_episodes(barcelona, out)
        timed("plan", karlsruhe, "--window", 10, "--deadline", 10, "--out", planned)
        schemes = (
            (barcelona, barcelona / "opened.cos"),
            (barcelona, barcelona / "ico.cos"),
            (karlsruhe, planned),
        )
        for folder, scheme in schemes:
            advice, seconds = timed("measures", folder, "--schedule", scheme, "--out", out, "--pick")
            report(run=f"--pick for {scheme.name}", seconds=seconds, **advice["total"])
        trying_rates(barcelona, Path(name))


if __name__ == "__main__":
    main()
