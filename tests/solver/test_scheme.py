"""The best opening scheme against exhaustive search, which follows the words of the model."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby, product

import numpy as np
import pytest

from sectord.solver.cp_sat import never
from sectord.solver.schemes import states
from sectord.solver.schemes.best import ClashError, best_scheme, least_excesses
from sectord.solver.schemes.problem import Period, SchemeProblem

# Three blocks in a row. The sectors are ABC, AB, BC, A, B and C.
MEMBERS = np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]], bool)
COVERS = [(0,), (1, 5), (2, 3), (3, 4, 5)]
WINDOWS = 6


@pytest.fixture(params=["path", "cp"])
def method(request, monkeypatch):
    if request.param == "cp":
        monkeypatch.setattr(states, "_MOST_CELLS", 0)


@cache
def random_day(seed, count_minutes):
    """A problem, and the ranks of each scheme that keeps its rules."""
    random = np.random.default_rng([seed, count_minutes])
    length = int(random.choice([5, 10, 15, 30]))
    edges = 10 * random.integers(3) + length * np.arange(WINDOWS + 1)
    entering = random.poisson(random.uniform(0.1, 0.5, 3), (edges[-1], 3)) @ MEMBERS.T
    capacities = random.integers(10, 40, len(MEMBERS))
    periods, counts = [], []
    for start in range(edges[0] // 20 * 20, edges[-1], 20):
        cuts = edges.clip(start, start + count_minutes)
        parts = {w: (cuts[w], cuts[w + 1]) for w in range(WINDOWS) if cuts[w] < cuts[w + 1]}
        entries = np.array([entering[a:b].sum(0) for a, b in parts.values()])
        periods.append(
            Period(min(parts), entries, np.outer([b - a for a, b in parts.values()], capacities) / 60)
        )
        counts.append(parts)
    passed = int(random.choice([0, 0, 2, 3]))
    given = [*range(passed), *random.choice(range(passed + 1, WINDOWS), int(random.random() < 0.3)).tolist()]
    problem = SchemeProblem(
        edges=60.0 * edges,
        members=MEMBERS,
        configurations=[COVERS[n] for n in (0, 1, 3)] if seed % 2 else None,
        fewest=np.array([0 if w in given else random.choice([1, 2], p=[0.9, 0.1]) for w in range(WINDOWS)]),
        most=np.array(
            [3 if w in given else random.choice([1, 2, 3], p=[0.1, 0.3, 0.6]) for w in range(WINDOWS)]
        ),
        periods=periods,
        crowding=random.choice([0.0, 40.0, 900.0], (WINDOWS, len(MEMBERS)), p=[0.8, 0.1, 0.1]),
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
            total += max(0, sum(entering[a:b, sector].sum() for a, b in own) - math.floor(allowed))
        return total

    def ranks(scheme):
        return (
            sum(excess(s, tuple(s in own for own in scheme)) for s in range(len(MEMBERS))),
            sum(problem.crowding[w, s] for w, own in enumerate(scheme) for s in own),
            sum(map(len, scheme)),
            len(list(groupby(scheme))),
        )

    choices = ([problem.given[w]] if w in given else problem.configurations or COVERS for w in range(WINDOWS))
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
def test_the_best_scheme_is_that_of_exhaustive_search(count_minutes):
    clashes = 0
    for seed in range(60):
        problem, schemes = random_day(seed, count_minutes)
        if schemes:
            found = best_scheme(problem)
            assert (schemes.get(tuple(found.sectors)), found.proved) == (min(schemes.values()), True), seed
        else:
            clashes += 1
            with pytest.raises(ClashError):
                best_scheme(problem)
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
        assert least_excesses(problem, rosters, never) == expected, seed


def quiet_day(**changed):
    hours, limits = 3600.0 * np.arange(WINDOWS + 1), np.full((2, WINDOWS), [[1], [3]])
    return replace(SchemeProblem(hours, MEMBERS, COVERS, *limits, (), np.zeros((WINDOWS, 6))), **changed)


@pytest.mark.parametrize(
    ("changed", "rules"),
    [
        ({"budget_seconds": 5 * 3600.0}, ["budget"]),
        (
            {"configurations": COVERS[1:], "most": np.array([3, 3, 1, 3, 3, 3])},
            ["positions", "configurations"],
        ),
        ({"configurations": COVERS[1:], "budget_seconds": 8 * 3600.0}, ["budget", "configurations"]),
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
    with pytest.raises(ClashError, match=f"these cannot all hold: {', '.join(rules)}$"):
        best_scheme(quiet_day(**changed))


@pytest.mark.usefixtures("method")
def test_of_equal_schemes_the_published_one_stays():
    for published in (COVERS[1], COVERS[2]):
        problem = quiet_day(fewest=np.full(WINDOWS, 2), published=dict.fromkeys(range(WINDOWS), published))
        assert best_scheme(problem).sectors == [published] * WINDOWS


def test_a_search_that_is_stopped_still_keeps_the_rules():
    problem, schemes = next(day for seed in range(60) if len((day := random_day(seed, 60))[1]) > 100)
    assert tuple(best_scheme(problem, stop=lambda: True).sectors) in schemes
