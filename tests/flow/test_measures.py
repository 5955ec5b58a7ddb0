"""Measures on small random days, against slow and obvious searches."""

import json
import math
from itertools import count, product

import numpy as np
import pytest

import sectord
from sectord.flow.effects import effect_of
from sectord.flow.measures import Measures, Regulation, delays_of
from sectord.flow.picking import pick_flights
from sectord.flow.regulating import regulation_for
from sectord.flow.remedies import by_picking, by_regulation
from sectord.windows import MINUTE, format_time
from tests.builders import NOON, airspace_of, write_airspace, write_traffic
from tests.planners import traffic_for
from tests.schemes import CENTRE, Files, minutes, rows_of


def flows_of(files, rows, configuration="1A", **measures):
    settings = files.settings(measures=measures)
    return sectord.evaluate(
        files.entries(rows), files.airspace(), files.scheme((0, configuration)), settings
    ).flows


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Each sector tolerates five entries an hour."""
    return Files(tmp_path_factory.mktemp("small"), CENTRE.replace("capacity = 30", "capacity = 5"))


def waits(seconds, near, start, end, rate):
    """Slot by slot. Those that are too near take theirs first."""
    taken, minutes = set(), [0] * len(seconds)
    for flight in sorted(range(len(seconds)), key=lambda f: (not near[f], seconds[f])):
        if start <= seconds[flight] < end:
            due = (seconds[flight] - start) * rate
            taken.add(slot := next(k for k in count(due // 3600) if k not in taken))
            minutes[flight] = 0 if near[flight] else max(0, math.ceil((slot * 3600 - due) / (60 * rate)))
    return minutes


def entries_by_hour(seconds, delays):
    moved = [second + 60 * own for second, own in zip(seconds, delays, strict=True)]
    return [sum(start <= each < start + 3600 for each in moved) for start in range(0, 7201, 1200)]


@pytest.mark.parametrize("seed", range(20))
def test_an_episodes_regulation_is_that_of_exhaustive_search(small, seed):
    random = np.random.default_rng(seed)
    peak = random.integers(0, 7000) + random.integers(0, 3000, 7)
    seconds = sorted([*peak.tolist(), *random.integers(0, 10_800, random.integers(2, 9)).tolist()])
    flows = flows_of(small, [(f"F{n:02}", "A1", NOON + s, NOON + s + 300) for n, s in enumerate(seconds)])
    # In every other case it is just before noon, and the flights of the first hour can no longer be held.
    now, near = (NOON - 1, [s < 3599 for s in seconds]) if seed % 2 else (-math.inf, [False] * len(seconds))
    before = entries_by_hour(seconds, [0] * len(seconds))
    for episode in flows.episodes:
        is_own = [episode.period.overlaps(minutes(m, m + 60)) for m in range(0, 121, 20)]
        allowed = [5 if own else max(5, had) for own, had in zip(is_own, before, strict=True)]

        def price(start, end, rate, allowed=allowed):
            delays = waits(seconds, near, start, end, rate)
            after = entries_by_hour(seconds, delays)
            return sum(max(0, a - b) for a, b in zip(after, allowed, strict=True)), sum(delays)

        grid = range(-1200 if seed % 2 else -3600, 10_801, 1200)
        periods = [(start, end) for start in grid for end in grid if start < end]
        best = min(price(*period, rate) for period in periods for rate in range(1, 2 * max(before) + 1))
        found = regulation_for(episode, flows, now)
        terms = (
            (int(found.period.start - NOON), int(found.period.end - NOON), found.rate) if found else (0, 0, 1)
        )
        assert price(*terms) == min(best, price(0, 0, 1))
        assert by_regulation(episode, flows, now).effect.total["delay_minutes"] == price(*terms)[1]


@pytest.mark.parametrize("seed", range(8))
def test_picked_flights_are_those_of_exhaustive_search(small, seed):
    random = np.random.default_rng(seed)
    seconds = sorted((1200 * random.integers(1, 5, 8) - random.integers(-30, 170, 8)).tolist())
    rows = [(f"F{n}", "A1", NOON + s, NOON + s + 300) for n, s in enumerate(seconds)]
    flows = flows_of(small, rows, max_delay_minutes=2)
    best = min(
        (sum(max(0, entries - 5) for entries in entries_by_hour(seconds, delays)), sum(delays))
        for delays in product(range(3), repeat=len(seconds))
    )
    picked = pick_flights(flows, flows.hours)
    effect = effect_of(flows, delays_of(Measures(picked=picked.minutes), flows))
    assert (sum(each.hour.over for each in effect.hours), effect.total["delay_minutes"]) == best
    assert picked.is_proved


def test_a_flight_that_is_too_near_keeps_its_time_and_takes_its_slot_first(files):
    rows = [("FAR", "C1", NOON + 600, NOON + 900), ("NEAR", "A1", NOON, NOON + 660)]
    flows = flows_of(files, [*rows, ("NEAR", "C1", NOON + 660, NOON + 900)], "2A", notice_minutes=30)
    regulated = Measures((Regulation("C", minutes(10, 60), 6),))

    def delays(now):
        return dict(zip(flows.traffic.ids, delays_of(regulated, flows, now).tolist(), strict=True))

    assert delays(NOON - 40 * MINUTE) == {"FAR": 0, "NEAR": 9}
    assert delays(NOON - 25 * MINUTE) == {"FAR": 10, "NEAR": 0}


def test_knock_on_in_another_sector_is_shown_and_picked_flights_avoid_it(files):
    """C is full from 13:00. Six of the flights that WEST has just before then go on into it."""
    last = [(f"L{n}", block, NOON + 3500 + n, NOON + 3590) for n in range(6) for block in ("A1", "C1")]
    flows = flows_of(files, [*rows_of(0, 60, A1=10), *last, *rows_of(60, 120, C1=11)], "2A")
    episode = next(each for each in flows.episodes if each.sector == "WEST")
    regulated, picked = by_regulation(episode, flows), by_picking(episode, flows)
    assert (regulated.left, picked.left, picked.knock_on) == ([], [], [])
    assert [(each.hour.sector, each.hour.period, each.before) for each in regulated.knock_on] == [
        ("C", minutes(60, 120), 33)
    ]


def test_the_command_weighs_three_remedies_and_evaluate_scores_what_it_writes(files, run, tmp_path):
    inputs = [
        files.entries(rows_of(60, 120, A1=6, C1=6)),
        *files.flags,
        "--schedule",
        files.scheme((0, "1A")),
    ]
    out = tmp_path / "measures.json"
    advice = json.loads(run("measures", *inputs, "--out", out, "--json").stdout)
    remedies = advice["episodes"][0]["remedies"]
    assert [run["configuration"] for run in remedies["position"]["open"]] == ["2A"]
    assert (remedies["position"]["sector_hours"], remedies["position"]["left"]) == (1, [])
    assert 0 < remedies["picked"]["delay_minutes"] <= remedies["regulation"]["delay_minutes"]
    assert json.loads(out.read_text())["regulations"] == remedies["regulation"]["regulations"]
    total = json.loads(run("evaluate", *inputs, "--measures", out, "--json").stdout)["total"]
    assert total.items() >= advice["total"].items() >= {"regulations": 1, "overloaded_hours": 0}.items()


def test_one_more_position_counts_from_the_staff_and_not_from_what_is_open(tmp_path):
    """Two positions have no use for the second, since the centre has no configuration of two."""
    files = Files(tmp_path, CENTRE.replace('2A = ["WEST", "C"]', "") + '[positions]\n"00:00" = 2')
    given = files.entries(rows_of(60, 120, A1=6, C1=6)), files.airspace(), files.scheme((0, "1A"))
    (episode,) = sectord.measures(*given, files.settings()).episodes
    assert [run["configuration"] for run in episode["remedies"]["position"]["open"]] == ["3A"]


def test_where_no_delay_clears_the_day_it_says_so(files, run, tmp_path):
    inputs = [files.entries(rows_of(0, 180, A1=20)), *files.flags, "--schedule", files.scheme((0, "1A"))]
    done = run("measures", *inputs, "--out", tmp_path / "measures.json", "--pick")
    assert "no delays of up to 30 minutes (measures.max_delay_minutes) leave fewer" in done.stderr
    assert "Overloaded hours that are left" in done.stdout


def test_flights_of_one_id_are_told_apart(files):
    rows = [
        *rows_of(0, 60, A1=11),
        ("TWICE", "A1", NOON + 3590, NOON + 3900),
        ("TWICE", "A1", NOON + 30_000, NOON + 30_300),
    ]
    given = files.entries(rows), files.airspace(), files.scheme((0, "1A")), files.settings()
    advice = sectord.measures(*given, pick=True)
    assert (
        sectord.evaluate(*given, measures=advice).total["delay_minutes"] == advice.total["delay_minutes"] == 1
    )


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"regulations": [{"sector": "X", "rate": 3}]}, "regulations no. 1, start: is missing"),
        (
            {"regulations": [{"sector": "X", "start": format_time(NOON), "end": "2024-06-02", "rate": 3}]},
            "no sector 'X'",
        ),
        (
            {"delays": [{"flight": "NOBODY", "minutes": 3}]},
            "delays no. 1: the traffic has no flight 'NOBODY'",
        ),
        ({"delays": [{"flight": "A1-0-0", "minutes": 2.5}]}, "delays no. 1, minutes"),
        ([], "should be an object"),
    ],
)
def test_a_bad_file_of_measures_is_refused_with_its_place(files, run, tmp_path, document, words):
    (tmp_path / "bad.json").write_text(json.dumps(document))
    inputs = [files.entries(rows_of(0, 20, A1=1)), *files.flags, "--schedule", files.scheme((0, "1A"))]
    done = run("evaluate", *inputs, "--measures", tmp_path / "bad.json")
    assert (done.exit_code, "bad.json" in done.stderr, words in done.stderr) == (2, True, True), done.stderr


def test_without_declared_capacities_it_points_to_design(run, tmp_path):
    traffic = write_traffic(tmp_path / "traffic.csv", traffic_for(1))
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    done = run(
        "measures", traffic, "--airspace", airspace, "--schedule", "any", "--out", tmp_path / "out.json"
    )
    assert (done.exit_code, "`sectord design`" in done.stderr) == (2, True)
