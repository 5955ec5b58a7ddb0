"""The quick choice, against every sequence of configurations."""

from itertools import pairwise, product

import numpy as np
import pytest

from sectord.planning.designing.choosing import choose_sectors

# Three blocks in a row are the regions 0, 1 and 2. Region 3 is the first two, 4 the last two, and 5 all.
HALVINGS = np.array([(3, 0, 1), (4, 1, 2), (5, 3, 2), (5, 0, 4)])
CONFIGURATIONS = {5}, {3, 2}, {0, 4}, {0, 1, 2}


def price_of(sequence, prices, follows, opening, tangle):
    changes = (
        opening * len(new - old) + tangle * max(len(new ^ old) - 3, 0)
        for (old, new), counts in zip(pairwise(sequence), follows[1:], strict=True)
        if counts
    )
    return sum(changes) + sum(prices[[*own], case].sum() for case, own in enumerate(sequence))


def chosen(prices, follows, opening, tangle):
    price, is_open = choose_sectors(prices, HALVINGS, follows, opening, tangle)
    return price, [set(np.flatnonzero(column).tolist()) for column in is_open.T]


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_best_where_change_is_free_and_tells_its_true_price_where_it_is_not(seed):
    random = np.random.default_rng(seed)
    prices = random.uniform(1, 10, (6, 5)) * np.array([1, 1, 1, 2, 2, 3])[:, None]
    prices[random.integers(6)] = np.inf
    follows = np.append(False, random.random(4) < 0.8)
    best = min(price_of(each, prices, follows, 0, 0) for each in product(CONFIGURATIONS, repeat=5))
    assert chosen(prices, follows, 0.0, 0.0)[0] == pytest.approx(best)
    price, sequence = chosen(prices, follows, 2.0, 1.0)
    assert all(each in CONFIGURATIONS for each in sequence)
    assert price == pytest.approx(price_of(sequence, prices, follows, 2, 1))


def test_a_wall_does_not_jump_for_a_small_gain_unless_a_new_day_begins():
    prices = np.array([[5, 5], [99, 99], [5, 5], [10, 12], [12, 10], [99, 99]], float)
    assert chosen(prices, np.array([False, True]), 0.9, 1.0) == (32, [{3, 2}, {3, 2}])
    assert chosen(prices, np.array([False, True]), 0.9, 0.0) == (pytest.approx(31.8), [{3, 2}, {0, 4}])
    assert chosen(prices, np.array([False, False]), 0.9, 1.0) == (30, [{3, 2}, {0, 4}])
