from contextlib import closing

import pytest

from benchmarks.trials.scenes import SWISS_HOURS, Reference
from sectord.airspace.read import read_airspace
from sectord.scoring import score_schedule
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store.database import Database
from sectord.store.plans import schedule_of
from sectord.traffic.read import read_traffic
from sectord.windows import HOUR, windows_between
from sectord.workload.passages import find_demand
from tests.centres import quick_settings

pytestmark = pytest.mark.slow


def test_a_recorded_day_posted_once_rolls_into_a_sound_schedule(shared, tmp_path):
    reference, start = Reference(shared), SWISS_HOURS.start - HOUR
    traffic, airspace = read_traffic(reference.traffic("swiss")), read_airspace(reference.airspace("swiss"))
    settings = quick_settings(planner={"effort": 0.25}, service={"horizon_hours": 6})
    with closing(Database(f"sqlite:///{tmp_path}/swiss.db")) as database:
        centre = Centre(database, airspace, settings)
        accept_forecast(centre, traffic, start)
        for hour in range(18):
            run_cycle(centre, start + hour * HOUR + 1, roll)
        plans = centre.history(SWISS_HOURS)

    # Each was published once, and never changed.
    assert [plan.window for plan in plans] == windows_between(SWISS_HOURS.start, SWISS_HOURS.end, 60)
    demand = find_demand(traffic, airspace, settings.workload)
    windows = score_schedule(demand, airspace, schedule_of(plans), settings).windows
    assert not any(window.faults or window.overloaded for window in windows)
    assert max(window.imbalance for window in windows) <= settings.limits.published_imbalance
    assert sum(len(window.sectors) for window in windows) <= 68
