"""From an episode to a decision, and on to the day's review: in Chromium, on a real daemon."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.trials.rig import RunningDaemon
from sectord.traffic.write import entry_list_to_csv
from sectord.windows import MINUTE, format_time
from tests.browser import MARKUP, press
from tests.builders import NOON
from tests.centres import hours
from tests.schemes import CENTRE, Files, rows_of

pytestmark = pytest.mark.slow


def test_an_episode_is_weighed_tried_decided_and_reviewed(page, run, tmp_path):
    files, database = Files(tmp_path, f'{CENTRE}[positions]\n"00:00" = 1'), f"sqlite:///{tmp_path}/centre.db"
    arguments = ["serve", *files.flags, "--window", 20, "--database", database]
    arguments += ["--start-at", format_time(NOON + 5 * MINUTE)]
    (_, *first), *others = rows_of(80, 140, A1=6, C1=6)
    rows = [*rows_of(0, 20, A1=11), (MARKUP, *first), *others]
    with RunningDaemon(arguments, tmp_path, forked=True, service__horizon_hours=3) as daemon:
        daemon.wait_until_planned(daemon.post(entry_list_to_csv(rows).encode(), hours(0, 4)))
        page.goto(daemon.url)
        stored = daemon.http.get("/api/v1/traffic").text
        choose_the_worst(page)
        try_a_rate_and_record_it(page)
        mark_a_flight(page)
        assert daemon.http.get("/api/v1/traffic").text == stored
        assert "ALL from 13:20 to 14:20: 36 entries" in run("status", "--url", daemon.url).stdout
        assert "regulate ALL at 30 an hour" in run("order", "log", "--url", daemon.url).stdout
        period = "--from", format_time(NOON), "--to", format_time(hours(0, 3).end)
        assert run("review", "--database", database, *period, "--out", tmp_path / "review").exit_code == 0
        read_the_review(page, tmp_path / "review" / "report.html")
        page.goto(daemon.url)
        staff_one_more_position(page)
        assert [(each["kind"], each["count"]) for each in daemon.get("orders")] == [("positions", 2)]
        page.close()


def read_the_review(page, report):
    page.goto(report.as_uri())
    expect(page.locator("#report > .notice").first).to_contain_text("The daemon's records end at")
    expect(page.locator(".table-card", has_text="Decisions").locator("td").last).to_have_text(MARKUP)
    page.get_by_role("tab", name="Episodes (2)").click()
    page.locator(".episodes tbody tr").first.click()
    expect(page.locator(".flights tbody th", has_text=MARKUP)).to_have_count(1)
    expect(page.locator("img")).to_have_count(0)


def choose_the_worst(page):
    page.get_by_role("tab", name="Episodes (2)").click()
    expect(page.locator(".episodes tbody tr")).to_have_text(
        [
            re.compile("ALL13:20.14:2036 entries in 60 min against 30▲ Beyond"),
            re.compile("ALL12:00.12:20.*Within"),
        ]
    )
    page.locator(".episodes tbody tr").first.click()
    expect(page.locator(".remedies strong")).to_have_text(
        ["Open 2A from 13:20 to 14:20", re.compile(r"ALL at \d+ an hour"), re.compile(r"Hold \d flights")]
    )
    expect(page.locator(".flights tbody tr")).to_have_count(36)


def try_a_rate_and_record_it(page):
    page.get_by_label("Regulate from").select_option(label="13:20")
    page.get_by_label("Regulate until").select_option(label="14:20")
    page.get_by_label("Rate").fill("0")
    expect(page.get_by_role("button", name="Record")).to_be_disabled()
    page.get_by_label("Rate").fill("30")
    # Two flights come every 200 s, and a slot every 120 s.
    minutes = sum(-((200 * (n // 2) - 120 * n) // 60) for n in range(36))
    expect(page.locator(".trial")).to_contain_text(f"an estimated {minutes} min")
    before, after = (page.locator(".hours tr", has_text=title).locator("td") for title in ("before", "after"))
    expect(before).to_contain_text(["△ 36"])
    expect(after).to_contain_text(["30"])
    expect(page.locator(".hours tr", has_text="after")).not_to_contain_text("△")
    page.get_by_label("Decision: reason").fill(MARKUP)
    page.get_by_role("button", name="Record").dblclick()
    expect(page.locator(".decided")).to_have_text([re.compile(f"at 30 an hour.*{re.escape(MARKUP)}")])
    press(page, "Order log")
    expect(page.locator("#log-dialog tbody td").nth(5)).to_have_text(MARKUP)
    press(page, "Close")


def mark_a_flight(page):
    page.locator(".flights tbody tr", has_text=MARKUP).click()
    expect(page.locator(".map .marked-flight:not(.chosen)")).to_have_count(36)
    expect(page.locator(".map .named")).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def staff_one_more_position(page):
    page.get_by_role("tab", name="Episodes").click()
    page.locator(".episodes tbody tr").first.click()
    press(page, "Show it as a what-if")
    expect(page.locator(".preview")).to_contain_text(re.compile("2 positions, 13:20.14:20.*Excess7 → 1"))
    press(page, "Order")
    expect(page.get_by_role("tab", name="Episodes (1)")).to_be_visible()
