import json
from dataclasses import replace

import pytest

import sectord
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import write_schedule
from tests.builders import (
    airspace_of,
    box,
    configuration_of,
    eastbound,
    flight,
    traffic_of,
    write_airspace,
    write_traffic,
)
from tests.schemes import Files, rush


@pytest.fixture
def evaluate(run, tmp_path):
    def command(sectors, *flags, flights=None, airspace=None):
        traffic = write_traffic(tmp_path / "traffic.csv", traffic_of(*flights or [eastbound("[red]A")]))
        outline = write_airspace(tmp_path / "airspace.geojson", airspace or airspace_of())
        schedule = tmp_path / "schedule.geojson"
        write_schedule(schedule, Schedule((configuration_of(**sectors),) if sectors else ()))
        return run("evaluate", traffic, "--airspace", outline, "--schedule", schedule, *flags)

    return command


def test_violations_are_listed_with_names_as_they_are(evaluate):
    printed = evaluate({"W": box(east=3.901), "[/b]:fire:\x1b[2J": box(west=3.901)}).stdout
    assert "2024-06-01T12:29:16Z  0.00N 3.90E FL300  [red]A stays too briefly in [/b]:fire: [2J\n" in printed
    assert "2 sector-hours, against a floor of 1" in printed


def test_faults_are_a_finding_and_no_error(evaluate):
    result = evaluate({"W": box(east=2)}, "--from", "2024-06-01T12:00Z", "--to", "2024-06-01T14:00Z")
    assert result.exit_code == 0
    assert "12:00  there is a gap near 0.00N 3.00E" in result.stdout
    assert "none covers 2024-06-01T13:00:00Z" in result.stdout


def test_beyond_the_180th_meridian_places_are_west(evaluate):
    sectors = {"W": box(west=178, east=181.9), "E": box(west=181.9, east=182)}
    crossing = flight("A", (0, 177, 0, 300), (2700, -177, 0, 300))
    result = evaluate(sectors, "--json", flights=[crossing], airspace=airspace_of(box(west=178, east=182)))
    (window,) = json.loads(result.stdout)["windows"]
    assert (window["faults"], window["handoffs"]) == ([], 1)
    assert window["violation_list"][0]["longitude"] == pytest.approx(-178.1, abs=0.01)


def test_an_empty_schedule_is_refused(evaluate):
    result = evaluate({})
    assert result.exit_code == 2
    assert "schedule.geojson: the schedule has no windows" in result.stderr


def test_traffic_of_another_day_is_refused(evaluate):
    result = evaluate({"ALL": box()}, flights=[eastbound("A", enters=86_400)])
    assert result.exit_code == 2
    assert "the date or time is off" in result.stderr


def test_a_files_own_claims_are_not_repeated(tmp_path):
    claims = replace(configuration_of(ALL=box()), misses=("ALL is overloaded",), optimal=True)
    write_schedule(tmp_path / "schedule.geojson", Schedule((claims,)))
    (window,) = sectord.evaluate(
        traffic_of(eastbound("A")), airspace_of(), tmp_path / "schedule.geojson"
    ).windows
    assert (window["misses"], window["optimal"]) == ([], False)


def test_another_period_is_told_before_any_figure(run, tmp_path):
    files = Files(tmp_path)
    other = files.scheme((60, "1A")).rename(tmp_path / "late.cos")
    words = ["evaluate", files.entries(rush()), *files.flags, "--schedule", files.scheme((0, "1A"))]
    assert run(*words).stderr == ""
    early = run(*words, "--from", "2024-06-01T10:00Z", "--to", "2024-06-01T15:00Z")
    assert early.output.startswith("warning: ")
    assert (
        "scheme.cos reaches from 2024-06-01T12:00:00Z to 2024-06-01T15:00:00Z, so the figures" in early.stderr
    )
    compared = run(*words, "--against", other, "--report", tmp_path / "report.html")
    assert "late.cos reaches from 2024-06-01T13:00:00Z" in compared.output.splitlines()[0]
    assert '[{"type":"Caveat"' in (tmp_path / "report.html").read_text()


def test_an_entry_list_claims_no_violations(run, tmp_path):
    files = Files(tmp_path)
    schedule, report = tmp_path / "whole.geojson", tmp_path / "report.html"
    write_schedule(schedule, Schedule((configuration_of(S1=box()),)))
    words = ["evaluate", files.entries(rush()), *files.flags[:4], "--schedule", schedule]
    lines = [
        line.strip() for line in run(*words, "--report", report).stdout.splitlines() if "Violations" in line
    ]
    assert lines == ["Violations  unknown: an entry list has no tracks"]
    assert '"Violations":' not in report.read_text()
    assert json.loads(run(*words, "--json").stdout)["total"]["violations_known"] is False
