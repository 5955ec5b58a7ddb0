"""The supervisor's page in Chromium, on a real daemon with the real planner."""

import json
import os
import re
import signal

import pytest
import shapely
from playwright.sync_api import expect

from benchmarks.trials.rig import RunningDaemon, query_of
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson, write_schedule
from sectord.traffic.write import traffic_to_csv
from sectord.windows import MINUTE, format_time
from tests.browser import MARKUP, band, names_on_map, press, window
from tests.builders import (
    NOON,
    airspace_of,
    box,
    configuration_of,
    eastbound,
    hour,
    traffic_of,
    write_airspace,
    write_traffic,
)
from tests.centres import hours
from tests.planners import traffic_for

pytestmark = pytest.mark.slow

TOKEN = "open-sesame"


@pytest.fixture
def start(tmp_path):
    """Starts a daemon at 12:05. The window under way is frozen, and two more lie ahead."""
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    arguments = ["serve", "--airspace", airspace, "--database", f"sqlite:///{tmp_path}/centre.db"]
    arguments += ["--start-at", format_time(NOON + 5 * MINUTE)]
    quick = {"planner__effort": 0.05, "service__horizon_hours": 2}
    return lambda **settings: RunningDaemon(arguments, tmp_path, forked=True, **quick | settings)


@pytest.fixture
def daemon(start, page):
    """One sector now and in the next hour, and two after that; the page is open."""
    with start() as daemon:
        daemon.wait_until_planned(daemon.post(traffic_for(1, 1, 2), hours(0, 3)))
        page.goto(daemon.url)
        yield daemon
        page.close()


def lock(daemon, configuration):
    sectors = schedule_to_geojson(Schedule((configuration,)))
    order = {"kind": "lock", **query_of(configuration.window), "sectors": sectors}
    daemon.http.post("/api/v1/orders", json=order).raise_for_status()


def published(daemon, number):
    return {f["properties"]["sector"] for f in daemon.get("schedule", **query_of(hour(number)))["features"]}


def fill_in(page, at, kind, count):
    window(page, at).click()
    page.get_by_role("radio", name=kind).check()
    page.get_by_label("How many").fill(str(count))


def expect_sectors(page, at, count):
    expect(window(page, at)).to_have_accessible_name(re.compile(f": {count} sectors?,"))


def forgive(errors, cause):
    """The browser itself logs each request that fails."""
    errors[:] = [
        line for line in errors if not (line.startswith("Failed to load resource") and cause in line)
    ]


def test_a_glance_tells_what_is_open_and_what_changes_next(page, daemon):
    now, coming, status = (page.locator("#glance > *").nth(i) for i in range(3))
    expect(now).to_contain_text(re.compile(r"1 sector open.*at 50\s%"))
    expect(coming).to_contain_text(re.compile(r"14:00, in 1 h 5\d min: 1 → 2 sectors"))
    expect(status).to_contain_text("Nothing is wrong")
    expect(page.locator(".timeline .now")).to_have_text(re.compile(r"Now 12:0\d · frozen until 12:2\d"))
    coming.click()
    expect(page.locator(".loads tbody th")).to_have_text(sorted(published(daemon, 2)))


def test_choosing_a_window_and_a_level_with_markup_for_names(page, daemon):
    lock(daemon, configuration_of(hour(1), **{"Low": box(upper=300), MARKUP: box(lower=300)}))
    daemon.post(traffic_of(eastbound(MARKUP, 3700, level=395))).raise_for_status()
    expect_sectors(page, "13:00", 2)
    window(page, "13:00").click()
    expect(page.locator(".loads tbody th")).to_have_text([MARKUP, "Low"])
    expect(page.locator(".map .track", has_text=MARKUP)).to_have_count(1)
    band(page, 200).click()
    expect(names_on_map(page)).to_have_text(["Low"])
    expect(page.locator(".map .track", has_text=MARKUP)).to_have_count(0)
    expect(page.locator("img")).to_have_count(0)


def test_the_plan_follows_a_pin(page, daemon):
    fill_in(page, "13:00", "Pin", 3)
    press(page, "Order")
    expect(page.locator(".loads tbody tr")).to_have_count(3)
    assert len(published(daemon, 1)) == 3
    expect(page.locator(".standing")).to_contain_text("3 sectors pinned, 13:00")
    press(page, "Withdraw")
    expect(page.locator(".standing li")).to_have_count(0)
    assert daemon.get("orders") == []


def test_too_few_positions_show_as_trouble_and_a_contradiction_is_refused(page, daemon, errors):
    fill_in(page, "14:00", "Positions", 1)
    page.get_by_label("daily").check()
    press(page, "Order")
    expect(window(page, "14:00")).to_have_accessible_name(re.compile("1 sector,.*over a limit, 1 position"))
    expect(page.locator(".troubles")).to_contain_text("14:00: ")
    assert [(order["from"], order["to"]) for order in daemon.get("orders")] == [("14:00", "15:00")]
    fill_in(page, "14:00", "Pin", 2)
    press(page, "Order")
    expect(page.locator("#message")).to_contain_text("2 sectors are ordered, but only 1")
    forgive(errors, "409")


def test_a_what_if_publishes_nothing_until_it_is_locked(page, daemon):
    fill_in(page, "12:00", "Pin", 2)
    press(page, "What if?")
    expect(page.locator(".preview")).to_contain_text(
        re.compile("2 sectors pinned, 12:00.13:00.*Sector-hours4 → 5")
    )
    assert (len(published(daemon, 0)), daemon.get("orders")) == (1, [])
    press(page, "Discard")
    expect_sectors(page, "12:00", 1)
    press(page, "What if?")
    press(page, "Lock this")
    expect(page.locator("#glance")).to_contain_text("2 sectors open")
    assert len(published(daemon, 0)) == 2


def test_losing_the_daemon_shows_a_warning(page, daemon, errors):
    expect_sectors(page, "14:00", 2)
    daemon.end(signal.SIGKILL)
    expect(page.locator("#banner")).to_contain_text("The daemon cannot be reached. What you see is from 12:0")
    expect_sectors(page, "14:00", 2)
    page.close()
    forgive(errors, "net::ERR_")


def test_a_daemon_that_hangs_is_noticed_and_so_is_its_return(page, daemon):
    expect_sectors(page, "14:00", 2)
    os.kill(daemon.pid, signal.SIGSTOP)
    expect(page.locator("#banner")).to_contain_text("cannot be reached")
    os.kill(daemon.pid, signal.SIGCONT)
    expect(page.locator("#banner")).to_be_empty()


def test_from_nothing_to_a_download(page, start, tmp_path, errors):
    with start() as daemon:
        page.goto(daemon.url)
        expect(page.locator("#banner")).to_have_text("No forecast has arrived yet.")
        press(page, "Upload forecast")
        page.get_by_label("Traffic file").set_input_files(
            {"name": "a.csv", "mimeType": "", "buffer": b"a,b\n1,2"}
        )
        press(page, "Upload")
        expect(page.locator("#upload-dialog .notice")).to_contain_text("column")
        page.get_by_label("Traffic file").set_input_files(
            write_traffic(tmp_path / "b.csv", traffic_for(1, 2))
        )
        page.get_by_label("From (UTC)").fill("2024-06-01T12:00")
        page.get_by_label("To (UTC)").fill("2024-06-01T14:00")
        press(page, "Upload")
        expect(page.locator("#message")).to_contain_text("72 flights")
        expect_sectors(page, "13:00", 2)
        expect(window(page, "14:00")).to_have_accessible_name(re.compile("no forecast"))
        assert daemon.get("forecasts")[0]["covers"] == query_of(hours(0, 2))
        with page.expect_download() as download:
            press(page, "Download schedule")
        assert json.loads(download.value.path().read_text()) == daemon.get(
            "schedule", **query_of(hours(0, 3))
        )
        page.close()
    forgive(errors, "422")


def test_a_stale_forecast_is_said_plainly(page, start):
    with start() as daemon:
        old = {"issued": format_time(NOON - 90 * MINUTE)}
        daemon.http.post(
            "/api/v1/forecasts", params=old, content=traffic_to_csv(traffic_for(1))
        ).raise_for_status()
        page.goto(daemon.url)
        expect(page.locator("#banner")).to_contain_text("The forecast is stale: the newest is from 10:30")
        page.close()


@pytest.mark.parametrize("is_private", [False, True])
def test_the_token_is_asked_for_once(page, start, errors, is_private):
    def enter(token):
        page.get_by_label("Token", exact=True).fill(token)
        press(page, "Continue")

    with start(token=TOKEN, service__private=is_private) as daemon:
        daemon.http.headers["Authorization"] = f"Bearer {TOKEN}"
        daemon.wait_until_planned(daemon.post(traffic_for(1, 1, 1), hours(0, 3)))
        page.goto(daemon.url)
        if is_private:
            press(page, "Enter token")
            enter(TOKEN)
        fill_in(page, "13:00", "Pin", 2)
        press(page, "Order")
        if not is_private:
            enter("wrong")
            expect(page.get_by_text("That token was refused.")).to_be_visible()
            enter(TOKEN)
        expect_sectors(page, "13:00", 2)
        page.close()
    forgive(errors, "401")


def test_the_documentation_lists_every_route(page, daemon):
    paths = daemon.http.get("/openapi.json").json()["paths"]
    page.get_by_role("link", name="API").click()
    routes = [f"{method.upper()} {path}" for path, methods in paths.items() for method in methods]
    expect(page.locator("section h3 code")).to_have_text(routes)
    expect(page.locator("#OrderBody")).to_contain_text('"positions" or "pin" or "lock"')


def test_the_next_change_says_which_shapes_the_repertoire_lacks(start, page, tmp_path):
    write_schedule(tmp_path / "known.geojson", Schedule((configuration_of(ALL=box()),)))
    with start(graph__repertoire=tmp_path / "known.geojson") as daemon:
        daemon.wait_until_planned(daemon.post(traffic_for(1, 1, 2), hours(0, 3)))
        page.goto(daemon.url)
        card = page.get_by_role("button", name="Next change")
        expect(card).to_contain_text("2 new shapes")
        expect(page.locator(".loads tbody tr:not(:has(.new-shape))")).to_have_count(1)
        expect(page.locator("#glance")).to_contain_text("Nothing is wrong")
        card.click()
        expect(page.locator(".loads .new-shape")).to_have_count(2)
        expect(page.locator(".sector-change .new-shape")).to_have_count(2)
        page.close()


def test_an_area_is_drawn_on_the_map_and_the_sectors_follow(page, daemon):
    window(page, "13:00").click()
    page.get_by_role("radio", name="Capacity").check()
    page.get_by_label("Percent").fill("30")
    page.get_by_role("combobox", name="Place").select_option(label="Draw an area")
    frame = page.locator(".map .airspace").bounding_box()

    def click(across, down):
        page.mouse.click(frame["x"] + across * frame["width"], frame["y"] + down * frame["height"])

    for corner in ((0.05, 0.1), (0.5, 0.1), (0.9, 0.5)):
        click(*corner)
    press(page, "Undo")
    for corner in ((0.5, 0.9), (0.05, 0.9)):
        click(*corner)
    page.get_by_label("From level").fill("205")
    press(page, "Order")
    expect(page.locator(".standing")).to_contain_text("Capacity of an area at 30")
    expect(page.locator(".map .lowered-words")).to_have_text(re.compile(r"30\s%, FL205.400"))
    expect_sectors(page, "13:00", 2)
    expect(page.locator(".loads")).to_contain_text(re.compile(r"% of \d+\s%"))
    (area,) = (order["area"] for order in daemon.get("orders"))
    assert shapely.geometry.shape(area["geometry"]).bounds == pytest.approx((0.2, -0.8, 2, 0.8), abs=0.03)
