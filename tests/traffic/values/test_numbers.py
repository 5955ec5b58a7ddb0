import pytest

from sectord.errors import InputError
from tests.traffic.samples import CLEAN, CLEAN_ROWS, cruise, csv_of, load, rows_of

CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "text",
    [
        CONTINENTAL,
        CONTINENTAL.replace("000\n", ".000\n"),
        CONTINENTAL.replace("000\n", "\N{NARROW NO-BREAK SPACE}000,0\n"),
        CLEAN.replace(",", ";").replace("000\n", ",000\n"),
        CLEAN.replace("000\n", "'000\n"),
        CLEAN.replace("000\n", "000.000\n"),
        CLEAN.replace(",-0.25", ",\N{MINUS SIGN}0.25°").replace("46.5", "+4.65E1"),
    ],
)
def test_numbers_are_read_in_any_locale(text):
    assert rows_of(load(text)) == CLEAN_ROWS


@pytest.mark.parametrize(("cell", "named"), [("", False), ("NaN", False), ("n/a", False), ("#REF!", True)])
def test_one_bad_cell_costs_its_point_and_is_named_unless_it_says_that_it_is_empty(cell, named):
    rows = cruise(points=100)
    reading = load(csv_of([*rows[:5], ("A1", 55, cell, 7, 35000), *rows[5:]]))
    assert (rows_of(reading), reading.dropped) == (rows, {"missing_position": 1})
    assert ("line 7: 'latitude' is '#REF!'" in (reading.warning or "")) == named


def test_a_spelling_that_we_do_not_know_stops_the_reading():
    with pytest.raises(
        InputError, match=r"line 2: 'latitude' is '46°30N', not a decimal number \(20 of 20 rows"
    ):
        load(csv_of(cruise(latitude="46°30N")))


@pytest.mark.parametrize(("latitude", "cause"), [(151.2, "look swapped"), (5_250_000, "look projected")])
def test_positions_that_are_not_on_earth_are_explained(latitude, cause):
    with pytest.raises(InputError, match=cause):
        load(csv_of(cruise(latitude=latitude)))
