"""Lowered capacity with a centre's file, against the words of the model."""

import json
import math
import random
from fractions import Fraction
from itertools import groupby, product

import pytest

import sectord
from benchmarks.trials.rig import query_of
from sectord.windows import MINUTE, format_time
from tests.builders import NOON
from tests.schemes import CENTRE, Files, minutes, rows_of
from tests.written_orders import order, storm

BLOCKS = {"ALL": "ABC", "WEST": "AB", "A": "A", "B": "B", "C": "C"}
CONFIGURATIONS = {"1A": ["ALL"], "2A": ["WEST", "C"], "3A": ["A", "B", "C"]}
WINDOWS, LENGTH = 6, 15


def random_storm(chance):
    """The order, and its minutes, share and blocks. It begins and ends at any minute."""
    first, last = sorted(chance.sample(range(WINDOWS * LENGTH + 1), 2))
    percent, sector, block = chance.randrange(10, 90), chance.choice([*BLOCKS]), chance.randrange(3)
    corner = 4 * block / 3 + 0.2
    place, blocks = chance.choice([
        ({}, "ABC"),
        ({"sector": sector}, BLOCKS[sector]),
        ({"blocks": ["A1", "C1"]}, "AC"),
        ({"area": storm(minutes(0, 1), bounds=(corner, 0, corner + 0.1, 0.1))["area"]}, "ABC"[block]),
    ])  # fmt: skip
    written = order("capacity", minutes(first, last), share=percent / 100, **place)
    return written, (range(first, last), Fraction(percent, 100), blocks)


def ranks_of(scheme, rows, storms, count_minutes, excesses):
    def excess(sector, is_open):
        total, own = 0, set(BLOCKS[sector])
        entries = [(enter - NOON) // MINUTE for _, block, enter, _ in rows if block[0] in own]
        for start in range(0, WINDOWS * LENGTH, 20):
            counted = [
                m for m in range(start, min(start + count_minutes, WINDOWS * LENGTH)) if is_open[m // LENGTH]
            ]
            shares = (
                min([1, *(s for during, s, at in storms if m in during and own & set(at))]) for m in counted
            )
            total += max(
                sum(m in counted for m in entries) - math.floor(Fraction(sum(shares), 2) + Fraction(1, 2)), 0
            )
        return total

    opened = [(sector, tuple(sector in CONFIGURATIONS[name] for name in scheme)) for sector in BLOCKS]
    excesses.update({each: excess(*each) for each in opened if each not in excesses})
    over = round(sum(excesses[each] for each in opened) * 20 / count_minutes, 2)
    return over, sum(int(name[0]) for name in scheme) * LENGTH / 60, len([*groupby(scheme)]) - 1


@pytest.mark.parametrize("seed", range(12))
def test_random_orders_give_what_exhaustive_search_does(tmp_path, seed):
    chance = random.Random(seed)
    count_minutes, pinned, short = chance.choice([20, 60]), *chance.sample(range(WINDOWS), 2)
    text = CENTRE.replace("count_minutes = 20", f"count_minutes = {count_minutes}")
    files = Files(
        tmp_path, text.replace("min_sector_minutes = 60", "").replace("_minutes = 30", "_minutes = 15")
    )
    enters = [NOON + chance.randrange(WINDOWS * LENGTH * 60) for _ in range(60)]
    rows = [(f"F{n}", chance.choice("ABC") + "1", at, at + 240) for n, at in enumerate(enters)]
    written, storms = zip(*(random_storm(chance) for _ in range(3)), strict=True)
    orders = [
        *written,
        order("pin", minutes(pinned * LENGTH, (pinned + 1) * LENGTH), count=2),
        order("positions", minutes(short * LENGTH, (short + 1) * LENGTH), count=1),
    ]
    start, end = query_of(minutes(0, WINDOWS * LENGTH)).values()
    inputs, terms = (files.entries(rows), files.airspace()), {"start": start, "end": end, "orders": orders}
    settings = files.settings(planner={"window_minutes": LENGTH})
    planned = sectord.plan(*inputs, settings, **terms)

    schemes = (s for s in product(CONFIGURATIONS, repeat=WINDOWS) if (s[pinned], s[short]) == ("2A", "1A"))
    excesses = {}
    best = min(ranks_of(scheme, rows, storms, count_minutes, excesses) for scheme in schemes)
    planned.save(tmp_path / "runs.cos")
    for result in (planned, sectord.evaluate(*inputs, tmp_path / "runs.cos", settings, **terms)):
        assert tuple(result.total[key] for key in ("excess", "sector_hours", "changes")) == best
        assert result.total["faults"] == 0


@pytest.mark.slow
def test_a_loss_of_capacity_counts_for_its_own_period_however_long_a_line_of_the_scheme_is(run, tmp_path):
    files = Files(tmp_path)
    (tmp_path / "opened.cos").write_text("01/06/2024;TESTCTA;12:00;14:59;1A;E\n")
    start, end = (format_time(NOON + minute * MINUTE) for minute in (60, 120))
    (tmp_path / "scenario.toml").write_text(
        f'[[capacity_lost]]\nfrom = {start}\nto = {end}\nblocks = ["C1"]\nremaining_share = 0.5\n'
    )
    flags = ["--scenario", tmp_path / "scenario.toml", "--schedule", tmp_path / "opened.cos", "--window", 20]
    run("simulate", files.entries(rows_of(0, 180, A1=8)), *files.flags, *flags, "--out", tmp_path / "out")
    report = json.loads((tmp_path / "out" / "report.json").read_text())
    assert report["comparison"]["schedule"]["excess"] == 3 * (8 - 5)


@pytest.mark.slow
def test_barcelonas_storms_have_the_proved_optimum(run, shared, tmp_path):
    data = shared / "barcelona"
    centre = [
        "--airspace",
        data / "blocks.geojson",
        "--blocks",
        data / "blocks.geojson",
        "--catalogue",
        data / "centre.toml",
    ]
    flags = ["--window", 10, "--orders", data / "storms.json", "--out", tmp_path / "plan.cos", "--json"]
    result = json.loads(run("plan", data / "entries.csv", *centre, *flags).stdout)
    assert (result["total"]["excess"], round(result["total"]["sector_hours"], 2)) == (281, 101.33)
    assert all(window["optimal"] for window in result["windows"])
