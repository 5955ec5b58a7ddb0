"""A design, from the command to the daemon that runs on it."""

import json
import tomllib
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
import shapely
from playwright.sync_api import expect
from typer.testing import CliRunner

import sectord
from benchmarks.trials.rig import RunningDaemon
from sectord.airspace.features import write_feature
from sectord.airspace.read import read_blocks
from sectord.airspace.shapes import is_same_shape
from sectord.cli.main import app
from sectord.traffic.flights import Traffic
from sectord.windows import DAY, format_time, parse_time
from tests.browser import MARKUP
from tests.builders import NOON, airspace_of, box, busy_traffic, write_airspace, write_traffic

pytestmark = pytest.mark.slow

PERIOD = {"start": format_time(NOON), "end": "2024-06-01T15:00Z"}
EFFORT = 0.04


def days_of(*numbers, flights=(25, 90, 55)):
    """So many days after the first of June, each with its own flights."""
    return Traffic.of(
        replace(each, id=f"{each.id}-{day}", time=each.time + day * DAY)
        for day in numbers
        for each in busy_traffic(flights, seed=day)
    )


def settings_of(**tables):
    return sectord.Settings(**{"planner": {"effort": EFFORT}} | tables)


def on(folder, catalogue="catalogue.toml", blocks="blocks.geojson", **planner):
    return sectord.Settings(
        graph={"blocks": folder / blocks, "catalogue": folder / catalogue}, planner=planner
    )


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The folder and the JSON of a design on four days, which lie months apart."""
    folder = tmp_path_factory.mktemp("design")
    days = [write_traffic(folder / f"{day}.csv", days_of(day)) for day in (0, 1, 40, 200)]
    airspace = write_airspace(folder / "airspace.geojson", airspace_of())
    flags = "--hours", "12-15", "--shapes", 9, "--effort", EFFORT, "--json"
    done = CliRunner().invoke(
        app, [*map(str, ("design", *days, "--airspace", airspace, "--out", folder, *flags))]
    )
    assert done.exit_code == 0, done.output
    return folder, json.loads(done.stdout)


def test_it_is_what_people_would_draw(made):
    folder, printed = made
    sectors, sizes = printed["sectors"], {len(each["sectors"]) for each in printed["configurations"].values()}
    blocks = read_blocks(folder / "blocks.geojson")
    assert 5 <= len(sectors) <= 9
    assert len(blocks) <= 1.25 * len(sectors)
    assert sizes == set(range(1, max(sizes) + 1))
    assert {name for each in printed["configurations"].values() for name in each["sectors"]} == sectors.keys()
    for volumes in blocks.values():
        assert max(shapely.maximum_inscribed_circle(v.polygon).length for v in volumes) > 2.5 / 60
    held = {name: set(each["blocks"]) for name, each in sectors.items()}
    splits = {
        (name, frozenset(parts))
        for name, each in sectors.items()
        for parts in each["splits"]
        if len(parts) == 2
    }
    pairs = [pair for pair in combinations(held, 2) if not held[pair[0]] & held[pair[1]]]
    assert (
        splits
        == {(n, frozenset((a, b))) for a, b in pairs for n in held if held[n] == held[a] | held[b]}
        != set()
    )


def test_its_figures_are_those_of_plan_on_the_day_held_out(made):
    folder, printed = made
    (day,), designed = printed["days"]["judged"], printed["days"]["designed"]
    assert (printed["held_out"], len(designed), day in designed) == (True, 3, False)
    total = sectord.plan(
        days_of(0, 1, 40, 200).during(*map(parse_time, day.values())),
        folder / "airspace.geojson",
        on(folder),
        **day,
    ).total
    for key in ("sector_hours", "handoffs", "violations", "overloaded", "changes"):
        assert printed["total"][key] == total[key]
    assert (total["faults"], total["narrow"], total["new_shapes"]) == (0, 0, 0)
    assert sum(each["open_hours"] for each in printed["sectors"].values()) == total["sector_hours"]


def test_nests_files_give_the_same_blocks_sectors_and_configurations(made, run, tmp_path):
    folder, printed = made
    ours, theirs = (read_blocks(folder / name) for name in ("blocks.geojson", "nest/design.gar"))
    assert ours.keys() == theirs.keys()
    assert all(is_same_shape(ours[name], theirs[name]) for name in ours)
    capacities = "".join(f"{name};{each['capacity']}\n" for name, each in printed["sectors"].items())
    (tmp_path / "capacities.csv").write_text(f"Sector;Capacity\n{capacities}")
    files = folder / "nest/design.spc", folder / "nest/design.cfg", tmp_path / "capacities.csv"
    assert run("centre", *files, "--name", "TEST", "--out", tmp_path / "centre.toml").stderr == ""

    def content(centre):
        file = tomllib.loads((centre / "centre.toml").read_text())
        sectors = {name: ({*each["blocks"]}, each["capacity"]) for name, each in file["sectors"].items()}
        return sectors, {name: {*own} for name, own in file["configurations"].items()}

    assert content(tmp_path) == content(folder)


def test_it_runs_in_a_centres_terms_and_as_a_repertoire(made):
    folder, printed = made
    airspace = folder / "airspace.geojson"
    scheme = sectord.plan(days_of(0), airspace, on(folder, "centre.toml", window_minutes=10), **PERIOD)
    assert {each["configuration"] for each in scheme.windows} <= printed["configurations"].keys()
    assert (scheme.total["faults"], scheme.total["windows"]) == (0, 18)
    assert (
        sectord.plan(days_of(0), airspace, settings_of(), repertoire=folder, **PERIOD).total["new_shapes"]
        == 0
    )


@pytest.mark.parametrize(
    ("blocks", "catalogue"), [("blocks.geojson", "catalogue.toml"), ("nest/design.gsl", "centre.toml")]
)
def test_the_daemon_runs_on_either_form(made, tmp_path, blocks, catalogue):
    folder, printed = made
    files = "--airspace", folder / blocks, "--blocks", folder / blocks, "--catalogue", folder / catalogue
    command = [
        "serve",
        *map(str, files),
        "--start-at",
        "2024-06-01T11:30Z",
        "--database",
        f"sqlite:///{tmp_path}/db",
    ]
    with RunningDaemon(command, tmp_path, forked=True, service__horizon_hours=3) as daemon:
        daemon.wait_until_planned(daemon.post(days_of(0)))
        opened = {each["properties"]["sector"] for each in daemon.get("schedule")["features"]}
    assert len(opened) > 2
    assert opened <= printed["sectors"].keys()


def test_against_itself_it_is_equal_and_the_cores_have_no_say(made, tmp_path):
    airspace, flags = made[0] / "airspace.geojson", {"hours": "12-15", "shapes": 6, "lead": 20}
    first, shares = (
        sectord.design(days_of(0), airspace, settings_of(planner={"effort": EFFORT, "threads": 1}), **flags),
        [],
    )
    first.save(tmp_path)
    settings = settings_of(planner={"effort": EFFORT, "threads": 3})
    again = sectord.design(
        days_of(0), airspace, settings, against=tmp_path, progress=shares.append, **flags
    ).to_json()
    assert again["against"] == {"total": first.total, "first_overload": again["first_overload"]}
    assert again | {"against": None} == first.to_json()
    assert (again["held_out"], max(shares), shares[-1]) == (False, 1, 1)
    assert ElementTree.fromstring(first._repr_html_()).tag.endswith("svg")


def test_a_design_for_growth_carries_it_where_the_plain_one_does_not():
    plain, grown = (sectord.design(days_of(0), airspace_of(), settings_of(), growth=each) for each in (0, 60))
    assert plain.to_json()["first_overload"]["growth"] < 60 <= grown.to_json()["first_overload"]["growth"]
    assert (grown.total["overloaded"], grown.total["sector_hours"] > plain.total["sector_hours"]) == (0, True)


def test_it_keeps_a_centres_blocks_and_their_names_stay_text(made, run, page, tmp_path):
    blocks = {name: box(west, east=west + 1) for west, name in enumerate((MARKUP, 'B "2"', "WEST", "D"))}
    features = [write_feature(volume, {"name": name}) for name, volume in blocks.items()]
    (tmp_path / "blocks.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    inputs = made[0] / "0.csv", "--airspace", made[0] / "airspace.geojson", "--effort", EFFORT
    done = run(
        "design",
        *inputs,
        "--blocks",
        tmp_path / "blocks.geojson",
        "--against",
        tmp_path,
        "--out",
        tmp_path / "new",
    )
    assert done.exit_code == 0
    assert "grouped anew for each day" in done.stdout
    assert read_blocks(tmp_path / "new/blocks.geojson") == {
        name: (volume,) for name, volume in blocks.items()
    }
    assert (
        sectord.plan(days_of(0), inputs[2], on(tmp_path / "new", "centre.toml"), **PERIOD).total["faults"]
        == 0
    )
    page.goto((tmp_path / "new/report.html").as_uri())
    expect(page.locator(".notice.warning")).to_contain_text("that the design was made on: 2024-06-01")
    expect(page.locator("table", has_text="Splits into")).to_contain_text(MARKUP)
    centre = tomllib.loads((tmp_path / "new/centre.toml").read_text())
    widths = page.eval_on_selector_all("figure img", "all => all.map(each => each.naturalWidth)")
    assert (len(widths), min(widths) > 100) == (
        len(centre["sectors"]) + len(centre["configurations"]) + 2,
        True,
    )


def test_too_few_shapes_and_a_deadline_still_give_a_design_and_say_so(made, run, tmp_path):
    inputs = made[0] / "0.csv", "--airspace", made[0] / "airspace.geojson", "--out", tmp_path
    done = run("design", *inputs, "--shapes", 1, "--deadline", 0.001, "--json")
    printed = json.loads(done.stdout)
    assert ([*printed["sectors"]], printed["stopped"], printed["first_overload"]["growth"] < 0) == (
        ["ALL"],
        True,
        True,
    )
    assert "the deadline stopped the search" in done.stderr
    assert "cannot carry every window" in done.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--shapes", 0), "a design has 1 shape or more, and not 0"),
        (("--growth", "nan"), "the growth is from -90 to 500 per cent"),
        (("--hours", "morning"), "such as 06-22"),
        (("--lead", -1), "the lead is a number of minutes"),
        (("--against", "nowhere"), "nowhere: a design is a folder with a blocks.geojson"),
        (("--against", "out"), "would overwrite the design of --against"),
    ],
)
def test_bad_input_is_refused_with_its_cause(run, tmp_path, monkeypatch, flags, words):
    monkeypatch.chdir(tmp_path)
    traffic, airspace = (
        write_traffic(tmp_path / "t.csv", days_of(0)),
        write_airspace(tmp_path / "a.geojson", airspace_of()),
    )
    done = run("design", traffic, "--airspace", airspace, "--out", "out", *flags)
    assert (done.exit_code, words in done.stderr) == (2, True)


def test_over_a_stepped_floor_no_sector_is_narrow_and_every_size_has_a_configuration():
    stepped = airspace_of(box(lower=280), box(east=1.2, upper=280), box(west=2.4, upper=280))
    printed = sectord.design(days_of(0), stepped, settings_of(planner={"effort": 0.1}), shapes=9).to_json()
    sizes = {len(each["sectors"]) for each in printed["configurations"].values()}
    assert [printed["total"][key] for key in ("narrow", "faults", "overloaded")] == [0, 0, 0]
    assert sizes == set(range(1, max(*sizes, 3) + 1))


def test_an_entry_list_gives_a_design_on_its_blocks_and_no_count_of_violations(tmp_path):
    features = [write_feature(box(2 * n, east=2 * n + 2), {"name": name}) for n, name in enumerate("WE")]
    (blocks := tmp_path / "blocks.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    rows = (
        f"F{n},{'WE'[n % 2]},{format_time(NOON + 60 * n)},{format_time(NOON + 60 * n + 600)}\n"
        for n in range(60)
    )
    (tmp_path / "entries.csv").write_text("flight_id,block,entry,exit\n" + "".join(rows))
    printed = sectord.design(
        tmp_path / "entries.csv", blocks, settings_of(graph={"blocks": blocks})
    ).to_json()
    assert (printed["sectors"]["ALL"]["splits"], printed["total"]["violations"]) == ([["W", "E"]], None)
