"""Each trial in short, on real processes. What they say of speed is left to the benchmarks."""

from dataclasses import replace
from functools import partial

import pytest

from benchmarks.trials import calm, kills, outage, response, takeover, week
from benchmarks.trials.chaos import __main__ as chaos
from benchmarks.trials.chaos.faults import faults_for
from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import wait_for
from benchmarks.trials.scenes import MORNING, Reference, small_traffic, start_small
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.windows import HOUR, Window, format_time
from tests.builders import NOON, box, configuration_of, hour

pytestmark = pytest.mark.slow

COMING = Window(MORNING, MORNING + 4 * HOUR)


@pytest.fixture
def standing_clock(tmp_path):
    """A fast clock would run away from a slow machine."""
    Controls(tmp_path).set_clock(MORNING)


def test_kills_lose_no_forecast_and_leave_no_partial_configuration(tmp_path, database_url):
    figures = kills.run(tmp_path, database_url, kills=3)
    assert figures["acknowledged"] > 0 < figures["revisions"]
    assert [figures[key] for key in ("lost", "half_stored", "unsound_schedules", "unsound_revisions")] == [
        0
    ] * 4


def test_each_fault_once_breaks_no_promise(tmp_path, database_url, database_kind):
    has_file = database_kind == "sqlite"  # so that both kinds of planning have their turn
    figures = chaos.run(tmp_path, database_url, len(faults_for(has_file)) + 1, 0, has_file)
    assert min(figures[key] for key in ("forecasts", "orders", "overdue_said")) > 0
    assert set(figures["broken"].values()) == {0}, figures


def test_a_standby_takes_over_from_a_stopped_and_from_a_killed_daemon(tmp_path, postgresql):
    figures = takeover.run(partial(start_small, tmp_path, postgresql, service__lease_seconds=2), rounds=1)
    assert figures["one_publisher_at_a_time"]


@pytest.mark.parametrize("hang", [False, True])
def test_the_daemon_rides_out_an_outage(tmp_path, postgresql, hang):
    figures = outage.cut_off(tmp_path, postgresql, seconds=1, forked=True, hang=hang)
    assert [list(figures["answers"][route]) for route in ("write", "readyz", "healthz")] == [
        [503],
        [503],
        [200],
    ]
    assert figures["untouched"]


def test_the_daemon_rides_out_a_full_disk(tmp_path, sqlite):
    figures = outage.fill_disk(tmp_path, sqlite, seconds=1, forked=True)
    assert [list(statuses) for statuses in figures["answers"].values()] == [[503], [503], [200], [200]]
    assert figures["untouched"]


@pytest.mark.usefixtures("standing_clock")
@pytest.mark.parametrize(("error_minutes", "must_be_none"), [(0, "changes"), (20, "within_freeze")])
def test_a_replay_is_calm(tmp_path, sqlite, error_minutes, must_be_none):
    with start_small(tmp_path, sqlite) as daemon:
        figures = calm.run(daemon, small_traffic(COMING, every=1), COMING, error_minutes)
    assert figures["forecasts"] == 16
    assert figures[must_be_none] == 0


def test_a_change_within_the_freeze_time_would_be_counted():
    whole, halves = configuration_of(A=box()), configuration_of(W=box(east=2), E=box(west=2))
    schedules = [Schedule((c, replace(c, window=hour(1)))) for c in (whole, halves)]
    revisions = [{"id": number, "published": format_time(NOON - 600)} for number in (0, 1)]
    figures = calm.count_changes(revisions, lambda revision: schedule_to_geojson(schedules[revision]))
    assert (figures["changes"], figures["within_freeze"]) == (2, 1)


def test_an_overload_is_planned_away_while_twenty_clients_read(tmp_path, sqlite):
    window, figures = Window(MORNING + HOUR / 2, MORNING + 1.5 * HOUR), {}
    with start_small(tmp_path, sqlite) as daemon:
        daemon.wait_until_planned(daemon.post(small_traffic(COMING), COMING))
        surge = response.with_surge(small_traffic(COMING, every=1), window)
        read = response.read_during(daemon, lambda: figures.update(response.overload(daemon, surge, window)))
    assert figures["sectors"][1] > figures["sectors"][0]
    assert figures["peak_load"] <= 0.7
    assert (read["answers"] >= 20, read["errors"]) == (True, 0)


def test_the_european_day_is_stored(shared, tmp_path, database_url):
    assert response.post_europe(Reference(shared), tmp_path, database_url, forked=True)["flights"] >= 9557


@pytest.mark.usefixtures("standing_clock")
def test_days_on_end_leave_the_database_and_the_metrics_level(tmp_path, sqlite):
    settings = {"service__retention_days": 0.1, "limits__max_sectors": 2}
    # The speed still sets how often the daemon prunes.
    with start_small(tmp_path, sqlite, speed=40_000, **settings) as daemon:
        first, last = week.run(daemon, sqlite, days=2)
        # Of the 25 that were posted, only the last eight or so say anything of the hours that are kept.
        wait_for(lambda: len(daemon.get("forecasts")) <= 10, "old forecasts to go", 60)
        assert 1 not in [revision["id"] for revision in daemon.revisions()]
    assert last["most_series"] <= 1.5 * first["most_series"]
