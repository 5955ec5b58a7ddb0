"""What the daemon says of a change is true, also after locks, gaps and replaced orders."""

import pytest

from benchmarks.trials.rig import query_of
from sectord.airspace.orders import Order
from sectord.explain.hotspots import hotspot_words
from sectord.service.cycle.briefings import briefing_at
from sectord.windows import HOUR, MINUTE, format_time
from sectord.workload.figures import Count
from tests.builders import NOON
from tests.centres import hours
from tests.planners import strips
from tests.rooms import Room
from tests.schemes import Files, minutes, rush

pytestmark = pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)


@pytest.fixture
def room(database, tmp_path):
    room = Room(database, Files(tmp_path), uncertainty={"enabled": False})
    room.post(rush())
    room.cycle(0)
    return room


def reasons(room):
    plans = room.centre.plans(hours(0, 9))
    return {(p.window.start - NOON) / MINUTE: p.configuration.reason for p in plans if p.configuration.reason}


def test_a_lock_is_the_reason_and_a_second_one_leaves_the_past_as_it_was(room):
    room.order("lock", 0, 10, configuration="3A")
    room.cycle(3)
    second = room.order("lock", 0, 10, configuration="2A").json()["id"]
    room.cycle(6)
    assert [*reasons(room).items()][:2] == [
        (3, "from 1A to 3A: locked by the supervisor"),
        (6, "from 3A to 2A: locked by the supervisor"),
    ]
    assert [(o["configuration"], o["replaced_by"]) for o in room.get("order-log").json()] == [
        ("2A", None),
        ("3A", second),
    ]


def test_a_window_keeps_its_reason_as_it_freezes_and_passes(room):
    room.cycle(*range(10, 90, 10))
    assert next(iter(reasons(room).values())) == "from 1A to 2A: excess falls from 6 to 0"


@pytest.mark.parametrize(
    ("order", "counts", "cause"),
    [
        (Order(locked=strips(5), is_frozen=True), (4, 5), "these sectors could no longer change"),
        (Order(locked=strips(1)), (2, 1), "locked by the supervisor"),
        (Order(spared=strips(5)), (4, 5), "no sector closes without a full and trusted forecast"),
        (Order(positions=3), (4, 3), "positions are down to 3"),
        (Order(positions=4, pinned=2), (3, 2), "the count is pinned at 2"),
        (Order(positions=4), (4, 3), None),
    ],
)
def test_an_order_is_the_cause_only_where_it_is(database_kind, order, counts, cause):
    assert order.cause_of_change(*counts) == cause


def test_a_change_is_briefed_after_a_gap_and_at_the_edge_of_the_page(room):
    room.send("flight_id,block,entry,exit\n", **query_of(hours(5, 6)))
    room.order("lock", 300, 360, configuration="3A")
    room.cycle(300)
    briefing = briefing_at(room.centre, NOON + 5 * HOUR)
    assert (briefing.before.window.end, briefing.after.name) == (NOON + 2 * HOUR, "3A")
    room.now = NOON + 23 * HOUR
    oldest = room.http.get("/page/plan").json()["windows"][0]
    assert (format_time(oldest["start"]), bool(oldest["changes"])) == ("2024-06-01T17:00:00Z", True)


def test_a_refusal_names_just_the_order_in_its_way(room):
    room.order("capacity", 60, 120, share=0.9)
    room.order("positions", 0, 180, count=3)
    pin = room.order("pin", 60, 120, count=2, by="Ann").json()["id"]
    refusal = room.order("lock", 90, 100, configuration="3A").json()["detail"]
    assert refusal.endswith(f"in the way (order {pin}, 2 sectors pinned from {minutes(60, 120)}, by Ann)")


def test_a_count_says_for_how_long_its_sector_is_open(database_kind):
    count = Count("A", minutes(40, 60), 8, 7, parts=(minutes(50, 60),))
    assert (
        hotspot_words(count) == "A has 8 entries from 12:40 to 13:00, over 7 for the 10 min that it is open"
    )
