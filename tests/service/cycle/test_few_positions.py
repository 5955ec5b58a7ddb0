"""Where an overload cannot be avoided, a revised plan is as good as one that is made afresh."""

import numpy as np
import pytest

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule
from sectord.api import read_airspace
from sectord.planning.planner import plan_windows
from sectord.service.cycle.problem import CycleProblem, Inputs, Slot
from sectord.service.cycle.rolling import roll
from sectord.store.plans import WindowPlan
from sectord.traffic.read import load_traffic
from sectord.windows import HOUR, parse_time, windows_between
from tests.centres import quick_settings

pytestmark = pytest.mark.slow


def test_three_positions_at_the_swiss_peak_do_as_well_as_three_pinned_sectors(shared):
    settings, ten = quick_settings(planner={"effort": 1}), parse_time("2018-08-01T10:00Z")
    airspace = read_airspace(shared / "airspaces" / "swiss.geojson", settings)
    day = load_traffic([shared / "data" / "swiss-2018-08-01.csv.gz"], settings.input).traffic
    traffic, windows = day.during(ten, ten + 3 * HOUR), windows_between(ten, ten + 3 * HOUR, 60)
    first = plan_windows(traffic, airspace, windows, quick_settings(planner={"effort": 0.1}))
    slots = tuple(
        Slot(
            score.window, "full", Order(positions), WindowPlan(old, score, "full"), False, Inputs("", "", "")
        )
        for old, score, positions in zip(first.schedule, first.score.windows, (None, 3, None), strict=True)
    )
    revised = roll(CycleProblem(airspace, settings, traffic, np.zeros(len(traffic)), Schedule(), slots))[
        1
    ].score
    pinned = plan_windows(traffic, airspace, windows[1:2], settings, orders={windows[1]: Order(pinned=3)})
    assert revised.peak_load <= pinned.score.windows[0].peak_load + 0.02
    assert revised.narrow <= pinned.score.windows[0].narrow
