"""Real Chromium. A test fails if its page logs an error, or asks anything of another host."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.chromium import CHROMIUM, open_chromium

MARKUP = "<img src=x onerror=alert(1)></script>"
LAPTOP = {"width": 1366, "height": 700}

expect.set_options(timeout=30_000)


# Playwright runs an event loop while it is open, which would get in the way of other modules' tests.
@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH")
    with open_chromium() as chromium:
        yield chromium


@pytest.fixture
def errors():
    """What the console has shown. A test that provokes a failed request takes its line out."""
    return []


@pytest.fixture
def page(browser, errors):
    """A page in a time zone far from UTC."""
    requests = []
    page = browser.new_page(viewport=LAPTOP, timezone_id="Pacific/Auckland")
    page.on("console", lambda line: errors.append(line.text) if line.type in ("error", "warning") else None)
    page.on("pageerror", lambda error: errors.append(error.stack))
    page.on("request", lambda request: requests.append(urlsplit(request.url)))
    yield page
    own = urlsplit(page.url).netloc
    page.close()
    assert errors == [], errors
    assert [url.geturl() for url in requests if url.scheme != "blob" and url.netloc not in ("", own)] == []


def window(page, start):
    return page.get_by_role("listbox", name="Windows").get_by_role("option", name=f"{start}\N{EN DASH}")


def band(page, lower):
    return page.get_by_role("listbox", name="Levels").get_by_role("option", name=f"FL{lower}\N{EN DASH}")


def names_on_map(page):
    return page.locator(".map .label .name")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def catch_up(page, daemon):
    """Wait for the plan, and until the page shows it."""
    expect(page.locator("fieldset[disabled]")).to_have_count(0)
    daemon.wait_until_idle()
    version = daemon.http.get("/page/status").json()["version"]
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator("#scene")).to_have_attribute("data-version", version)
