import numpy as np
import pytest

from tests.traffic.samples import cruise, csv_of, load, rows_of

ROWS = cruise(points=100)


def at_level(at, feet, rows=ROWS):
    """The reading of rows of which some have another altitude, and the rows that have not."""
    changed = [(*row[:4], feet) if n in at else row for n, row in enumerate(rows)]
    return load(csv_of(changed)), [row for n, row in enumerate(rows) if n not in at]


@pytest.mark.parametrize("feet", [0, 24000, 52000])
@pytest.mark.parametrize(
    "at", [range(40, 42), range(20, 80), range(8), range(90, 100), [*range(9, 14), 50, 51]]
)
def test_a_plateau_is_dropped_however_long_it_lasts(at, feet):
    reading, good = at_level(at, feet)
    assert rows_of(reading) == good


@pytest.mark.parametrize("feet", [0, 4000])
def test_speed_tells_which_side_of_a_jump_is_wrong(feet):
    reading, good = at_level(range(70), feet)
    assert rows_of(reading) == good
    assert "12 minutes of flight, most from 'A1'" in reading.warning


def test_a_jump_between_two_likely_levels_is_kept_and_said():
    reading, _ = at_level(range(50), 25000)
    assert (reading.dropped, +reading.tally.doubtful) == ({}, {"altitude_jump": 1})
    assert "altitude jump: 1, as in 'A1' at 2024-06-01T12:08:10Z" in reading.warning
    assert not reading.incomplete


def test_a_plateau_is_found_among_reports_that_come_unevenly():
    heard = np.sort(np.random.default_rng(0).choice(400, 100, replace=False))
    rows = cruise(points=400, step=1)
    reading, good = at_level(range(30, 36), 12000, [rows[n] for n in heard])
    assert rows_of(reading) == good


def test_a_plateau_in_a_thinned_track_stays():
    rows = cruise(points=200)
    reading, _ = at_level([3, 4], 12000, [rows[n] for n in (0, 60, 99, 100, 120, 121, 150, 199)])
    assert (reading.dropped, +reading.tally.doubtful) == ({}, {"altitude_jump": 2})


def test_a_track_that_never_goes_with_its_speed_is_kept_and_said():
    reading = load(csv_of([("A1", 10 * n, 46, 7 + n / 1e5, 34000) for n in range(30)]))
    assert (reading.dropped, +reading.tally.doubtful) == ({}, {"altitude_against_speed": 1})
