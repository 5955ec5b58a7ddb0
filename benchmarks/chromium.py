"""The machine's own Chromium, driven by Playwright: for the page's tests, its timing and its picture."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager

from playwright.sync_api import Browser, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


@contextmanager
def open_chromium() -> Iterator[Browser]:
    if CHROMIUM is None:
        raise SystemExit("this needs Chromium on the PATH, such as Debian's package chromium")
    with (
        sync_playwright() as playwright,
        closing(
            playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", *_OFFLINE])
        ) as browser,
    ):
        yield browser
