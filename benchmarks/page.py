"""How soon the page is usable, with hours of a reference day planned. Each visit begins with an empty cache.

python -m benchmarks.page DATA_FOLDER [--day NAME] [--pictures FOLDER]
"""

import argparse
import statistics
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from playwright.sync_api import Browser

from benchmarks.chromium import open_chromium
from benchmarks.measures import centre_flags
from benchmarks.trials.rig import RunningDaemon, report, wait_for
from benchmarks.trials.scenes import Reference
from sectord.windows import HOUR, format_time, parse_time

_VISITS = 10
_TABS = {
    "Day": ".run",
    "Within the hour": ".profiles",
    "Episodes": ".episodes, .remark",
    "Map": ".map .volume",
}


class Day(NamedTuple):
    traffic: str
    airspace: str
    start: str
    hours: int
    window_minutes: int
    effort: float
    is_centre: bool = False
    """Whether the airspace is a folder with an entry list, blocks and a centre's file."""


DAYS = {
    "swiss": Day("swiss", "swiss", "2018-08-01T05:00Z", 17, 60, 0.1),
    "swiss-10": Day("swiss", "swiss", "2018-08-01T05:00Z", 17, 10, 0.01),
    "france": Day("europe", "france", "2018-01-01T09:00Z", 6, 60, 0.01),
    "barcelona": Day("", "barcelona", "2024-07-05T07:00Z", 6, 10, 1, is_centre=True),
    "karlsruhe": Day("", "karlsruhe", "2018-01-01T08:00Z", 6, 10, 1, is_centre=True),
}


def visit(browser: Browser, url: str, picture: Path | None, has_tracks: bool) -> dict[str, float]:
    """Seconds until the map and the loads show, and the tracks; and for a click on a window and each tab."""
    with closing(browser.new_page(viewport={"width": 1366, "height": 700})) as page:

        def until(selector: str, since: float) -> float:
            page.wait_for_function("selector => document.querySelector(selector)", arg=selector)
            return time.perf_counter() - since

        began = time.perf_counter()
        page.goto(url, wait_until="commit")
        seconds = {"usable": until(".scene:has(.map .volume) .bar", began)}
        if has_tracks:
            seconds["traffic"] = until(".map .track", began)
        began = time.perf_counter()
        page.get_by_role("button", name="Next change").click()
        seconds["Briefing"] = until(".sector-change", began)
        for tab, selector in _TABS.items():
            if picture:
                page.screenshot(path=f"{picture}-{len(seconds)}.png")
            began = time.perf_counter()
            page.get_by_role("tab", name=tab).click()
            seconds[tab] = until(selector, began)
        if picture:
            page.screenshot(path=f"{picture}-{len(seconds)}.png")
        return seconds


def measure(name: str, data: Path, pictures: Path | None) -> None:
    day = DAYS[name]
    end = format_time(parse_time(day.start) + day.hours * HOUR)
    settings = {
        "service__horizon_hours": day.hours,
        "service__deadline_seconds": 600,
        "planner__effort": day.effort,
    }
    if day.is_centre:
        flags, traffic = centre_flags(data / day.airspace), data / day.airspace / "entries.csv"
    else:
        reference = Reference(data)
        flags, traffic = ["--airspace", reference.airspace(day.airspace)], reference.traffic(day.traffic)
    with TemporaryDirectory() as folder:
        arguments = ["serve", *flags, "--window", day.window_minutes]
        arguments += ["--database", f"sqlite:///{folder}/page.db", "--start-at", day.start]
        with RunningDaemon(arguments, Path(folder), **settings) as daemon, open_chromium() as browser:
            daemon.post(traffic.read_bytes()).raise_for_status()
            wait_for(lambda: (daemon.get("status")["planned_until"] or "") >= end, "the plan")
            daemon.wait_until_idle()
            visits = [visit(browser, daemon.url, None, not day.is_centre) for _ in range(_VISITS)]
            if pictures:
                visit(browser, daemon.url, pictures / name, not day.is_centre)
    for step in visits[0]:
        seconds = [round(one[step], 2) for one in visits]
        report(
            day=name,
            until=step,
            first=seconds[0],
            median=round(statistics.median(seconds), 2),
            worst=max(seconds),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", default=Path("../shared"))
    parser.add_argument("--day", choices=DAYS, help="by default, all")
    parser.add_argument("--pictures", type=Path, help="a folder for a picture of each tab")
    arguments = parser.parse_args()
    for name in [arguments.day] if arguments.day else DAYS:
        measure(name, arguments.data, arguments.pictures)


if __name__ == "__main__":
    main()
