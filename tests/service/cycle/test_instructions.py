import pytest

from sectord.airspace.orders import Order
from sectord.errors import InputError
from sectord.orders.checks import ContradictionError
from sectord.orders.instructions import Instruction, order_for
from sectord.service.cycle.orders import NotFoundError, give_order, withdraw_order
from sectord.windows import HOUR, Window
from tests.builders import NOON, box, hour
from tests.centres import hours

HALVES = {"W": (box(east=2),), "E": (box(west=2),)}
FLOORS = {"L": (box(upper=300),), "U": (box(lower=300),)}


def daily(first, last, count):
    return Instruction("positions", Window(first * HOUR, last * HOUR), count, daily=True)


def test_daily_positions_run_over_midnight_and_yield_to_dated_ones():
    standing = [Instruction("positions", hours(12, 13), 4), daily(6, 22, 5), daily(22, 30, 2)]
    by_hour = [order_for(hour(n), standing).positions for n in (9, 10, 11, 12, 13, 17, 18, 36)]
    assert by_hour == [5, 2, 2, 4, 2, 2, 5, 2]


def test_a_window_has_the_fewest_positions_of_any_moment_in_it():
    assert order_for(hour(), [daily(0, 12.5, 2), daily(12.5, 24, 5)]) == Order(positions=2)
    assert order_for(hour(), [daily(0, 24, 2), daily(12, 13, 5)]) == Order(positions=5)
    assert order_for(hour(), [daily(0, 12, 2)]) == Order()


def test_orders_that_meet_only_in_a_longer_window_still_give_one_order():
    pin, lock = Instruction("pin", hours(0, 0.5), 4), Instruction("lock", hours(0.5, 1), sectors=HALVES)
    assert order_for(hour(), [pin, daily(12.5, 13, 3)]) == Order(3, pinned=3)
    assert order_for(hour(), [pin, lock]) == Order(locked=HALVES)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (daily(0, 24, 2), Instruction("pin", hours(1, 2), 3)),
        (Instruction("pin", hours(50, 51), 3), daily(0, 24, 2)),
        (Instruction("pin", hours(0, 2), 3), Instruction("pin", hours(1, 3), 4)),
        (Instruction("pin", hours(0, 0.5), 3), Instruction("lock", hours(0.5, 1), sectors=HALVES)),
        (Instruction("lock", hours(0, 2), sectors=HALVES), Instruction("lock", hours(1, 2), sectors=FLOORS)),
        (Instruction("lock", hours(0, 1), sectors=HALVES), Instruction("positions", hours(0, 1), 1)),
    ],
)
def test_an_order_that_contradicts_another_is_refused(centre, first, second):
    standing = give_order(centre, first, NOON)
    with pytest.raises(ContradictionError):
        give_order(centre, second, NOON)
    assert centre.instructions(NOON) == {standing: first}


def test_an_order_for_the_very_same_period_is_a_change_of_mind(centre):
    give_order(centre, Instruction("pin", hour(), 3), NOON)
    give_order(centre, Instruction("pin", hour(), 4), NOON)
    assert centre.orders([hour(), hour(1)]) == {hour(): Order(pinned=4), hour(1): Order()}


def test_positions_that_a_pin_needs_cannot_be_withdrawn(centre):
    give_order(centre, daily(0, 24, 2), NOON)
    extra = give_order(centre, Instruction("positions", hour(), 4), NOON)
    pin = give_order(centre, Instruction("pin", hour(), 4), NOON)
    with pytest.raises(ContradictionError):
        withdraw_order(centre, extra, NOON)
    withdraw_order(centre, pin, NOON)
    withdraw_order(centre, extra, NOON)
    with pytest.raises(NotFoundError):
        withdraw_order(centre, extra, NOON)


@pytest.mark.parametrize(
    ("instruction", "words"),
    [
        (Instruction("pin", hours(-2, -1), 3), "is over"),
        (Instruction("pin", hours(2, 1), 3), "must end after"),
        (Instruction("pin", hours(0, 24 * 32), 3), "31 days"),
        (Instruction("pin", hour(), 61), "max_sectors"),
        (Instruction("lock", hour(), sectors={"W": HALVES["W"]}), "cannot be locked"),
        (Instruction("lock", hour(), sectors={"\0": (box(),)}), "printable"),
    ],
)
def test_a_bad_order_is_refused(centre, instruction, words):
    with pytest.raises(InputError, match=words):
        give_order(centre, instruction, NOON)
