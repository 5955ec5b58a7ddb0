import json

import pytest

from tests.traffic.samples import CLEAN, HEADER


@pytest.fixture
def day(tmp_path):
    path = tmp_path / "day.csv"
    path.write_text(CLEAN.replace("latitude", "[lat]") + "B2,2024-06-01T12:20:00Z,#REF!,0,31000\n")
    return path


def test_json_gives_the_figures_and_nothing_else(run, day):
    expected = {
        "flights": 2,
        "points": 4,
        "start": "2024-06-01T12:00:00Z",
        "end": "2024-06-01T12:15:00Z",
        "bounds": [-0.25, 45.125, 1.5, 47.5],
        "altitude": [31000, 36000],
        "dropped": {"missing_position": 1},
    }
    assert json.loads(run("inspect", day, "--json").stdout).items() >= expected.items()


def test_the_table_shows_what_was_understood(run, day):
    shown = " ".join(run("inspect", day).stdout.split())
    for part in (
        "CSV with commas",
        "latitude from '[lat]'",
        "in ft",
        "2, with 4 points",
        "missing position: 1",
        "#REF!",
    ):
        assert part in shown


def test_settings_come_from_the_config_file(run, day, tmp_path):
    day.write_text(CLEAN.replace("altitude", "h").replace("000\n", "0\n"))
    (tmp_path / "s.toml").write_text('[input]\naltitude_unit = "FL"\ncolumns.altitude = "h"\n')
    result = run("inspect", day, "--config", tmp_path / "s.toml", "--json")
    assert json.loads(result.stdout)["altitude"] == [31000, 36000]


@pytest.mark.parametrize(("content", "cause"), [("a,b\n1,2\n", "no column for"), (HEADER, "no rows")])
def test_a_bad_file_gives_one_message_and_status_2(run, day, content, cause):
    day.write_text(content)
    result = run("inspect", day, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
