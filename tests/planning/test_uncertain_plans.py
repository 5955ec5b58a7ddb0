"""The planner on a forecast."""

import numpy as np
import pytest

from sectord.airspace.schedule import Schedule
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.planner import plan_windows
from sectord.settings import Settings
from sectord.windows import HOUR
from tests.builders import (
    NOON,
    airspace_of,
    box,
    busy_traffic,
    configuration_of,
    eastbound,
    hour,
    northbound,
    traffic_of,
)

SETTINGS = Settings(planner={"effort": 0.1}, uncertainty={"overload_chance": 0.2})


def steady(per_hour):
    """A crossing is 75 s of work, so 31 an hour are a load of 64.6 %. None can meet another."""
    return traffic_of(
        *(
            northbound(f"F{n}", n * HOUR / per_hour, 0.1 + n % 20 * 0.2, 220 + n % 3 * 70)
            for n in range(3 * per_hour)
        )
    )


def plan(traffic, issued, **known):
    uncertainty = None if issued is None else Uncertainty(SETTINGS.uncertainty, np.full(len(traffic), issued))
    return plan_windows(traffic, airspace_of(), [hour(1)], SETTINGS, uncertainty=uncertainty, **known)


def test_a_sector_that_is_nearly_full_on_a_forecast_is_split():
    (certain,), (forecast,) = (plan(steady(31), issued).score.windows for issued in (None, NOON - 3 * HOUR))
    assert [sector.overload_chance for sector in certain.sectors.values()] == [None]
    assert len(forecast.sectors) == 2
    assert all(sector.overload_chance < 0.01 for sector in forecast.sectors.values())


def test_a_sector_that_was_opened_for_the_margin_closes_once_the_forecast_is_good():
    published = Schedule((configuration_of(hour(1), W=box(east=2), E=box(west=2)),))
    far, near = (
        plan(steady(30), issued, published=published) for issued in (NOON - 3 * HOUR, NOON + 2 * HOUR)
    )
    assert far.schedule.configurations[0].sectors == published.configurations[0].sectors
    assert len(near.schedule.configurations[0].sectors) == 1


def test_a_published_sector_stays_open_if_the_other_would_be_all_but_full():
    published = Schedule((configuration_of(hour(1), W=box(east=2), E=box(west=2)),))
    afresh, again = (plan(steady(33), None, published=each).schedule for each in (Schedule(), published))
    assert [len(each.configurations[0].sectors) for each in (afresh, again)] == [1, 2]


def test_a_draft_gives_way_to_share_its_sectors_with_a_new_window():
    """The draft's north and south carry its own traffic, but all of the next hour's flies in the north."""
    flights = [eastbound(f"A{n}", HOUR + 85 * n, 0.6 - n % 4 * 0.4, 220 + n % 8 * 20) for n in range(36)]
    flights += [eastbound(f"B{n}", 2 * HOUR + 85 * n, 0.6 - n % 2 * 0.4, 220 + n % 8 * 20) for n in range(36)]
    published = Schedule((configuration_of(hour(1), N=box(south=0), S=box(north=0)),))
    settings = Settings(planner={"effort": 0.3}, weights={"revised_hour": 100})

    def shapes(drafts):
        windows = [hour(1), hour(2)]
        planned = plan_windows(
            traffic_of(*flights), airspace_of(), windows, settings, published=published, drafts=drafts
        )
        return planned.score.steadiness.shapes

    assert (shapes([]), shapes([hour(1)])) == (4, 2)


def test_published_loads_do_not_count_on_the_forecasts_coincidences():
    # Each pair is in trail on the forecast. Errors of a quarter of an hour part nearly all of them.
    traffic = traffic_of(*(northbound(f"F{n}", HOUR + 600, 0.2 + n // 2 * 0.3) for n in range(24)))
    (certain,), (forecast,) = (plan(traffic, issued).score.windows for issued in (None, NOON - 3 * HOUR))
    assert certain.conflicts == 12
    assert forecast.conflicts <= 2
    assert sum(sector.conflict for sector in forecast.sectors.values()) == pytest.approx(
        60 * forecast.conflicts, abs=30
    )


def test_each_flight_keeps_its_time_of_issue_when_those_far_from_the_window_are_left_out():
    traffic = traffic_of(eastbound("early", -9 * HOUR), *busy_traffic((25,)))
    settings = Settings(planner={"effort": 0.02})
    issued = np.array([NOON - 12 * HOUR, *[NOON + 2 * HOUR] * 25])
    plan = plan_windows(
        traffic, airspace_of(), [hour()], settings, uncertainty=Uncertainty(settings.uncertainty, issued)
    )
    assert [sector.overload_chance for sector in plan.score.windows[0].sectors.values()] == [0]
