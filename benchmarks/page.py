"""How soon the page is usable, with the whole Swiss day planned. Each visit begins with an empty cache.

python -m benchmarks.page DATA_FOLDER
"""

import argparse
import statistics
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.chromium import open_chromium
from benchmarks.trials.rig import report, wait_for
from benchmarks.trials.scenes import SWISS_HOURS, Reference
from sectord.windows import format_time

_VISITS = 10


def visit(browser: Browser, url: str) -> dict[str, float]:
    """Seconds until the map and the loads show, and the tracks; and for a click on another window."""
    with closing(browser.new_page(viewport={"width": 1366, "height": 700})) as page:
        began = time.perf_counter()
        page.goto(url, wait_until="commit")
        page.wait_for_function(
            "() => document.querySelector('.map .volume') && document.querySelector('.bar')"
        )
        usable = time.perf_counter()
        page.wait_for_function("() => document.querySelector('.map .track')")
        traffic = time.perf_counter()
        page.locator(".timeline .window").nth(6).click()
        page.wait_for_function("() => document.querySelector('.summary h2').textContent.startsWith('11:00')")
        return {"usable": usable - began, "traffic": traffic - began, "click": time.perf_counter() - traffic}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", default=Path("../shared"))
    reference = Reference(parser.parse_args().data)
    whole_day = {"service__horizon_hours": SWISS_HOURS.hours, "planner__effort": 0.1}
    with (
        TemporaryDirectory() as folder,
        reference.start_swiss(Path(folder), SWISS_HOURS.start, 1, **whole_day) as daemon,
        open_chromium() as browser,
    ):
        daemon.post(reference.traffic("swiss").read_bytes()).raise_for_status()
        end = format_time(SWISS_HOURS.end)
        wait_for(lambda: (daemon.get("status")["planned_until"] or "") >= end, "the whole day's plan")
        visits = [visit(browser, daemon.url) for _ in range(_VISITS)]
    for name in visits[0]:
        seconds = [round(one[name], 2) for one in visits]
        report(until=name, first=seconds[0], median=round(statistics.median(seconds), 2), worst=max(seconds))


if __name__ == "__main__":
    main()
