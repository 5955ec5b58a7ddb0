"""The best opening scheme against exhaustive search, which follows the words of the model."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby, product

import numpy as np
import pytest

from sectord.solver.choice import best, options, states
from sectord.solver.choice.best import best_with, can_hold, choose
from sectord.solver.choice.clashes import find_clash
from sectord.solver.choice.covers import Covers
from sectord.solver.choice.problem import Choice, Counting, Rank
from sectord.solver.cp_sat import never

# Three blocks in a row. The sectors are ABC, AB, BC, A, B and C.
MEMBERS = np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]], bool)
COVERS = [(0,), (1, 5), (2, 3), (3, 4, 5)]
WINDOWS = 6
EFFORT = 10.0
FREE = np.zeros((WINDOWS, len(MEMBERS)), int)


def table(configurations):
    return np.array([np.isin(np.arange(len(MEMBERS)), each) for each in configurations])


def sectors_of(scheme):
    return tuple(tuple(np.flatnonzero(row).tolist()) for row in scheme)


def ranks_with(crowding):
    return [
        Rank(FREE, excess=1),
        Rank(crowding),
        Rank(FREE + 1),
        Rank(FREE, change=1),
        Rank(FREE, revision=1),
    ]


@pytest.fixture(params=["path", "cp", "some covers"])
def method(request, monkeypatch):
    if request.param == "cp":
        monkeypatch.setattr(states, "_MOST_CELLS", 0)
    if request.param == "some covers":
        monkeypatch.setattr(options, "_MOST_CONFIGURATIONS", 0)


@cache
def random_day(seed, count_minutes, outcomes=1):
    """A problem, and the ranks of each scheme that keeps its rules."""
    random = np.random.default_rng([seed, count_minutes])
    length = int(random.choice([5, 10, 15, 30]))
    edges = 10 * random.integers(3) + length * np.arange(WINDOWS + 1)
    entering = random.poisson(random.uniform(0.1, 0.5, 3), (outcomes, edges[-1], 3)) @ MEMBERS.T
    capacities = random.integers(10, 40, len(MEMBERS))
    periods, counts = [], []
    for start in range(edges[0] // 20 * 20, edges[-1], 20):
        cuts = edges.clip(start, start + count_minutes)
        parts = {w: (cuts[w], cuts[w + 1]) for w in range(WINDOWS) if cuts[w] < cuts[w + 1]}
        entries = np.stack([entering[:, a:b].sum(1) for a, b in parts.values()], axis=1)
        periods.append(
            Counting(min(parts), entries, np.outer([b - a for a, b in parts.values()], capacities) / 60)
        )
        counts.append(parts)
    passed = int(random.choice([0, 0, 2, 3]))
    given = [*range(passed), *random.choice(range(passed + 1, WINDOWS), int(random.random() < 0.3)).tolist()]
    listed = [COVERS[n] for n in (0, 1, 3)] if seed % 2 else COVERS
    problem = Choice(
        edges=60.0 * edges,
        members=MEMBERS,
        offered=FREE == 0,
        configurations=table(listed) if seed % 2 else None,
        fewest=np.array([0 if w in given else random.choice([1, 2], p=[0.9, 0.1]) for w in range(WINDOWS)]),
        most=np.array(
            [3 if w in given else random.choice([1, 2, 3], p=[0.1, 0.3, 0.6]) for w in range(WINDOWS)]
        ),
        countings=periods,
        ranks=ranks_with(random.choice([0, 40, 900], FREE.shape, p=[0.8, 0.1, 0.1])),
        given={w: COVERS[random.choice([0, 1, 3])] for w in given},
        passed=passed,
        min_configuration_seconds=60.0 * length * random.choice([0, 1.5, 3]),
        min_sector_seconds=60.0 * length * random.choice([0, 2, 4]),
        budget_seconds=60.0 * length * random.integers(7, 15) if seed % 3 else None,
    )

    @cache
    def excess(sector, is_open):
        total = 0
        for parts in counts:
            own = [part for window, part in parts.items() if is_open[window]]
            allowed = Fraction(int(capacities[sector] * sum(b - a for a, b in own)), 60) + Fraction(1, 2)
            for each in entering:
                total += max(0, sum(each[a:b, sector].sum() for a, b in own) - math.floor(allowed))
        return total

    def ranks(scheme):
        return (
            sum(excess(s, tuple(s in own for own in scheme)) for s in range(len(MEMBERS))),
            sum(problem.ranks[1].sector[w, s] for w, own in enumerate(scheme) for s in own),
            sum(map(len, scheme)),
            len(list(groupby(scheme))),
        )

    choices = ([problem.given[w]] if w in given else listed for w in range(WINDOWS))
    return problem, {scheme: ranks(scheme) for scheme in product(*choices) if keeps_rules(problem, scheme)}


def keeps_rules(problem, scheme):
    length = problem.edges[1] - problem.edges[0]

    def lasts(states, seconds):
        runs = [(state, [w for w, _ in own]) for state, own in groupby(enumerate(states), lambda e: e[1])]
        ending = [own for state, own in runs[1:-1] if state and own[-1] + 1 >= problem.passed]
        return all(len(own) * length >= seconds for own in ending)

    return (
        all(
            low <= len(own) <= high
            for low, own, high in zip(problem.fewest, scheme, problem.most, strict=True)
        )
        and sum(map(len, scheme)) * length <= (problem.budget_seconds or math.inf)
        and lasts(scheme, problem.min_configuration_seconds)
        and all(lasts([s in own for own in scheme], problem.min_sector_seconds) for s in range(len(MEMBERS)))
    )


@pytest.mark.parametrize("count_minutes", [20, 60])
@pytest.mark.usefixtures("method")
@pytest.mark.slow
def test_the_best_scheme_is_that_of_exhaustive_search(count_minutes):
    clashes = 0
    for seed in range(60):
        problem, schemes = random_day(seed, count_minutes)
        if schemes:
            found = choose(problem, EFFORT)
            assert (schemes.get(sectors_of(found.scheme)), found.proved) == (min(schemes.values()), True), (
                seed
            )
        else:
            clashes += 1
            assert choose(problem, EFFORT) is None
        assert can_hold(problem) == bool(schemes)
    assert 0 < clashes < 30


@pytest.mark.usefixtures("method")
def test_other_rosters_get_their_least_excess():
    for seed in range(12):
        problem, schemes = random_day(seed, 20)
        rosters = [problem.most, np.minimum(problem.most, [3, 3, 3, 2, 2, 3])]
        expected = [
            min(
                (ranks[0] for own, ranks in schemes.items() if all(map(np.less_equal, map(len, own), most))),
                default=None,
            )
            for most in rosters
        ]
        found = best_with(problem, rosters, EFFORT, never)
        assert [None if each is None else problem.excess_of(each) for each in found] == expected, seed


def quiet_day(**changed):
    hours, limits = 3600.0 * np.arange(WINDOWS + 1), np.full((2, WINDOWS), [[1], [3]])
    return replace(Choice(hours, MEMBERS, FREE == 0, *limits, ranks_with(FREE), table(COVERS)), **changed)


@pytest.mark.parametrize(
    ("changed", "rules"),
    [
        ({"budget_seconds": 5 * 3600.0}, ["budget"]),
        (
            {"configurations": table(COVERS[1:]), "most": np.array([3, 3, 1, 3, 3, 3])},
            ["positions", "configurations"],
        ),
        ({"configurations": table(COVERS[1:]), "budget_seconds": 8 * 3600.0}, ["budget", "configurations"]),
        (
            {
                "fewest": np.array([1, 1, 2, 1, 1, 1]),
                "most": np.array([3, 1, 3, 1, 3, 3]),
                "min_sector_seconds": 7200.0,
            },
            ["orders", "min_sector_minutes", "positions"],
        ),
    ],
)
@pytest.mark.usefixtures("method")
def test_a_clash_names_the_rules_in_it_and_no_other(changed, rules):
    assert choose(quiet_day(**changed), EFFORT) is None
    assert find_clash(quiet_day(**changed)) == rules


@pytest.mark.usefixtures("method")
def test_of_equal_schemes_the_published_one_stays():
    for published in (COVERS[1], COVERS[2]):
        problem = quiet_day(fewest=np.full(WINDOWS, 2), published=dict.fromkeys(range(WINDOWS), published))
        assert sectors_of(choose(problem, EFFORT).scheme) == (published,) * WINDOWS


@pytest.mark.parametrize("count_minutes", [20, 60])
def test_several_outcomes_get_the_least_excess_of_all_together(count_minutes):
    for seed in range(20):
        problem, schemes = random_day(seed, count_minutes, outcomes=5)
        found = choose(problem, EFFORT)
        assert (found and schemes[sectors_of(found.scheme)]) == min(schemes.values(), default=None), seed


def is_plain(problem, scheme):
    """Each configuration lasts an hour and each minimum, and begins on 20 minutes."""
    changes = [problem.edges[w] for w in range(1, WINDOWS) if scheme[w] != scheme[w - 1]]
    least = max(3600, problem.min_configuration_seconds, problem.min_sector_seconds)
    return all(each % 1200 == 0 for each in changes) and all(np.diff(changes) >= least)


@pytest.mark.parametrize("count_minutes", [20, 60])
def test_a_search_that_is_stopped_keeps_the_rules_and_is_no_worse_than_a_plain_scheme(count_minutes):
    compared = 0
    for seed in range(60):
        problem, schemes = random_day(seed, count_minutes)
        if schemes:
            found = choose(problem, EFFORT, stop=lambda: True)
            excess, *_ = schemes[sectors_of(found.scheme)]
            assert not found.proved
            assert found.bound <= min(schemes.values())[0], seed
            plain = [ranks[0] for scheme, ranks in schemes.items() if is_plain(problem, scheme)]
            if plain and problem.budget_seconds is None:
                compared += 1
                assert excess <= min(plain), seed
    assert compared > 5


@pytest.mark.parametrize("outcomes", [1, 5])
@pytest.mark.slow
def test_an_unproved_scheme_has_a_bound_that_holds(monkeypatch, outcomes):
    monkeypatch.setattr(states, "_MOST_CELLS", 0)
    monkeypatch.setattr(best, "_LARGEST_MODEL", 0)
    bounds, optima = [], []
    for seed, count_minutes in product(range(25), (20, 60)):
        problem, schemes = random_day(seed, count_minutes, outcomes)
        if schemes:
            bounds.append(choose(problem, EFFORT).bound)
            optima.append(min(schemes.values())[0])
    assert all(map(np.less_equal, bounds, optima))
    assert sum(bounds) > 0.7 * sum(optima)


def test_the_cheapest_cover_is_that_of_all_that_there_are():
    random = np.random.default_rng(0)
    spans = [(a, b) for a in range(7) for b in range(a + 1, 8)]
    covers = Covers(np.array([[a <= block < b for block in (3, 0, 6, 1, 5, 2, 4)] for a, b in spans]))
    every, prices = covers.every(1000), random.random((20, len(spans)))
    by_count = np.where(np.arange(8) == random.integers(8, size=(20, 1)), 0.0, np.inf)
    totals = (prices @ every.T + by_count[:, every.sum(axis=1)]).min(axis=1)
    assert (len(every), covers.every(63)) == (64, None)
    assert (prices * covers.cheapest(prices, by_count)).sum(axis=1) == pytest.approx(
        np.nan_to_num(totals, posinf=0)
    )


def test_the_cheapest_cover_with_each_sector_is_that_of_all_that_have_it():
    spans = [(a, b) for a in range(6) for b in range(a + 1, 7) if (a, b) != (0, 1)]
    covers = Covers(np.array([[a <= block < b for block in range(6)] for a, b in spans]))
    every, prices = covers.every(1000), np.random.default_rng(0).random((5, len(spans)))
    totals = np.where(every, (prices @ every.T)[..., None], np.inf)
    assert covers.cheapest_with(prices) == pytest.approx(totals.min(axis=1))


def cover_by(groupings, count):
    """The blocks of each of so many groupings that the choice opens in a single window."""
    members = np.array([np.isin(range(max(map(max, groupings)) + 1), list(each)) for each in groupings])
    offered, counts = np.ones((1, len(members)), bool), np.array([count])
    found = choose(
        Choice(np.array([0.0, 3600.0]), members, offered, counts, counts, [Rank(offered * 1)]), EFFORT
    )
    return found and [groupings[row] for row in np.flatnonzero(found.scheme[0])]


def test_a_cover_from_a_large_catalogue_holds_every_block_once():
    groupings = [range(first, end) for end in range(21) for first in range(end)]
    for sectors in range(1, 7):
        chosen = cover_by(groupings, sectors)
        assert len(chosen) == sectors
        assert sorted(block for grouping in chosen for block in grouping) == list(range(20))


def test_there_is_no_cover_with_a_number_of_groupings_that_the_catalogue_cannot_make():
    assert cover_by([[0], [1, 2], [0, 1], [2]], 3) is None
