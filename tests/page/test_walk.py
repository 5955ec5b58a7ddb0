"""Two supervisors use the page's controls at random, in Chromium, on a real daemon."""

import random
import re

import pytest
from playwright.sync_api import expect

from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import RunningDaemon
from sectord.traffic.write import entry_list_to_csv
from sectord.windows import MINUTE, format_time
from tests.browser import catch_up
from tests.builders import NOON
from tests.centres import hours
from tests.schemes import CENTRE, Files, rows_of

pytestmark = pytest.mark.slow

STEPS, NOW = 24, NOON + 5 * MINUTE
_RED_MARKS = """() => ({
    windows: [...document.querySelectorAll('.timeline .over')].map((each) => each.ariaLabel.slice(0, 5)),
    chosen: document.querySelector('.summary h2').textContent.match(/\\d\\d:\\d\\d/)[0],
    sectors: [...document.querySelectorAll(':is(.loads, .profiles) tbody tr:has(.alarm) th')]
        .map((each) => each.textContent),
    lines: [...document.querySelectorAll('.troubles button.alarm')].map((each) => each.textContent),
})"""


def in_words(order):
    """An order of the API, as the page would show it."""
    count = order["count"] or 0
    plural = "s" * (count > 1)
    what = {
        "pin": f"{count} sector{plural} pinned",
        "positions": f"{count} position{plural}",
        "lock": f"{order.get('configuration')} locked",
        "capacity": f"Capacity of all sectors at {100 * order.get('share', 0):.0f}\N{NARROW NO-BREAK SPACE}%",
    }
    return f"{what[order['kind']]}, {order['from'][11:16]}\N{EN DASH}{order['to'][11:16]}"


class Walk:
    def __init__(self, daemon, seed):
        self.daemon, self.random = daemon, random.Random(seed)
        self.standing, self.done = {}, set()

    def step(self, page):
        windows, tabs = page.locator(".timeline .window:not(.past)"), page.get_by_role("tab")
        windows.nth(self.random.randrange(windows.count())).click()
        tabs.nth(self.random.randrange(tabs.count())).click()
        if page.locator(".preview").count():
            self.end_the_what_if(page)
        elif page.locator(".standing li").count() and self.random.random() < 0.5:
            self.withdraw(page)
        elif (shown := self.fill_in(page)) and self.random.random() < 0.5:
            self.order(page, "Order", [shown])
        else:
            self.order(page, "What if?", [])
            assert page.locator(".preview .tried").all_text_contents() in ([], [f"What-if: {shown}"])

    def fill_in(self, page):
        """Returns the order that the form then shows."""
        kind, count = self.random.choice(["pin", "positions", "lock", "capacity"]), self.random.randint(1, 3)
        page.get_by_role("radio", name=kind).check()
        if kind in ("pin", "positions"):
            page.get_by_label("How many").fill(str(count))
        if kind == "lock":
            page.get_by_label("Configuration", exact=True).select_option(index=self.random.choice([0, count]))
        until = page.get_by_label("until", exact=True)
        until.select_option(index=self.random.randrange(min(3, until.locator("option").count())))
        start, end, name = page.locator(".terms").evaluate(
            "(terms) => [terms.querySelector('label:has([name=until]) span').textContent,"
            " ...['until', 'configuration'].map((key) => terms.querySelector(`[name=${key}] :checked`).text)]"
        )
        period = {"from": f"{'':11}{start}", "to": f"{'':11}{end}"}
        return in_words({"kind": kind, "count": count, "share": 0.8, "configuration": name[:2], **period})

    def end_the_what_if(self, page):
        labels = page.locator(".preview button").all_text_contents()
        untried = [each for each in labels[:-1] if (f"what-if: {each}", True) not in self.done]
        label = self.random.choice(untried or labels)
        where = {"Order": ".preview .tried", "Lock this": ".locks"}.get(label)
        shown = page.locator(where).text_content().partition(": ")[2].split("; ") if where else []
        self.order(page, label, shown, "what-if: ")

    def order(self, page, label, shown, kind=""):
        """Either just what is shown is ordered, or the page says why nothing is."""
        known = {each["id"] for each in self.daemon.get("order-log")}
        page.get_by_role("button", name=label, exact=True).dblclick()
        expect(page.locator("fieldset.orders")).to_be_enabled()
        expect(page.locator("fieldset[disabled]")).to_have_count(0)
        log = self.daemon.get("order-log")[::-1]
        new = {each["id"]: in_words(each) for each in log if each["id"] not in known}
        assert [*new.values()] == shown or (not new and page.locator("#message .warning").count())
        replaced = {each["id"] for each in log if each["replaced_by"] in new}
        self.standing = {key: words for key, words in (self.standing | new).items() if key not in replaced}
        self.done.add((kind + label, bool(new)))

    def withdraw(self, page):
        row = page.locator(".standing li").first
        shown, key = row.locator("span").first.text_content(), int(row.get_attribute("data-key"))
        row.get_by_role("button").dblclick()
        expect(page.locator("fieldset[disabled]")).to_have_count(0)
        if not page.locator("#message .warning").count():
            assert self.standing.pop(key) == shown
            self.done.add(("Withdraw", True))

    def check(self, page):
        assert {each["id"]: in_words(each) for each in self.daemon.get("orders")} == self.standing
        marks = page.evaluate(_RED_MARKS)
        told = [
            (found["sector"], found["start"], found["end"])
            for line in marks["lines"]
            for found in [
                re.search(r"(?P<start>\S+): (?P<sector>\w+) is overloaded until (?P<end>.{5})", line)
                or re.search(r"(?P<sector>\w+) has \d+ entries from (?P<start>.{5}) to (?P<end>.{5})", line)
            ]
            if found
        ]
        page.get_by_role("tab", name="Episodes").click()
        for row in page.locator(".episodes tbody tr").all_text_contents():
            told.append(re.match(r"(\D+)(.{5}).(.{5})", row).groups())
        for start in marks["windows"]:
            assert any(first <= start < last for _, first, last in told), marks
        for sector in marks["sectors"]:
            assert any(name == sector and first <= marks["chosen"] < last for name, first, last in told), (
                marks
            )
        self.done.add(("red", bool(marks["sectors"])))


def test_the_orders_that_stand_are_those_that_were_on_show_and_each_red_mark_has_its_line(browser, tmp_path):
    Controls(tmp_path).set_clock(NOW)
    files = Files(
        tmp_path, CENTRE.replace("minutes = 60", "minutes = 20").replace("minutes = 30", "minutes = 20")
    )
    arguments = ["serve", *files.flags, "--window", 20, "--database", f"sqlite:///{tmp_path}/centre.db"]
    rows = rows_of(0, 60, A1=4, B1=2, C1=3) + rows_of(60, 180, A1=6, B1=6, C1=9)
    with RunningDaemon(
        [*arguments, "--start-at", format_time(NOW)], tmp_path, forked=True, service__horizon_hours=1.5
    ) as daemon:
        daemon.wait_until_planned(daemon.post(entry_list_to_csv(rows).encode(), hours(0, 3)))
        walk, pages, errors = Walk(daemon, seed=1), [browser.new_page(), browser.new_page()], []
        for page in pages:
            page.on("pageerror", errors.append)
            page.goto(daemon.url)
            expect(page.locator(".loads")).to_be_visible()
        for _ in range(STEPS):
            page = walk.random.choice(pages)
            catch_up(page, daemon)
            walk.step(page)
            catch_up(page, daemon)
            walk.check(page)
        for page in pages:
            page.close()
    assert errors == []
    wanted = {"Order", "what-if: Order", "what-if: Lock this", "Withdraw", "red"}
    assert wanted <= {what for what, happened in walk.done if happened}
