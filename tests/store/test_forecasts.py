import random
from contextlib import closing

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from sqlalchemy import Engine, event, func, select

from sectord.errors import InputError
from sectord.service.centre import Centre
from sectord.service.intake.forecasts import withdraw_forecast
from sectord.service.intake.ingest import accept_forecast
from sectord.settings import Settings
from sectord.store import tables
from sectord.store.database import Database
from sectord.store.inputs import count_changes
from sectord.store.revisions import Grounds
from sectord.store.traffic import find_coverage, find_flights, find_last_forecast
from sectord.windows import HOUR
from tests.builders import NOON, airspace_of, eastbound, traffic_of
from tests.centres import empty, hours

EVER = hours(-100, 100)


def post(centre, entries, issued=0, period=None, update=False):
    """`entries` are pairs of a callsign and the hour after noon at which it enters."""
    traffic = traffic_of(*(eastbound(name, hour * HOUR) for name, hour in entries))
    # A second earlier, because a flight's entry is only found to within rounding.
    period = period and hours(period[0] - 1 / HOUR, period[1] - 1 / HOUR)
    return accept_forecast(centre, traffic, NOON, NOON + issued, period, update)


def in_force(centre, after_forecast=None, after_change=0):
    with centre.database.reading() as connection:
        flights = find_flights(
            connection, EVER, after_forecast and Grounds(None, after_forecast, (), after_change)
        )
    return sorted((flight.name, round((flight.enters - NOON) / HOUR, 2)) for flight in flights)


def covered(centre):
    with centre.database.reading() as connection:
        periods = find_coverage(connection, EVER)
    return [(round((p.start - NOON) / HOUR, 2), round((p.end - NOON) / HOUR, 2)) for p in periods]


def count(centre, table):
    with centre.database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(table))


def test_a_track_comes_back_to_the_last_bit(centre):
    flight = eastbound("Ünï <b>", 0.123456789, 1 / 3)
    accept_forecast(centre, traffic_of(flight), NOON)
    (stored,) = centre.traffic(EVER)
    assert stored.id == flight.id
    for column in ("time", "latitude", "longitude", "altitude"):
        assert getattr(stored, column).tolist() == getattr(flight, column).tolist()


def test_a_flight_delayed_over_midnight_is_one_flight(centre):
    post(centre, [("A", 11.25)])
    post(centre, [("A", 13.5)], issued=1)
    assert in_force(centre) == [("A", 13.5)]


def test_the_same_callsign_on_the_next_day_is_another_flight(centre):
    post(centre, [("A", 1)])
    post(centre, [("A", 25)], issued=1)
    assert in_force(centre) == [("A", 1), ("A", 25)]


@pytest.mark.parametrize(("second", "flights"), [(3.75, 1), (3.76, 2)])
def test_tracks_are_one_flight_up_to_three_hours_apart(centre, second, flights):
    post(centre, [("A", 0)])  # Its track lasts three quarters of an hour.
    post(centre, [("A", second)], issued=1)
    assert len(in_force(centre)) == flights


def test_only_a_stated_period_cancels(centre):
    post(centre, [("A", 1), ("B", 2), ("C", 3), ("D", 5)])
    post(centre, [("A", 1), ("C", 3)], issued=1)
    assert len(in_force(centre)) == 4
    post(centre, [("A", 1)], issued=2, period=(0, 4), update=True)
    assert len(in_force(centre)) == 4
    post(centre, [("A", 1)], issued=3, period=(0, 4))
    assert in_force(centre) == [("A", 1), ("D", 5)]


def test_a_late_older_forecast_revives_nothing(centre):
    post(centre, [("A", 1), ("B", 2)], issued=10)
    post(centre, [("A", 1)], issued=20, period=(1, 3))
    receipt = post(centre, [("B", 0.5), ("C", 2), ("D", 4)], issued=0)
    assert in_force(centre) == [("A", 1), ("D", 4)]
    assert receipt.outdated == 2


def test_an_empty_forecast_says_that_its_period_is_quiet(centre):
    post(centre, [("A", 1), ("B", 5)])
    post(centre, [], issued=1, period=(0, 4))
    assert (in_force(centre), covered(centre)) == ([("B", 5)], [(0, 5)])


def test_what_a_forecast_covers(centre):
    post(centre, [("A", 1), ("B", 2)])
    post(centre, [("C", 5)], period=(4, 6))
    post(centre, [("D", 6)], period=(6, 7))
    post(centre, [("E", 9), ("F", 10)], update=True)
    assert covered(centre) == [(1, 2), (4, 7)]


def test_an_update_can_route_a_flight_round_the_airspace(centre):
    post(centre, [("A", 1)])
    accept_forecast(centre, traffic_of(eastbound("A", HOUR, latitude=5)), NOON + 1, update=True)
    assert in_force(centre) == []


def test_one_sent_twice_is_stored_once_and_a_repeated_track_too(centre):
    first = post(centre, [("A", 1)])
    assert post(centre, [("A", 1)]).forecast.id == first.forecast.id
    post(centre, [("A", 1)], issued=1)
    assert (count(centre, tables.forecasts), count(centre, tables.tracks)) == (2, 1)


def test_of_two_issued_at_once_the_last_to_arrive_wins(centre):
    post(centre, [("A", 1)])
    post(centre, [("A", 2)])
    post(centre, [("A", 1)])
    assert in_force(centre) == [("A", 2)]


def test_the_last_to_arrive_wins_even_if_the_clock_was_set_back(centre):
    for now, hour in ((NOON + HOUR, 1), (NOON, 2), (NOON, 3), (NOON, 2)):
        accept_forecast(centre, traffic_of(eastbound("A", hour * HOUR)), now)
        assert in_force(centre) == [("A", hour)]


def test_the_traffic_can_be_read_as_it_stood_after_any_forecast(centre):
    first = post(centre, [("A", 1), ("B", 2)], issued=10).forecast.id
    late = post(centre, [("A", 3)], issued=0).forecast.id
    last = post(centre, [("A", 1.5)], issued=20, period=(0, 4)).forecast.id
    assert in_force(centre, first) == in_force(centre, late) == [("A", 1), ("B", 2)]
    assert in_force(centre, last) == [("A", 1.5)]


@pytest.mark.parametrize(
    ("flights", "terms", "words"),
    [
        ([eastbound("A", latitude=40)], {"period": hours(0, 4)}, "no flight enters the airspace"),
        ([], {}, "no flights"),
        ([eastbound("A"), eastbound("B\0")], {}, "flight id"),
        ([eastbound("A")], {"issued": NOON + 25 * HOUR}, "would override"),
        ([eastbound("A")], {"period": hours(0, 24 * 36)}, "input.max_days"),
    ],
)
def test_a_refused_forecast_leaves_no_trace(centre, flights, terms, words):
    with pytest.raises(InputError, match=words):
        accept_forecast(centre, traffic_of(*flights), NOON, **terms)
    assert count(centre, tables.forecasts) == count(centre, tables.tracks) == 0


# Hours around midnight, and the same a day later.
_hour = st.sampled_from([8, 10, 11, 12, 13, 15, 17, 35, 36])
_forecast = st.fixed_dictionaries(
    {
        "entries": st.dictionaries(st.sampled_from("ABC"), _hour, min_size=1).map(lambda d: list(d.items())),
        "period": st.none() | st.lists(_hour, min_size=2, max_size=2, unique=True).map(sorted),
        "update": st.booleans(),
    }
)


def play_in_order_of_issue(forecasts):
    """The rules, applied the plain way."""
    flights = []
    for forecast in forecasts:
        for name, hour in forecast["entries"]:
            flights = [f for f in flights if f[0] != name or abs(f[1] - hour) > 3.75]
        if forecast["period"] and not forecast["update"]:
            flights = [f for f in flights if not forecast["period"][0] <= f[1] < forecast["period"][1]]
        flights += forecast["entries"]
    return sorted(flights)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(st.lists(_forecast, min_size=2, max_size=6), st.integers())
def test_any_order_of_arrival_gives_the_same_traffic(centre, forecasts, seed):
    empty(centre.database)
    arrivals = [*enumerate(forecasts), (0, forecasts[0]), (1, forecasts[1])]
    random.Random(seed).shuffle(arrivals)
    for issued, forecast in arrivals:
        post(centre, issued=issued, **forecast)
    assert in_force(centre) == play_in_order_of_issue(forecasts)
    assert count(centre, tables.forecasts) == len(forecasts)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(st.lists(st.tuples(st.integers(0, 3), _forecast), min_size=2, max_size=6), st.randoms())
def test_a_withdrawn_forecast_is_as_if_it_had_never_come_and_the_past_stays(centre, arrivals, chance):
    def take_stock():
        ranked = sorted(standing, key=lambda key: (standing[key][0], key))
        assert in_force(centre) == play_in_order_of_issue([standing[key][1] for key in ranked])
        with centre.database.reading() as connection:
            past[find_last_forecast(connection), count_changes(connection)] = in_force(centre)

    empty(centre.database)
    standing, past = {}, {}
    for issued, forecast in arrivals:
        standing[post(centre, issued=issued, **forecast).forecast.id] = (issued, forecast)
        take_stock()
        while standing and chance.random() < 0.4:
            withdraw_forecast(centre, key := chance.choice(list(standing)), NOON)
            del standing[key]
            take_stock()
    assert {moment: in_force(centre, *moment) for moment in past} == past


@pytest.fixture
def held_cursors():
    """A profiler, such as Dask's, holds on to frames, and so to the cursors in them."""
    held = []

    def hold(connection, cursor, *_):
        held.append(cursor)

    event.listen(Engine, "after_cursor_execute", hold)
    yield
    event.remove(Engine, "after_cursor_execute", hold)


def test_no_commit_depends_on_a_cursor_being_collected(held_cursors, tmp_path):
    with closing(Database(f"sqlite:///{tmp_path / 'new.db'}")) as database:
        centre = Centre(database, airspace_of(), Settings())
        post(centre, [("A", 1)])
        assert in_force(centre) == [("A", 1)]
