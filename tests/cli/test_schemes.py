"""`plan`, `evaluate` and `simulate` with a centre's file."""

import json

import pandas as pd
import pytest

import sectord
from sectord.explain.hotspots import shortage_words
from sectord.windows import Window, format_time
from sectord.workload.figures import Shortage
from tests.builders import NOON, northbound, traffic_of, write_traffic
from tests.schemes import CENTRE, Files, rows_of, rush

SHORT_STAFFED = CENTRE + '[positions]\n"00:00" = 3\n"12:00" = 1\n"15:00" = 3\n'


@pytest.fixture
def plan(run, tmp_path):
    def plan(rows, *flags, centre=CENTRE, out="scheme.cos"):
        files = Files(tmp_path, centre)
        return run("plan", files.entries(rows), *files.flags, "--window", 10, "--out", tmp_path / out, *flags)

    return plan


def test_a_rush_opens_two_sectors_for_their_minimum_duration(plan, run, tmp_path):
    figures = json.loads(plan(rush(), "--json").stdout)
    names = [window["configuration"] for window in figures["windows"]]
    assert (names.count("2A"), names[6:8], set(names)) == (6, ["2A", "2A"], {"1A", "2A"})
    assert (figures["total"]["excess"], figures["total"]["faults"]) == (0, 0)
    assert all(window["optimal"] for window in figures["windows"])

    files = Files(tmp_path)
    scored = run(
        "evaluate", files.entries(rush()), *files.flags, "--schedule", tmp_path / "scheme.cos", "--json"
    )
    assert json.loads(scored.stdout)["total"]["sector_hours"] == figures["total"]["sector_hours"] == 4
    assert (tmp_path / "scheme.cos").read_text().startswith("01/06/2024;TESTCTA;12:00;")


def test_unmet_demand_has_its_flights_and_its_price_in_staff(plan):
    figures = json.loads(plan(rush(), "--json", centre=SHORT_STAFFED).stdout)
    (hotspot,), (shortage,) = figures["hotspots"], figures["shortages"]
    assert [hotspot[key] for key in ("sector", "start", "entries", "capacity")] == [
        "ALL",
        format_time(NOON + 3600),
        16,
        10,
    ]
    assert set(hotspot["flights"]) == {row[0] for row in rows_of(60, 80, A1=8, C1=8)}
    assert (shortage["positions"], shortage["excess"], shortage["removable"]) == (1, 6, 6)
    words = plan(rush(), centre=SHORT_STAFFED).stdout
    assert "ALL 16/10" in words
    assert "one more would remove an excess of 6" in words


@pytest.mark.parametrize(
    ("centre", "flags", "cause"),
    [
        (SHORT_STAFFED, [], "there is only one position"),
        (CENTRE, ["--sectors", 1], "the number of sectors is pinned at 1"),
        (CENTRE, ["--budget", 3.9], "no scheme that keeps the rules does better"),
    ],
    ids=["roster", "pin", "rules"],
)
def test_a_miss_names_what_binds_the_scheme(plan, centre, flags, cause):
    windows = json.loads(plan(rush(), *flags, "--json", centre=centre).stdout)["windows"]
    assert {miss.rpartition(": ")[2] for window in windows for miss in window["misses"]} == {cause}


def test_an_unproved_scheme_says_how_far_it_may_be_from_the_best(plan, tmp_path):
    hurried = (rush(), "--budget", 3.9, "--deadline", 1e-9)
    best, total = (json.loads(plan(*own, "--json").stdout)["total"] for own in (hurried[:3], hurried))
    assert "excess_gap" not in best
    assert total["excess"] - total["excess_gap"] <= best["excess"] <= total["excess"]
    words = f"saves an excess of at most {total['excess_gap']:g}"
    printed = plan(*hurried, "--report", tmp_path / "scheme.html").stdout
    assert (words in printed, "Proved optimal" in printed) == (True, False)
    assert words in (tmp_path / "scheme.html").read_text()


def test_a_shortage_that_one_more_position_would_not_mend_says_so():
    words = shortage_words(Shortage(Window(NOON, NOON + 3600), positions=3, excess=2.0, removable=0.0))
    assert (
        words
        == "3 positions from 12:00 to 13:00, with none to spare, but one more would not lower the excess"
    )


def test_a_budget_is_kept_or_else_the_clash_is_named(plan, tmp_path):
    total = json.loads(plan(rush(), "--budget", 3.9, "--json").stdout)["total"]
    assert (total["sector_hours"], total["excess"]) == (3, 6)
    for flags, clash in ((["--budget", 2], "budget"), (["--sectors", 2], "orders, positions")):
        refused = plan(rush(), *flags, centre=SHORT_STAFFED, out="none.cos")
        assert refused.exit_code == 1
        assert f"these cannot all hold: {clash}" in " ".join(refused.stderr.split())
    assert not (tmp_path / "none.cos").exists()


def test_a_declared_occupancy_comes_before_the_sector_hours(plan):
    rows = rows_of(0, 60, A1=4, C1=4)
    limited = CENTRE.replace('"C1"], capacity = 30 }', '"C1"], capacity = 30, occupancy = 1 }', 1)
    hours = [
        json.loads(plan(rows, "--json", centre=c).stdout)["total"]["sector_hours"] for c in (CENTRE, limited)
    ]
    assert hours == [1, 2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('["WEST", "C"]', '["WEST", "D"]', "configuration '2A' names the sector 'D'"),
        ('["WEST", "C"]', '["WEST"]', "configuration '2A' misses the block 'C1'"),
        ('["WEST", "C"]', '["WEST", "A", "C"]', "configuration '2A' has the block 'A1' twice"),
        ('["B1"], capacity', '["B9"], capacity', "sector 'B' names the block 'B9'"),
        ('["B1"], capacity', '["B1"], capacty', "capacty"),
        ("[rules]", '[positions]\n"25:00" = 2\n[rules]', "positions: '25:00' is not a time of day"),
    ],
)
def test_a_wrong_file_is_refused_with_its_place(plan, old, new, words):
    refused = plan(rush(), centre=CENTRE.replace(old, new))
    assert refused.exit_code == 2
    assert "centre.toml" in refused.stderr
    assert words in " ".join(refused.stderr.split()).replace('"', "'")


def test_lists_need_blocks_and_a_budget_needs_capacities(run, tmp_path):
    files = Files(tmp_path)
    command = ["plan", files.entries(rush()), "--airspace", files.blocks, "--out", tmp_path / "out.geojson"]
    assert "needs the centre's blocks" in run(*command).stderr
    assert "a budget needs a centre's file" in run(*command, "--blocks", files.blocks, "--budget", 9).stderr


def test_tracks_and_data_frames_count_as_lists_do(tmp_path):
    files, rows = Files(tmp_path), rush()
    tracks = [
        northbound(name, enters - NOON + 2, {"A1": 0.5, "C1": 3.5}[block]) for name, block, enters, _ in rows
    ]
    sources = write_traffic(tmp_path / "tracks.csv", traffic_of(*tracks)), pd.read_csv(files.entries(rows))
    flown, listed = (
        sectord.plan(sectord.read_traffic(s), files.airspace(), files.settings()) for s in sources
    )
    assert [w["entries"] for w in flown.windows] == [w["entries"] for w in listed.windows]
    assert flown.total["sector_hours"] == 4


def test_evaluate_tells_the_rules_that_were_broken_beside_another_scheme(plan, run, tmp_path):
    plan(rush())
    lines = (("12:00", "12:59", "1A"), ("13:00", "13:19", "2A"), ("13:20", "14:59", "1A"))
    (opened := tmp_path / "opened.cos").write_text(
        "".join(f"01/06/2024;TESTCTA;{';'.join(x)};E\n" for x in lines)
    )
    files = Files(tmp_path)
    both = ["--schedule", opened, "--against", tmp_path / "scheme.cos", "--report", tmp_path / "both.html"]
    words = run("evaluate", files.entries(rush()), *files.flags, *both).stdout
    assert "configuration 2A is open for 20 minutes from 13:00 to 13:20, and the minimum is 30" in words
    assert '"columns":["UTC","opened.cos","scheme.cos"]' in (tmp_path / "both.html").read_text()


def test_a_simulated_day_follows_lost_capacity(run, tmp_path):
    files, start, end = Files(tmp_path), format_time(NOON + 3600), format_time(NOON + 7200)
    (scenario := tmp_path / "weather.toml").write_text(
        f'[[capacity_lost]]\nfrom = {start}\nto = {end}\nsector = "ALL"\n'
        "remaining_share = 0.5\nnotice_minutes = 60"
    )
    (config := tmp_path / "quick.toml").write_text(
        "[simulation]\nerror_scale = 0\nlead_hours = 1\nforecast_minutes = 30\n[service]\nhorizon_hours = 2\n"
        "[uncertainty]\nenabled = false"  # or else the expected excess opens two sectors sooner
    )
    flags = ["--window", 20, "--scenario", scenario, "--config", config, "--out", tmp_path / "day", "--json"]
    figures = json.loads(
        run("simulate", files.entries(rows_of(0, 180, A1=4, C1=4)), *files.flags, *flags).stdout
    )
    assert [window["sectors"] for window in figures["windows"]] == [1, 1, 1, 2, 2, 2, 1, 1, 1]
    assert (figures["total"]["excess"], figures["total"]["faults"]) == (0, 0)
