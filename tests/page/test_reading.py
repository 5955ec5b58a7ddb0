"""The page orders what it shows, says only what is so, and can be read. The steps share a daemon."""

import os
import re
import signal
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import RunningDaemon, query_of
from sectord.traffic.write import traffic_to_csv
from sectord.windows import DAY, HOUR, MINUTE, format_time
from tests.browser import catch_up, press, window
from tests.builders import NOON, airspace_of, write_airspace
from tests.centres import hours
from tests.planners import traffic_for

pytestmark = pytest.mark.slow

TRAFFIC = traffic_for(1, 2, 2, 1)


class Desk:
    """It is 12:05, and the clock stands until it is set."""

    def __init__(self, daemon, page, controls):
        self.daemon, self.page, self.controls = daemon, page, controls

    def fill_in(self, at, kind, count, until=None):
        window(self.page, at).click()
        self.page.get_by_role("radio", name=kind).check()
        self.page.get_by_label("How many").fill(str(count))
        if until:
            self.page.get_by_label("until", exact=True).select_option(label=until)

    def press(self, name):
        press(self.page, name)
        catch_up(self.page, self.daemon)

    def open(self, tab):
        self.page.get_by_role("tab", name=tab).click()

    def set_clock(self, minutes):
        self.controls.set_clock(NOON + minutes * MINUTE)
        catch_up(self.page, self.daemon)
        expect(self.page.locator("#clock strong")).to_have_text(
            f"{format_time(NOON + minutes * MINUTE)[11:16]} UTC"
        )

    def upload(self, text):
        press(self.page, "Upload forecast")
        self.page.get_by_label("Traffic file").set_input_files(
            {"name": "a.csv", "mimeType": "", "buffer": text.encode()}
        )
        press(self.page, "Upload")

    def orders(self):
        return [
            (o["kind"], o["from"][11:16], o["to"][11:16], o.get("note")) for o in self.daemon.get("orders")
        ]


def test_a_shift_at_the_desk(page, errors, tmp_path):
    controls = Controls(tmp_path)
    controls.set_clock(NOON + 5 * MINUTE)
    arguments = ["serve", "--airspace", write_airspace(tmp_path / "airspace.geojson", airspace_of())]
    arguments += ["--database", f"sqlite:///{tmp_path}/centre.db", "--start-at", format_time(NOON)]
    settings = {"planner__effort": 0.02, "service__horizon_hours": 2.5, "service__stale_minutes": 600}
    with RunningDaemon(arguments, tmp_path, forked=True, uncertainty__enabled=True, **settings) as daemon:
        page.set_viewport_size({"width": 1280, "height": 640})
        with controls.stalled():
            sent = daemon.post(TRAFFIC, hours(0, 4))
            page.goto(daemon.url)
            expect(page.locator(".empty")).to_contain_text(re.compile("being worked out|The banner says why"))
        daemon.wait_until_planned(sent)
        desk = Desk(daemon, page, controls)
        no_red_where_nothing_is_wrong(desk)
        a_what_if_is_ordered_whole_and_says_when_it_is_out_of_date(desk)
        the_worst_is_whole_and_in_sight(desk)
        a_refusal_is_plain_and_names_the_order(desk)
        a_double_click_withdraws_one_and_the_first_plan_is_no_revision(desk)
        a_lock_under_way_shows_its_briefing_and_keeps_its_reason(desk)
        the_reader_keeps_the_place_and_the_print_has_its_times(desk)
        the_keyboard_does_it_all(desk)
        doubtful_forecasts_are_told_and_a_cancelled_one_is_not_stored(desk)
        page.close()
    errors[:] = [line for line in errors if not line.startswith("Failed to load resource")]


def no_red_where_nothing_is_wrong(desk):
    page = desk.page
    desk.open("Within the hour")
    # A flight enters every 108 s. No 20 minutes of the clock have more than 11.
    expect(page.locator(".profiles .entries p")).to_have_text("Peak 12 in the 20 min from 12:11")
    expect(page.locator(".troubles")).to_contain_text("Nothing is wrong")
    expect(page.locator(":is(.space, .chosen-window) :is(.alarm, .over)")).to_have_count(0)


def a_what_if_is_ordered_whole_and_says_when_it_is_out_of_date(desk):
    page = desk.page
    desk.fill_in("13:00", "Positions", 1, until="15:00")
    desk.press("What if?")
    for at in ("14:00", "13:00"):
        window(page, at).click()
    theirs = {"kind": "positions", **query_of(hours(0, 3)), "count": 4, "by": "Watch B"}
    desk.daemon.http.post("/api/v1/orders", json=theirs).raise_for_status()
    expect(page.locator(".preview")).to_contain_text("Out of date")
    expect(page.locator(".preview button")).to_have_text(["Try again", "Discard"])
    desk.press("Try again")
    page.get_by_label("Note").fill("sick leave")
    page.get_by_role("button", name="Order", exact=True).dblclick()
    expect(page.locator(".preview")).to_have_count(0)
    catch_up(page, desk.daemon)
    assert desk.orders()[1:] == [("positions", "13:00", "15:00", "sick leave")]


def the_worst_is_whole_and_in_sight(desk):
    page = desk.page
    for size in ({"width": 1024, "height": 768}, {"width": 1280, "height": 640}):
        page.set_viewport_size(size)
        for part in (".troubles .detail button", ".summary > .notice.alarm", ".loads tbody .risk"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.98)
    expect(page.locator(".troubles .detail")).to_contain_text("13:00: S1 is overloaded until 15:00")
    expect(page.locator(".reading")).to_have_class(re.compile("has-more"))


def a_refusal_is_plain_and_names_the_order(desk):
    message = desk.page.locator("#message")
    desk.fill_in("13:00", "Positions", 5000)
    desk.press("Order")
    expect(message).to_contain_text("The number of positions has to be a whole number from 1 to 999")
    desk.fill_in("13:00", "Pin", 2)
    desk.press("Order")
    expect(message).to_contain_text(
        re.compile("^From 13:00 to 14:00, .*order 2, 1 position from 13:00 to 15:00.✕")
    )


def a_double_click_withdraws_one_and_the_first_plan_is_no_revision(desk):
    page = desk.page
    expect(page.get_by_role("tab", name="Revised")).to_have_text("● Revised (2)")
    page.get_by_role("button", name="Withdraw", exact=True).last.dblclick(delay=150)
    catch_up(page, desk.daemon)
    assert desk.orders() == [("positions", "12:00", "15:00", None)]
    expect(page.get_by_role("tab", name="Revised")).to_have_text("Revised")


def a_lock_under_way_shows_its_briefing_and_keeps_its_reason(desk):
    page = desk.page
    for minute, count in ((5, 3), (15, 2)):
        desk.set_clock(minute)
        desk.fill_in("12:00" if minute == 5 else "12:05", "Pin", count)
        if minute == 15:
            page.locator(".standing li", has_text="locked").get_by_role("button").click()
            catch_up(page, desk.daemon)
        desk.press("What if?")
        desk.press("Lock this")
        desk.open("Briefing")
        expect(page.locator(".sheet h2")).to_contain_text(f"12:{minute:02} UTC")
        expect(page.locator(".sheet")).to_contain_text(
            re.compile(r"locked by the supervisor.*\d+ flights? to transfer")
        )
    window(page, "12:05").click()
    expect(page.locator(".reason")).to_contain_text("locked by the supervisor")
    expect(page.locator(".past-window")).to_contain_text("Past: it ended")
    press(page, "Back to the present")


def the_reader_keeps_the_place_and_the_print_has_its_times(desk):
    page, sheet = desk.page, desk.page.locator(".sheet")
    window(page, "12:05").click()
    page.locator(".sector-change dd").last.select_text()
    sheet.evaluate("(sheet) => (sheet.scrollTop = 60)")
    selected = page.evaluate("getSelection().toString()")
    desk.set_clock(61)
    expect(page.locator(".stamp")).to_contain_text(re.compile(r"As of 2024-06-01 13:01 UTC: plan \d+ of 1"))
    assert selected
    assert (page.evaluate("getSelection().toString()"), sheet.evaluate("(sheet) => sheet.scrollTop")) == (
        selected,
        60,
    )
    page.route("**/page/briefing*", lambda route: route.abort())
    window(page, "12:15").click()
    expect(sheet).to_contain_text("the briefing: the daemon cannot be reached")
    page.unroute("**/page/briefing*")
    page.route("**/page/status*", lambda route: route.abort())
    page.emulate_media(media="print")
    expect(page.locator("#banner .notice", has_text="may be out of date")).to_be_visible()
    page.unroute("**/page/status*")
    expect(page.locator(".sheet .notice")).to_have_count(0)
    expect(page.locator(".stamp")).to_be_visible()
    page.emulate_media(media="screen")


def the_keyboard_does_it_all(desk):
    page = desk.page
    window(page, "13:00").click()
    page.get_by_role("tab", name="Briefing").press("Home")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("tab", name="Day")).to_be_focused()
    page.keyboard.press("ArrowLeft")
    finder = page.get_by_label("Name a track or a conflict")
    expect(finder).to_be_visible()
    finder.press("ArrowDown")
    expect(page.locator(".map .named")).to_have_text(re.compile(r"H1N\d"))


def doubtful_forecasts_are_told_and_a_cancelled_one_is_not_stored(desk):
    page, banner, text = desk.page, desk.page.locator("#banner"), traffic_to_csv(TRAFFIC)
    held = []
    page.route("**/api/v1/forecasts*", held.append)
    desk.upload(text)
    press(page, "Cancel")
    expect(page.locator("#message")).to_contain_text("cancelled, and nothing was stored")
    page.unroute("**/api/v1/forecasts*")
    assert len(desk.daemon.get("forecasts")) == 1
    os.kill(desk.daemon.pid, signal.SIGSTOP)  # The file reaches its socket, and the answer has to wait.
    desk.upload(text)
    press(page, "Cancel")
    page.wait_for_timeout(600)
    os.kill(desk.daemon.pid, signal.SIGCONT)
    expect(page.locator("#message")).to_contain_text("already arrived, so forecast 2 is withdrawn")

    desk.upload(text[:-12])
    expect(banner).to_contain_text("Forecast 3 is damaged")
    expect(page.locator("#message .warning")).to_be_visible()
    desk.upload(traffic_to_csv(replace(TRAFFIC, time=TRAFFIC.time + DAY + HOUR)))
    expect(banner).to_contain_text("Forecast 4 is not about the coming hours: it covers 13:00 on 2024-06-02")
    press(page, "Withdraw forecast 4")
    press(page, "Keep it")
    desk.upload(text)
    expect(page.locator("#message .notice:not(.warning)")).to_contain_text("Forecast 5 stored")
    expect(banner).to_be_empty()
    press(page, "Forecasts")
    expect(page.locator("#forecasts-dialog tr:has(.doubt):not(.muted) th")).to_have_text(["4", "3"])
