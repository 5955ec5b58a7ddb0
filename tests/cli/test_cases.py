"""Small inputs, each with a trait of real files, through the commands. They are in `tests/cases`."""

import json
from pathlib import Path

import pytest

import sectord

CASES = Path(__file__).parents[1] / "cases"


def traffic_in(case):
    return next((CASES / case).glob("traffic.*"))


def evaluated(run, case):
    """The one window's figures, and the warnings."""
    files = ("--airspace", CASES / case / "airspace.geojson", "--schedule", CASES / case / "schedule.geojson")
    result = run("evaluate", traffic_in(case), *files, "--json")
    return json.loads(result.stdout)["windows"][0], result.stderr


@pytest.mark.parametrize(
    ("case", "flights", "workload", "warning"),
    [
        ("address-only-ghost-leg", 2, 174, ""),
        ("callsign-glitch", 1, 59.5, ""),
        ("altitude-plateau", 1, 59.5, "wild altitude: 5"),
        ("seconds-lost", 2, 114, "(seconds lost: 100)"),
        ("openaip-levels", 1, 57, ""),
        ("faa-unlimited", 1, 57, ""),
        ("inclusive-ceilings", 1, 57, "FL344 as FL345"),
        ("hairline-self-crossing", 1, 57, ""),
        ("exclave-in-stack", 1, 57, "left out: FL385 to FL405 near 47.10N 10.30E"),
    ],
)
def test_a_case_gives_its_workload_and_says_what_it_should(run, case, flights, workload, warning):
    window, said = evaluated(run, case)
    assert (window["flights"], window["visits"], window["conflicts"]) == (flights, flights, 0)
    assert window["workload"] == {"ALL": pytest.approx(workload)}
    assert (warning in said, said.startswith("warning: ")) == (True, bool(warning))


@pytest.mark.parametrize(
    "case", ["zone-in-header", "local-and-utc", "fr24-position", "readsb-lines", "readsb-snapshots", "ogr-xy"]
)
def test_a_case_has_ten_points_from_noon(run, case):
    config = [flag for path in (CASES / case).glob("*.toml") for flag in ("--config", path)]
    summary = json.loads(run("inspect", traffic_in(case), *config, "--json").stdout)
    assert (summary["points"], summary["start"], summary["warning"]) == (10, "2024-06-14T12:00:00Z", None)
    assert (summary["bounds"][:2], summary["altitude"]) == ([7, 47], [35000, 35000])


def test_a_jet_at_10900_needs_its_unit(run, monkeypatch):
    result = run("inspect", traffic_in("metres-read-as-feet"))
    assert (result.exit_code, "input.altitude_unit" in result.stderr) == (2, True)
    monkeypatch.setenv("SECTORD_INPUT__ALTITUDE_UNIT", "m")
    result = run("inspect", traffic_in("metres-read-as-feet"), "--json")
    assert json.loads(result.stdout)["altitude"] == [35105, 37073]


def test_the_first_row_of_each_minute_is_kept():
    with pytest.warns(UserWarning, match="seconds lost"):
        traffic = sectord.read_traffic(traffic_in("seconds-lost"))
    assert traffic.longitude[:2].tolist() == [9.5, 9.31672]


@pytest.mark.parametrize(("case", "upper"), [("openaip-levels", 660), ("faa-unlimited", 999)])
def test_a_case_has_its_levels(case, upper):
    airspace = sectord.read_airspace(CASES / case / "airspace.geojson")
    assert (airspace.lower, airspace.upper) == (245, upper)
