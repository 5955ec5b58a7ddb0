import json

import pytest

from tests.builders import (
    airspace_of,
    box,
    busy_traffic,
    eastbound,
    traffic_of,
    write_airspace,
    write_traffic,
)

NOON_TO_TWO = ("--from", "2024-06-01T12:00:00Z", "--to", "2024-06-01T14:00:00Z")


@pytest.fixture
def plan(run, tmp_path, monkeypatch):
    """Runs `sectord plan` in a folder with a busy hour and a calm one."""
    monkeypatch.chdir(tmp_path)
    write_traffic(tmp_path / "traffic.csv", busy_traffic((60, 5)))
    write_airspace(tmp_path / "airspace.geojson", airspace_of())

    def command(*flags, traffic="traffic.csv", airspace="airspace.geojson", out="schedule.geojson"):
        return run("plan", traffic, "--airspace", airspace, "--out", out, "--effort", 0.05, *flags)

    return command


def figures(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_what_plan_prints_is_what_evaluate_finds_in_its_file(plan, run):
    planned = figures(plan("--json"))
    flags = ("--airspace", "airspace.geojson", "--schedule", "schedule.geojson", "--json")
    assert figures(run("evaluate", "traffic.csv", *flags))["total"] == planned["total"]
    assert (planned["total"]["faults"], planned["total"]["overloaded"], planned["stopped"]) == (0, 0, False)
    assert planned["windows"][0]["sectors"] > planned["windows"][-1]["sectors"] == 1
    assert all(isinstance(window["optimal"], bool) for window in planned["windows"])


def test_without_a_period_the_windows_cover_the_traffic(plan, tmp_path):
    write_traffic(tmp_path / "one.csv", traffic_of(eastbound("A", enters=600)))
    windows = figures(plan("--window", 30, "--json", traffic="one.csv"))["windows"]
    assert [(w["start"][11:16], w["sectors"]) for w in windows] == [("12:00", 1), ("12:30", 1)]


def test_a_quiet_period_on_the_day_is_planned_with_a_warning(plan):
    result = plan("--from", "2024-06-01T02:00Z", "--to", "2024-06-01T03:00Z", "--json")
    assert figures(result)["total"]["sector_hours"] == 1
    assert "no flight is in the airspace" in result.stderr


def test_a_pinned_count_holds_and_what_it_misses_is_listed(plan):
    assert [w["sectors"] for w in figures(plan(*NOON_TO_TWO, "--sectors", 3, "--json"))["windows"]] == [3, 3]
    assert "Limits missed\n  12:00" in plan(*NOON_TO_TWO, "--sectors", 1).stdout


def test_on_a_forecast_each_window_shows_its_highest_chance_of_overload(plan):
    flags = (*NOON_TO_TWO, "--lead", 20, "--sectors", 2)
    chances = figures(plan(*flags, "--json"))["windows"][0]["overload_chance"].values()
    rows = {line.split()[0]: line.split() for line in plan(*flags).stdout.splitlines() if line.strip()}
    assert rows["12:00"][rows["UTC"].index("Risk")] == f"{max(chances):.0%}" != f"{min(chances):.0%}"
    assert "Risk" not in plan(*NOON_TO_TWO).stdout


def test_hours_are_shown_to_two_places(plan, tmp_path):
    period = ("--from", "2024-06-01T12:00Z", "--to", "2024-06-01T12:20Z")
    assert " 0.33 sector-hours" in plan(*period, "--sectors", 1, "--report", "plan.html").stdout
    assert '"Sector-hours":"0.33"' in (tmp_path / "plan.html").read_text()


def test_the_same_input_gives_the_same_file_also_from_the_previous_plan(plan, tmp_path):
    plan(out="first")
    plan(out="second")
    plan("--previous", "first", "--seed", 9, out="third")
    assert len({(tmp_path / name).read_text() for name in ("first", "second", "third")}) == 1


def test_a_deadline_gives_a_sound_plan_and_says_so(plan):
    result = plan("--deadline", 0.001, "--cold", "--json")
    assert (figures(result)["stopped"], figures(result)["total"]["faults"]) == (True, 0)
    assert "deadline" in result.stderr


def test_the_report_is_written(plan, tmp_path):
    assert plan(*NOON_TO_TWO, "--report", "plan.html").exit_code == 0
    assert "Sector plan for test" in (tmp_path / "plan.html").read_text()


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ((), {"traffic": "nowhere.csv"}, "nowhere.csv"),
        ((), {"airspace": "far.geojson"}, "no flight enters the airspace test: the place is off"),
        ((), {"airspace": "low.geojson"}, "the level is off"),
        ((), {"out": "no/such/folder"}, "there is no folder no/such"),
        ((), {"out": "traffic.csv"}, "--out traffic.csv would overwrite"),
        (("--report", "schedule.geojson"), {}, "--report schedule.geojson would overwrite"),
        (("--from", "2024-06-02T12:00Z", "--to", "2024-06-02T13:00Z"), {}, "the date or time is off"),
        (("--from", "2024-06-01T12:00Z", "--to", "2124-06-01T13:00Z"), {}, "longer than input.max_days"),
        (("--from", "noon", "--to", "2024-06-01T13:00Z"), {}, "--from: 'noon' is not an ISO 8601 time"),
        (("--from", "2024-06-01T12:00Z"), {}, "--from and --to go together"),
        (("--window", 0), {}, "--window: planner.window_minutes"),
        (("--graph", "hexagons"), {}, "--graph: graph.kind"),
        (("--sectors", 0), {}, "allow 1 to 60"),
        (("--cold", "--previous", "schedule.geojson"), {}, "--previous and --cold"),
    ],
)
def test_bad_input_gets_one_message_and_spares_the_earlier_schedule(plan, tmp_path, flags, files, message):
    write_airspace(tmp_path / "far.geojson", airspace_of(box(west=40, east=44)))
    write_airspace(tmp_path / "low.geojson", airspace_of(box(lower=0, upper=100)))
    (tmp_path / "schedule.geojson").write_text("earlier")
    result = plan(*flags, **files)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
    assert (tmp_path / "schedule.geojson").read_text() == "earlier"


def test_a_previous_plan_for_another_airspace_is_refused(plan, tmp_path):
    write_airspace(tmp_path / "half.geojson", airspace_of(box(east=2)))
    plan(*NOON_TO_TWO, airspace="half.geojson", out="half-plan.geojson")
    result = plan("--previous", "half-plan.geojson")
    assert result.exit_code == 2
    assert "half-plan.geojson" in result.stderr
    assert "there is a gap" in result.stderr
