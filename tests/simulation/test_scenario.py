import pytest

from sectord.airspace.rules import Rules
from sectord.errors import InputError
from sectord.windows import HOUR, Window
from sectord_sim.scenario import read_scenario
from tests.builders import NOON

PERIOD = "from = 2024-06-01T12:00:00Z\nto = 2024-06-01T13:00:00Z\n"


def read(tmp_path, text):
    path = tmp_path / "scenario.toml"
    path.write_text(text)
    return read_scenario(path, Window(NOON, NOON + 3 * HOUR), Rules())


def test_times_may_be_quoted_and_have_any_zone_or_none(tmp_path):
    scenario = read(
        tmp_path,
        f"[[positions_lost]]\n{PERIOD}remaining = 3\nnotice_minutes = 10\n"
        '[[positions_lost]]\nfrom = "2024-06-01T14:30:00+02:00"\nto = 2024-06-01T14:00:00\nremaining = 2\n'
        f"[[feed_down]]\n{PERIOD}",
    )
    assert [scenario.positions(NOON + hours * HOUR) for hours in (0, 0.5, 1.5, 2)] == [3, 2, 2, None]
    assert scenario.positions_lost[0].known == NOON - 600
    assert [scenario.feed_is_down(NOON + seconds) for seconds in (-1, 0, HOUR)] == [False, True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[storm]]", "storm: there is no such key"),
        (f"[feed_down]\n{PERIOD}", r"feed_down: should be a list"),
        (f"[[surge]]\n{PERIOD}", "surge no. 1, extra_share: is missing"),
        (f"[[positions_lost]]\n{PERIOD}remaining = 0", "remaining: should be greater than or equal to 1"),
        ("[[feed_down]]\nfrom = 12:00:00\nto = 2024-06-02", "from: should be a date and time"),
        ("[[feed_down]]\nfrom = 'noon'\nto = 2024-06-02", "'noon' is not an ISO 8601 time"),
        ("[[feed_down]]\nfrom = 2024-06-02\nto = 2024-06-01", "`to` must be after `from`"),
        ("[[feed_down]]\nfrom = 2023-06-01\nto = 2023-06-02", "is outside the simulated"),
        ("[[feed_down", "not valid TOML"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_place_and_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"scenario.toml: .*{message}"):
        read(tmp_path, text)
