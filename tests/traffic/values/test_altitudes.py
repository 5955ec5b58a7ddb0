import pytest

from sectord.errors import InputError
from tests.traffic.samples import HEADER, csv_of, load


def feet_of(cells, column="altitude", knots=450, **settings):
    rows = [("A1", 600 * n, 0, n * knots / 360, cell) for n, cell in enumerate(cells)]
    return load(csv_of(rows, HEADER.replace("altitude", column)), **settings).traffic.altitude.tolist()


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        ("alt", (35000, 36000)),
        ("alt_m", (10668, 10972.8)),
        ("Altitude (metres)", (10668, 10972.8)),
        ("baro_altitude", (10668, 10972.8)),
        ("Flight Level", (350, 360)),
        ("altitude", ("FL350", "FL 360")),
        ("altitude", ("10668 m", "10972.8m")),
        ("altitude", ("35000 ft", "FL360")),
    ],
)
def test_the_file_settles_the_unit_where_it_can(column, cells):
    assert feet_of(cells, column) == [35000, 36000]


@pytest.mark.parametrize(
    ("column", "cells", "knots", "unit", "feet"),
    [
        ("altitude", (10000, 11000), 450, "m", [32808, 36089]),
        ("altitude", (6096, 6400.8), 270, "m", [20000, 21000]),
        ("alt", (1203, 1311), 80, "Metres", [3947, 4301]),
        ("altitude", (350, 360), 450, "FL", [35000, 36000]),
        ("baroaltitude", (35000, 36000), 450, "ft", [35000, 36000]),
        ("flight_level", (35000, 36000), 450, "ft", [35000, 36000]),
    ],
)
def test_in_doubt_it_asks_for_the_setting(column, cells, knots, unit, feet):
    with pytest.raises(InputError, match=rf"altitudes in '{column}' reach {cells[1]}.*input\.altitude_unit"):
        feet_of(cells, column, knots)
    assert feet_of(cells, column, knots, altitude_unit=unit) == feet


@pytest.mark.parametrize(("column", "cells"), [("altitude", [7010, 9033]), ("alt", [7000, 9025])])
def test_slow_and_low_traffic_is_in_feet(column, cells):
    assert feet_of(cells, column, knots=250) == cells


def test_a_unit_in_the_file_wins_over_the_setting():
    assert feet_of((10000, 11000), "altitude_ft", altitude_unit="m") == [10000, 11000]


def test_bare_numbers_among_metres_are_refused():
    with pytest.raises(InputError, match="have a unit and some have none"):
        feet_of(("10668 m", "10668"))
