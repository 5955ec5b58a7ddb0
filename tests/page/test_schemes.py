"""The page of a daemon with a centre's file."""

import pytest
from playwright.sync_api import expect

from benchmarks.trials.rig import RunningDaemon, query_of, wait_for
from sectord.traffic.write import entry_list_to_csv
from sectord.windows import MINUTE, format_time
from tests.browser import MARKUP, window
from tests.builders import NOON
from tests.centres import hours
from tests.deploy.files import dashboard_queries, needs_a_centres_file, needs_an_episode
from tests.deploy.prometheus import scraping, values
from tests.schemes import CENTRE, Files, rows_of

pytestmark = pytest.mark.slow


def test_the_page_speaks_the_centres_words_and_lowers_capacity(page, tmp_path):
    files = Files(tmp_path, CENTRE.replace("2A =", f'"{MARKUP}" =') + '[positions]\n"00:00" = 1\n"12:40" = 3')
    arguments = ["serve", *files.flags, "--window", "20", "--database", f"sqlite:///{tmp_path}/centre.db"]
    arguments += ["--start-at", format_time(NOON + 5 * MINUTE)]
    rows = rows_of(0, 20, A1=6, C1=6) + rows_of(20, 180, A1=4, C1=2)
    with (
        RunningDaemon(arguments, tmp_path, forked=True, service__horizon_hours=2) as daemon,
        scraping(daemon, tmp_path / "prometheus") as prometheus,
    ):
        sent = daemon.http.post(
            "/api/v1/forecasts", params=query_of(hours(0, 3)), content=entry_list_to_csv(rows)
        )
        daemon.wait_until_planned(sent)
        page.goto(daemon.url)
        expect(page.locator("#glance")).to_contain_text("1A, 1 sector open")
        expect(page.locator(".loads")).to_contain_text("Entries per 20 min / capacity")
        expect(page.locator(".loads .alarm")).to_have_text("▲ 12/10")
        expect(page.locator(".episode-link")).to_contain_text("12 entries in 20 min against 10")

        window(page, "13:00").click()
        page.get_by_role("radio", name="Capacity").check()
        page.get_by_label("Percent").fill("20")
        page.get_by_role("combobox", name="Place").select_option("C")
        page.get_by_role("button", name="Order", exact=True).click()
        expect(page.locator(".standing")).to_contain_text("Capacity of C at 20")
        expect(page.locator("#glance")).to_contain_text(f"1A → {MARKUP}")
        page.close()

        wait_for(lambda: values(prometheus, 'ALERTS{alertname="SectordHotspotAhead"}'), "the alert", 120)
        panels = [values(prometheus, query) for query in dashboard_queries() if needs_a_centres_file(query)]
        assert panels == [[2], [2]]
        worst = [values(prometheus, query) for query in dashboard_queries() if needs_an_episode(query)]
        assert worst == [[1.2], [1000 * NOON], [1000 * (NOON + 20 * MINUTE)]]


def test_blocks_are_picked_on_the_map_and_shown_while_the_order_holds(page, tmp_path):
    arguments = [
        "serve",
        *Files(tmp_path).flags,
        "--window",
        "20",
        "--database",
        f"sqlite:///{tmp_path}/centre.db",
    ]
    arguments += ["--start-at", format_time(NOON + 5 * MINUTE)]
    with RunningDaemon(arguments, tmp_path, forked=True, service__horizon_hours=2) as daemon:
        daemon.wait_until_planned(daemon.post(entry_list_to_csv(rows_of(0, 180, A1=4)).encode(), hours(0, 3)))
        page.goto(daemon.url)
        window(page, "13:00").click()
        page.get_by_role("radio", name="Capacity").check()
        page.get_by_role("combobox", name="Place").select_option(label="Pick blocks")
        page.get_by_role("button", name="Order", exact=True).click()
        expect(page.locator("#message")).to_contain_text("Pick at least one block")
        page.locator(".marking .block").first.click()
        expect(page.get_by_role("checkbox", name="A1")).to_be_checked()
        page.get_by_role("checkbox", name="C1").check()
        expect(page.locator(".marking .marked")).to_have_count(2)
        page.get_by_role("button", name="Order", exact=True).click()
        expect(page.locator(".standing")).to_contain_text("Capacity of A1, C1 at 80")
        expect(page.locator(".map .lowered")).to_have_count(2)
        assert [order["blocks"] for order in daemon.get("orders")] == [["A1", "C1"]]
        window(page, "13:20").click()
        expect(page.locator(".map .lowered, .marking")).to_have_count(0)
        page.close()
