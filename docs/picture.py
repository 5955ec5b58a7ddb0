"""Takes the README's picture from the running demo, which needs some minutes to reach its morning peak.

python -m docs.picture
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.chromium import open_chromium
from benchmarks.trials.rig import RunningDaemon
from sectord.windows import HOUR

_TIME_OF_DAY = 7.25 * HOUR


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        RunningDaemon(["demo"], Path(folder)) as demo,
        open_chromium() as browser,
    ):
        while demo.now() % (24 * HOUR) < _TIME_OF_DAY or not demo.get("status")["revision"]:
            time.sleep(1)
        page = browser.new_page(viewport={"width": 1440, "height": 760}, color_scheme="dark")
        page.goto(demo.url)
        page.wait_for_selector(".map .track")
        page.screenshot(path=Path(__file__).with_name("page.png"))


if __name__ == "__main__":
    main()
