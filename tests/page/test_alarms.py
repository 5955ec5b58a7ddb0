"""Each fault is told by the page, by `sectord status` and by an alert of a real Prometheus.

How soon an alert fires once it is pending is shown by `tests/deploy/alert_cases.yml`.
"""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import RunningDaemon, wait_for
from benchmarks.trials.scenes import renamed
from sectord.windows import DAY, HOUR, MINUTE, format_time
from tests.browser import press
from tests.builders import NOON, airspace_of, write_airspace
from tests.centres import hours
from tests.deploy.prometheus import scraping, values
from tests.planners import traffic_for

pytestmark = pytest.mark.slow

NOW = NOON + 5 * MINUTE
TRAFFIC = traffic_for(2, 2, 1)


@pytest.fixture
def controls(tmp_path):
    controls = Controls(tmp_path)
    controls.set_clock(NOW)
    return controls


@pytest.fixture
def daemon(tmp_path, controls, page):
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    arguments = ["serve", "--airspace", airspace, "--database", f"sqlite:///{tmp_path}/centre.db"]
    settings = {"planner__effort": 0.02, "service__horizon_hours": 2, "service__deadline_seconds": 5}
    with RunningDaemon(
        [*arguments, "--start-at", format_time(NOW)], tmp_path, forked=True, **settings
    ) as daemon:
        daemon.wait_until_planned(daemon.post(TRAFFIC, hours(0, 3)))
        page.goto(daemon.url)
        yield daemon
        page.close()


def test_every_fault_is_told_in_all_three_places(daemon, controls, page, run, tmp_path):
    def expect_told(words, alert):
        expect(page.locator("#banner")).to_contain_text(words)
        expect(page.locator(".troubles")).to_contain_text(words)
        assert words in " ".join(run("status", "--url", daemon.url).stdout.split())
        wait_for(lambda: values(prometheus, f"ALERTS{{{alert}}}"), alert, 120)

    with scraping(daemon, tmp_path / "prometheus") as prometheus:
        expect(page.locator(".troubles")).to_contain_text("Nothing is wrong")
        daemon.post(traffic_for(2), hours(0, 3))
        expect_told("took away 48 of the 48 flights in the window from 13:00", 'kind="flights_lost"')
        press(page, "Withdraw forecast 2")
        press(page, "Withdraw it")
        expect(page.locator("#banner")).to_be_empty()

        daemon.post(TRAFFIC, issued=NOW + 2 * HOUR)
        expect_told("came at 12:05 but is issued at 14:05", 'kind="issued_ahead"')
        daemon.post(TRAFFIC)
        expect_told("outranks the newer forecast 4", 'kind="outranked"')
        press(page, "Acknowledge")
        expect(page.locator("#banner")).to_be_empty()
        assert run("forecast", "withdraw", 3, "--url", daemon.url).stdout == "Forecast 3 is withdrawn.\n"

        controls.set_clock(NOW + 61 * MINUTE)
        daemon.post(replace(TRAFFIC, time=TRAFFIC.time + DAY))
        expect_told("those that came since are about other times", 'alertname="SectordForecastStale"')

        daemon.wait_until_idle()
        with controls.stalled():
            daemon.post(traffic_for(2, 3, 3), hours(0, 3))
            expect(page.locator("#forecast")).to_contain_text("not planned yet")
            expect_told("has waited for over 5 s", 'alertname="SectordCycleOverdue"')


def test_a_fault_of_the_system_is_in_sight_above_two_overloads(daemon, controls, page):
    daemon.wait_until_planned(daemon.post(renamed(traffic_for(3), "-extra")))
    expect(page.locator(".troubles button", has_text="is overloaded")).to_have_count(2)
    with controls.stalled():
        daemon.post(traffic_for(3, 3, 1), hours(0, 3))
        expect(page.locator("#banner")).to_contain_text("No daemon is planning", timeout=60_000)
        first = page.locator(".troubles button").first
        expect(first).to_contain_text("No daemon is planning")
        expect(first).to_be_in_viewport(ratio=0.9)
    expect(page.locator("#banner")).to_be_empty()


def test_any_forecast_can_be_withdrawn_from_the_list(daemon, page, run):
    daemon.post(traffic_for(2, 1, 1), hours(0, 3))
    press(page, "Forecasts")
    expect(page.locator("#forecasts-dialog tbody tr").first).to_contain_text("96 flights, cancelled 24")
    press(page, "Withdraw forecast 2")
    press(page, "Withdraw it")
    expect(page.locator("#forecasts-dialog tbody tr").first).to_contain_text("Withdrawn")
    assert run("forecast", "acknowledge", 1, "--url", daemon.url).exit_code == 0
    listed = run("forecast", "list", "--url", daemon.url).stdout.splitlines()
    assert [line.rpartition(", ")[2] for line in listed] == ["WITHDRAWN", "acknowledged"]
    assert "no forecast 2 stands" in run("forecast", "withdraw", 2, "--url", daemon.url).stderr
