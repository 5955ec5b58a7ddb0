"""Real daemons that hang, or whose wall clock is set."""

import subprocess
import time
from email.utils import parsedate_to_datetime

import pytest
from sqlalchemy import update

from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import wait_for
from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.files import write_atomically
from sectord.service.centre import Centre
from sectord.store.tables import lease
from sectord.traffic.write import traffic_to_csv
from sectord.windows import DAY, HOUR, Window
from tests.programs import find_program

pytestmark = pytest.mark.slow

COMING = Window(MORNING - HOUR, MORNING + 4 * HOUR)
TOMORROW = Window(MORNING + DAY, MORNING + DAY + HOUR)
"""A cycle deals with this without waiting for the solver to start."""


def test_a_daemon_whose_cycle_is_stuck_says_so_and_leaves_the_lease_to_the_standby(tmp_path, postgresql):
    (other := tmp_path / "standby").mkdir()
    with (
        start_small(tmp_path, postgresql, service__deadline_seconds=0.5, service__lease_seconds=3) as first,
        Controls(tmp_path).stalled(),
    ):
        receipt = first.post(small_traffic(COMING), COMING)
        wait_for(lambda: first.alarms()[:2] == ["no_planner", "cycle_overdue"], "the alarms", 60)
        assert first.http.get("/readyz").status_code == 503
        with start_small(other, postgresql) as standby:
            standby.wait_until_planned(receipt)


def test_the_cycle_and_the_inbox_survive_a_step_of_the_wall_clock_either_way(tmp_path, sqlite, monkeypatch):
    def is_off_by(seconds):
        date = parsedate_to_datetime(daemon.http.get("/healthz").headers["date"])
        return abs(date.timestamp() - time.time() - seconds) < HOUR / 2

    def set_clock_and_plan(seconds, number):
        write_atomically(offset, seconds)
        wait_for(lambda: is_off_by(int(seconds)), "the step", 60)
        write_atomically(inbox / "day.csv", traffic_to_csv(small_traffic(TOMORROW, every=number)))
        wait_for(lambda: len(daemon.get("forecasts")) == number, "the inbox", 120)
        daemon.wait_until_idle()

    offset, inbox = tmp_path / "offset", tmp_path / "inbox"
    library = subprocess.check_output(
        [find_program("faketime"), "-m", "now", "printenv", "LD_PRELOAD"], text=True
    )
    offset.write_text("+0")
    faked = {
        "LD_PRELOAD": library.strip(),
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_CACHE_DURATION": "1",
    }
    for name, value in (faked | {"FAKETIME_DONT_FAKE_MONOTONIC": "1"}).items():
        monkeypatch.setenv(name, value)
    settings = {"service__inbox": inbox, "service__inbox_settle_seconds": 0}
    with start_small(tmp_path, sqlite, forked=False, **settings) as daemon:
        set_clock_and_plan("+0", 1)
        set_clock_and_plan("-3600", 2)
        set_clock_and_plan(f"+{10 * 365 * DAY:.0f}", 3)


def test_a_lease_from_before_the_clock_was_set_back_does_not_last_that_much_longer(centre):
    centre.take_lease()
    with centre.database.writing() as connection:
        connection.execute(
            update(lease).values(renewed=lease.c.renewed + HOUR, expires=lease.c.expires + HOUR)
        )
    assert Centre(centre.database, centre.airspace, centre.settings).take_lease()
