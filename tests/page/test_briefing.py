"""A supervisor's shift in Chromium, on a real daemon with real traffic, for each way of drawing sectors.

The steps share one daemon and one page, since starting those takes longer than all of them.
"""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.trials.rig import RunningDaemon, wait_for
from benchmarks.trials.scenes import Reference
from sectord.settings import Settings
from sectord.traffic.read import load_traffic
from sectord.windows import HOUR, MINUTE, Window, format_time, parse_time
from tests.browser import MARKUP, window

pytestmark = pytest.mark.slow

DAYS = {"free": "2018-08-01", "blocks": "2018-01-01", "centre": "2024-07-05"}
HORIZON_HOURS = {"free": 1, "blocks": 1, "centre": 2}
"""Barcelona's minimum durations leave no choice in its first hour."""


def centre_of(kind, shared, period):
    """The flags of the daemon, and its forecast."""
    reference, barcelona = Reference(shared), shared / "barcelona"
    if kind == "centre":
        blocks = barcelona / "blocks.geojson"
        flags = ["--airspace", blocks, "--blocks", blocks, "--catalogue", barcelona / "centre.toml"]
        return [*flags, "--window", 10], (barcelona / "entries.csv").read_bytes()
    day, flags = "swiss", ["--airspace", reference.airspace("swiss")]
    if kind == "blocks":
        day = "europe"
        flags = [
            "--airspace",
            reference.airspace("bordeaux"),
            "--blocks",
            reference.airspace("bordeaux-blocks"),
        ]
    traffic = load_traffic([reference.traffic(day)], Settings().input).traffic
    return flags, traffic.during(period.start, period.end)


class Shift:
    """It is 08:25."""

    def __init__(self, kind, daemon, page, run):
        self.kind, self.daemon, self.page = kind, daemon, page
        self.later = f"{8 + HORIZON_HOURS[kind]:02}:00"
        self.run = lambda *words: run(*words, "--url", daemon.url).stdout

    def plan(self):
        """The shape of each sector, by the time at which its window begins."""
        plan = {}
        for feature in self.daemon.get("schedule")["features"]:
            own = feature["properties"]
            plan.setdefault(own["start"][11:16], {})[own["sector"]] = own["shape"]
        return plan

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def open(self, tab):
        self.page.get_by_role("tab", name=tab).click()

    def order(self, at, kind, count):
        window(self.page, at).click()
        self.page.get_by_role("radio", name=kind).check()
        self.page.get_by_label("How many").fill(str(count))
        self.press("Order")

    def catch_up(self):
        """Wait for the plan, and spare the page its two seconds until the next poll."""
        expect(self.page.locator("fieldset.orders")).not_to_have_attribute("disabled", "")
        self.daemon.wait_until_idle()
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


@pytest.mark.parametrize("kind", DAYS)
def test_a_shift(kind, shared, page, run, tmp_path):
    eight = parse_time(f"{DAYS[kind]}T08:00Z")
    period = Window(eight, eight + 2 * HOUR)
    flags, forecast = centre_of(kind, shared, period)
    arguments = ["serve", *flags, "--database", f"sqlite:///{tmp_path}/centre.db"]
    arguments += ["--start-at", format_time(eight + 25 * MINUTE)]
    with RunningDaemon(
        arguments, tmp_path, forked=True, planner__effort=0.02, service__horizon_hours=HORIZON_HOURS[kind]
    ) as daemon:
        daemon.wait_until_planned(daemon.post(forecast))
        page.goto(daemon.url)
        shift = Shift(kind, daemon, page, run)
        first = shift.plan()
        give_a_signed_pin(shift, len(first[shift.later]) - 1)
        see_what_was_revised(shift)
        read_the_day(shift)
        read_the_hour(shift)
        withdraw_the_pin(shift, first)
        moment = obey_fewer_positions(shift, first)
        read_the_briefing(shift, moment)
        expect(page.locator("img")).to_have_count(0)
        page.close()


def give_a_signed_pin(shift, count):
    page = shift.page
    page.get_by_label("Note").fill(MARKUP)
    page.get_by_label("Given by").fill("<b>Watch B</b>")
    shift.order(shift.later, "Pin", count)
    shift.catch_up()
    expect(page.locator(".loads tbody tr")).to_have_count(count)
    expect(page.locator(".standing")).to_contain_text(f"by <b>Watch B</b>: {MARKUP}")


def see_what_was_revised(shift):
    page, revised = shift.page, re.compile("revised$")
    expect(window(page, shift.later)).to_have_accessible_name(revised)
    shift.open("Revised")
    expect(page.locator(".sheet h2")).to_have_text(
        re.compile(rf"{shift.later}.* was .+ as of 08:2\d, and is now")
    )
    expect(page.locator(".sheet")).to_contain_text("Pinned by the supervisor")
    expect(page.locator(".sheet .sector-change").first).to_contain_text("Was")
    shift.press("Acknowledge this")
    expect(window(page, shift.later)).not_to_have_accessible_name(revised)
    if shift.kind == "centre":  # Once is enough.
        page.reload()
        expect(window(page, shift.later)).not_to_have_accessible_name(revised)


def read_the_day(shift):
    plan, page = shift.plan(), shift.page
    shift.open("Day")
    shapes = {shape for sectors in plan.values() for shape in sectors.values()}
    expect(page.locator(".run-row:has(.of-shape)")).to_have_count(len(shapes))
    configurations = {tuple(sectors) for sectors in plan.values()} if shift.kind == "centre" else ()
    expect(page.locator(".run-row:not(:has(.of-shape))")).to_have_count(len(configurations))
    bar = page.locator(".run.of-shape").last
    opens = re.search(r"\d\d:\d\d", bar.get_attribute("title"))[0]
    bar.click()
    expect(window(page, opens)).to_have_attribute("aria-selected", "true")


def read_the_hour(shift):
    page = shift.page
    window(page, "09:00").click()
    shift.open("Within the hour")
    rows = page.locator(".profiles tbody tr")
    expect(rows).to_have_count(len(shift.plan()["09:00"]))
    expect(rows.first.locator(".aircraft rect")).to_have_count(60)
    # The entries of a declared sector are those of the table of loads.
    counts = page.locator(".loads tbody td:nth-child(4)").all_text_contents()
    words = [
        rf"^{c} in 09:00" if shift.kind == "centre" else r"^Peak \d+ in the 20 min from 09:" for c in counts
    ]
    expect(rows.locator(".entries p")).to_have_text([*map(re.compile, words)])
    # The table's figure comes from the scorer.
    peaks = page.locator(".loads tbody td:nth-child(5)").all_text_contents()
    expect(rows.locator(".aircraft p")).to_have_text(
        [re.compile(rf"Peak {p.strip('▲ ')} at 09:") for p in peaks]
    )


def withdraw_the_pin(shift, first):
    page = shift.page
    window(page, shift.later).click()
    shift.press("Withdraw")
    shift.catch_up()
    assert shift.plan() == first
    expect(page.locator(".notes")).to_contain_text(re.compile(r"at 08:2\d: an order was withdrawn"))
    shift.press("Order log")
    expect(page.locator("#log-dialog tbody td").nth(5)).to_have_text(MARKUP)
    expect(page.locator("#log-dialog tbody td").last).to_contain_text("08:2")
    shift.press("Close")
    assert re.search(
        rf"by <b>Watch B</b>: {re.escape(MARKUP)}\n.*Order 1 is withdrawn", shift.run("order", "log")
    )


def obey_fewer_positions(shift, first):
    page, (start, sectors) = shift.page, next(iter(first.items()))
    shift.order(start, "Positions", 2)
    expect(page.locator(".preview")).to_contain_text("To follow the order: 2 positions")
    expect(page.locator(".notes")).not_to_contain_text("Published at")
    if shift.kind == "centre":  # Its what-ifs are the quickest.
        shift.press("Discard")
        shift.press("Show sectors that do")
    shift.press("Lock this")
    wait_for(lambda: len(shift.plan()) > len(first), "the lock to cut the window", 60)
    shift.catch_up()
    past, (moment, locked), *_ = shift.plan().items()
    assert (past, len(locked)) == ((start, sectors), 2)
    assert "08:25" <= moment < "08:30"
    return moment


def read_the_briefing(shift, moment):
    page, at = shift.page, f"{DAYS[shift.kind]}T{moment}:00Z"
    briefing = shift.daemon.get("briefing", at=at)
    window(page, moment).click()
    shift.open("Briefing")
    titles = [
        f"{own['name']} {own['action']}{' new shape' * bool(own['new'])}" for own in briefing["sectors"]
    ]
    expect(page.locator(".sector-change h3")).to_have_text(titles)
    expect(page.locator(".details .figures div", has_text="Transfers")).to_have_text(
        f"Transfers{len(briefing['transfers'])}"
    )
    words = next(part["words"][0] for sector in briefing["sectors"] for part in sector["losses"])
    assert words.startswith("FL" if shift.kind == "free" else "Block")
    for text in (words, briefing["transfers"][0]["flight"]):
        expect(page.locator(".sheet")).to_contain_text(text)
        assert text in shift.run("briefing", "--at", at)
    is_any_new = any(sector["new"] for sector in briefing["sectors"])
    assert ("This shape is new" in shift.run("briefing", "--at", at)) == is_any_new
    expect(page.locator(".sector-change dd").first).to_be_in_viewport()
    page.emulate_media(media="print")
    expect(page.locator(".timeline")).to_be_hidden()
    expect(page.locator(".sector-change").last).to_be_visible()
