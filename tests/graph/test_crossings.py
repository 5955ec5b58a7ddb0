"""Crossings as the demand on blocks: from entry lists, from tracks, and against declared capacities."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sectord.airspace.orders import Lowering, Order, Place
from sectord.airspace.schedule import Configuration, Schedule
from sectord.errors import InputError
from sectord.graph.crossings import entry_list_of, planned_period
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.traffic.read import read_traffic
from sectord.workload.crossings import passages_through
from sectord.workload.demand import Crossings
from sectord.workload.passages import find_demand
from sectord.workload.positions import positions_at
from sectord.workload.visits import find_visits
from tests.builders import NOON, airspace_of, eastbound, northbound, traffic_of
from tests.schemes import Files, minutes, rows_of

SETTINGS = Settings()


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("centre"))


@pytest.fixture(scope="module")
def airspace(files):
    return files.airspace()


def listed(files, *rows):
    """Times are seconds after noon."""
    return files.entries(
        [(flight, block, NOON + enter, NOON + leave) for flight, block, enter, leave in rows]
    )


def scored(traffic, airspace, names, window, **arguments):
    schedule = Schedule((Configuration(window, airspace.sectors_named(names)),))
    demand = find_demand(traffic, airspace, SETTINGS.workload)
    return score_schedule(demand, airspace, schedule, SETTINGS, **arguments).windows[0]


def test_a_track_is_turned_into_crossings(airspace):
    rows = entry_list_of(traffic_of(eastbound("F", enters=0.5)), airspace)
    assert [row[:2] for row in rows] == [("F", "A1"), ("F", "B1"), ("F", "C1")]
    assert [enter - NOON for *_, enter, _ in rows] == [1, 601, 1201]


def test_tracks_and_their_entry_list_ask_the_same_of_each_sector(files, airspace):
    tracks = traffic_of(*(eastbound(f"F{n}", 100 * n + 0.5, level=220 + 10 * n) for n in range(15)))
    entries = read_traffic(files.entries(entry_list_of(tracks, airspace)))
    one, other = (scored(each, airspace, ["WEST", "C"], minutes(0, 40)) for each in (tracks, entries))
    assert one.sectors == other.sectors
    assert (one.handoffs, one.excess) == (other.handoffs, other.excess) == (12, 4)


def test_tracks_and_lists_are_counted_together(files, airspace):
    entries = read_traffic(listed(files, ("L", "A1", 0, 300), ("L", "C1", 300, 600)))
    traffic = traffic_of(*entries, northbound("T", 60, longitude=3.5))
    score = scored(traffic, airspace, ["WEST", "C"], minutes(0, 20))
    assert {name: (own.demand, own.occupancy) for name, own in score.sectors.items()} == {
        "WEST": (1, 1),
        "C": (2, 2),
    }
    assert (score.handoffs, score.violations) == (1, ())


def test_a_listed_flight_is_nowhere_between_its_blocks(files, airspace):
    traffic = read_traffic(listed(files, ("L", "A1", 0, 300), ("L", "C1", 300, 600)))
    passages = find_demand(traffic, airspace, SETTINGS.workload).passages
    longitude, *_ = positions_at(passages, np.zeros(3, np.int64), NOON + np.array([150, 299.9, 300]))
    assert longitude.tolist() == [airspace.block_places[name][0] for name in ("A1", "A1", "C1")]


@given(st.lists(st.tuples(*(st.integers(0, most) for most in (1, 2, 30, 8))), min_size=1, max_size=8))
def test_the_last_crossing_to_begin_has_the_flight_and_gaps_of_a_minute_are_bridged(airspace, rows):
    """Times are in steps of 20 seconds."""
    rows = sorted(rows, key=lambda row: (row[0], row[2]))
    expected = {}
    for flight, block, enter, length in rows:
        expected |= {(flight, second): block for second in range(20 * enter, 20 * enter + (20 * length or 1))}
    for flight, second in sorted(expected):
        gap = next((gap for gap in range(61) if (flight, second + gap + 1) in expected), 0)
        expected |= {(flight, second + step + 1): expected[flight, second] for step in range(gap)}

    flight, block, enter, length = np.array(rows).T
    passages = passages_through(Crossings(flight, block, 20.0 * enter, 20.0 * (enter + length)), airspace)
    visits = find_visits(passages, airspace.sectors_named("ABC"))
    stays = zip(passages.flight[visits.passage], visits.sector, visits.enter, visits.leave, strict=True)
    assert {(f, second): s for f, s, a, b in stays for second in range(int(a), int(b))} == expected


def test_demand_is_in_entries_and_an_order_lowers_the_limit_of_the_sector_that_it_names(files, airspace):
    traffic, window = read_traffic(files.entries(rows_of(0, 20, A1=8, C1=8))), minutes(0, 20)
    score = scored(
        traffic,
        airspace,
        ["WEST", "C"],
        window,
        orders={window: Order(capacities=(Lowering(window, 0.5, Place("C")),))},
    )
    assert {name: (own.demand, own.limit, own.unit) for name, own in score.sectors.items()} == {
        "WEST": (8, 10, "entries"),
        "C": (8, 5, "entries"),
    }
    assert (score.overloaded, score.excess) == (["C"], 3)


def test_the_planned_period_ends_with_the_last_entry(files, airspace):
    period = planned_period(
        read_traffic(listed(files, ("L", "A1", 0, 300), ("L", "B1", 300, 900))), airspace, None
    )
    assert (period.start - NOON, period.end - NOON) == (0, 301)


def test_an_entry_list_needs_blocks_of_its_names(files, airspace):
    traffic = read_traffic(listed(files, ("L", "X9", 0, 300)))
    with pytest.raises(InputError, match="the entry list has the block 'X9'; the blocks are"):
        planned_period(traffic, airspace, None)
    with pytest.raises(InputError, match="an entry list needs the centre's blocks"):
        planned_period(traffic, airspace_of(), None)
