import pytest

from sectord.errors import InputError
from sectord.settings import Settings
from sectord.settings.load import Flag, load_settings


@pytest.fixture
def config(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "centre.toml"
        path.write_bytes(text.encode(encoding))
        return path

    return write


def message_of(*arguments):
    with pytest.raises(InputError) as raised:
        load_settings(*arguments)
    return str(raised.value)


def test_with_no_source_all_are_defaults(config):
    assert load_settings() == load_settings(config("")) == Settings()


def test_flags_win_over_the_environment_and_that_over_the_file(config, monkeypatch):
    path = config("[planner]\nseed = 1\neffort = 2\nwindow_minutes = 30\n")
    monkeypatch.setenv("SECTORD_PLANNER__SEED", "5")
    monkeypatch.setenv("SECTORD_PLANNER__EFFORT", "3")
    monkeypatch.setenv("SECTORD_TOKEN", "12345")
    settings = load_settings(path, {"planner": {"seed": 7, "effort": None}})
    assert (settings.planner.seed, settings.planner.effort, settings.planner.window_minutes) == (7, 3, 30)
    assert settings.token.get_secret_value() == "12345"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_file_reads_as_windows_saves_it(config, encoding):
    assert (
        load_settings(config("# Zürich\r\n[limits]\r\noccupancy = 12\r\n", encoding)).limits.occupancy == 12
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[limits]\nload = 7", "centre.toml: limits.load: should be less than or equal to 1"),
        ("[limits]\nload = nan", "limits.load: should be a finite number"),
        ("[limits]\noccupancy = true", "limits.occupancy: is not a switch"),
        (
            "[limits]\nocupancy = 3",
            "limits.ocupancy: there is no such setting; did you mean limits.occupancy?",
        ),
        ("[limit]\nload = 0.5", "did you mean limits.load?"),
        ("effort = 2", "did you mean planner.effort?"),
        ("limits = 3", "limits: should be a table, written [limits]"),
        ("[limits]\nmin_sectors = 5\nmax_sectors = 2", "limits: min_sectors (5) is above max_sectors (2)"),
        ("[limits]\nload = ", "centre.toml: not valid TOML: Invalid value"),
    ],
)
def test_a_bad_file_is_explained(config, text, expected):
    assert expected in message_of(config(text))


def test_a_missing_file_is_named(tmp_path):
    assert "nowhere.toml: cannot be read" in message_of(tmp_path / "nowhere.toml")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("SECTORD_LIMITS__LOAD", "SECTORD_LIMITS__LOAD: limits.load: should be a valid number"),
        ("SECTORD_LIMIT__LOAD", "did you mean SECTORD_LIMITS__LOAD?"),
        ("SECTORD_LIMITS_LOAD", "did you mean SECTORD_LIMITS__LOAD?"),
        ("SECTORD_TOKN", "did you mean SECTORD_TOKEN?"),
        ("SECTORD_LIMITS", "limits"),
    ],
)
def test_a_bad_variable_is_named_but_not_quoted(monkeypatch, name, expected):
    monkeypatch.setenv(name, "hunter2")
    message = message_of()
    assert expected in message
    assert "hunter2" not in message


def test_the_variables_that_kubernetes_sets_are_left_alone(monkeypatch):
    monkeypatch.setenv("SECTORD_PORT", "tcp://10.0.0.1:80")
    monkeypatch.setenv("SECTORD_SERVICE_PORT", "80")
    assert load_settings() == Settings()


def test_a_bad_flag_is_named_and_not_the_file_that_it_overrides(config):
    path = config("[planner]\nseed = 1")
    assert message_of(path, {"planner": {"seed": -1}}).startswith("--seed: planner.seed:")
    assert message_of(path, {"planner": {"window_minutes": Flag("--window", 1)}}).startswith("--window:")


@pytest.mark.parametrize(
    "text",
    ["a = " + "[" * 5000 + "]" * 5000, "a = " + "{b = " * 40 + "1" + "}" * 40, "a." * 200_000 + "b = 1"],
    ids=["lists", "tables", "a dotted key"],
)
def test_deep_nesting_is_refused(config, text):
    assert "nested deeper than the limit of 32 levels" in message_of(config(text))
