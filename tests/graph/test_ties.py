import numpy as np
import pytest
from sectord.graph.itineraries import VISIT, Itineraries
from sectord.graph.ties import Neighbour, Surroundings

from sectord.windows import Window

WINDOW = Window(0, 1000)


def one_passage(*visits):
    return Itineraries(np.array([0, len(visits)]), np.array(list(visits), VISIT), 2)


def price(own, other, when, per_second=1.0, reentry=0.0):
    return Surroundings(WINDOW, [Neighbour(other, when, per_second)], reentry).price(own)


def test_only_the_time_in_another_sector_within_the_window_has_a_price():
    before = one_passage((0, -500, 400), (1, 400, 1500))
    assert price(one_passage((0, -500, 550), (1, 550, 1500)), before, "before") == pytest.approx(150)


def test_sectors_are_tied_by_their_traffic_and_not_by_their_numbers():
    before = one_passage((0, 0, 400), (1, 400, 1000))
    assert price(one_passage((1, 0, 400), (0, 400, 1000)), before, "before") == pytest.approx(0)


def test_a_wall_that_overtakes_a_flight_hands_it_back():
    """It has just gone from 0 to 1. The new wall puts it in 0 again, and later in 1 again."""
    before, own = one_passage((0, -500, -50), (1, -50, 900)), one_passage((0, -500, 100), (1, 100, 900))
    assert price(own, before, "before", per_second=0.0, reentry=3.0) == 6


def test_so_does_the_wall_of_the_window_after():
    own, after = one_passage((0, 0, 950), (1, 950, 1500)), one_passage((0, 0, 1100), (1, 1100, 1500))
    assert price(own, after, "after", per_second=0.0, reentry=3.0) == 6
    assert price(after, own, "after", per_second=0.0, reentry=3.0) == 0
