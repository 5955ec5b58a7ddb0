from dataclasses import replace

import pytest

from sectord.store.plans import WindowPlan
from sectord.windows import MINUTE
from sectord.workload.score import score_window
from sectord_sim.daemon import Statement
from sectord_sim.hindsight import ChanceBand, as_planned, check_chances, count_revisions
from tests.builders import box, busy_traffic, configuration_of, hour
from tests.simulation.days import day_of

DAY = day_of(busy_traffic((40, 40)))
WHOLE = configuration_of(hour(1), A=box())
STACKED = configuration_of(hour(1), A=box(upper=315), B=box(lower=315))


def said(minutes_before, configuration, chance=None):
    score = score_window(DAY.demand, DAY.airspace, configuration, DAY.settings)
    sectors = {name: replace(sector, overload_chance=chance) for name, sector in score.sectors.items()}
    plan = WindowPlan(configuration, replace(score, sectors=sectors), "full")
    return Statement(configuration.window.start - minutes_before * MINUTE, plan)


def test_only_changes_in_the_last_two_hours_count_as_revisions():
    other = replace(STACKED, window=hour(0))
    statements = [
        said(180, WHOLE),
        said(150, STACKED),
        said(120, WHOLE),
        said(60, other),
        said(90, WHOLE),
        said(30, STACKED),
        said(-10, WHOLE),
    ]
    assert +count_revisions(statements) == {hour(1): 2}


def test_the_plan_that_counts_is_the_last_before_the_freeze():
    statements = [said(60, STACKED, 0.1), said(30, STACKED, 0.2), said(15, STACKED, 0.3)]
    assert as_planned(STACKED, statements, DAY).sectors["A"].overload_chance == 0.2
    assert as_planned(WHOLE, statements, DAY) is None


def test_chances_are_set_against_the_real_load_of_the_sectors_they_were_stated_for():
    # The real traffic overloads the whole airspace, and neither of its halves.
    statements = [
        said(90, WHOLE, 0.08),
        said(60, STACKED, 0.05),
        said(30, STACKED, 0.0),
        said(-5, WHOLE, 0.9),
    ]
    assert check_chances(statements, DAY) == [
        ChanceBand(0, 0.01, 2, 0, 0),
        ChanceBand(0.03, 0.1, 3, pytest.approx(0.06), pytest.approx(1 / 3)),
    ]
