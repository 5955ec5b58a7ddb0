import pytest

from sectord.errors import InputError
from tests.traffic.samples import HEADER, csv_of, load


def reading_of(cells, column="altitude", knots=450, **settings):
    rows = [("A1", 600 * n, 0, n * knots / 360, cell) for n, cell in enumerate(cells)]
    return load(csv_of(rows, HEADER.replace("altitude", column)), **settings)


def feet_of(*arguments, **settings):
    return reading_of(*arguments, **settings).traffic.altitude.tolist()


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
        ("altitude", (10700, 11300), 350, "m", [35105, 37073]),
        ("altitude", (3048, 3048), 200, "m", [10000, 10000]),
        ("altitude", (10025, 11075), 450, "ft", [10025, 11075]),
        ("altitude_ft", (10668, 10973), 450, "m", [35000, 36001]),
        ("altitude_m", (9025, 9075), 150, "ft", [9025, 9075]),
        ("baroaltitude", (3025, 4075), 120, "ft", [3025, 4075]),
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


@pytest.mark.parametrize(
    ("column", "cells", "knots", "said"),
    [
        ("altitude", [1203, 1311], 90, "are taken as feet; if they are metres, set input.altitude_unit"),
        ("alt", [3000, 4000], 200, "are taken as feet; if they are metres"),
        ("alt_ft", [10000, 11000], 450, "are taken as feet, although their speeds suggest metres"),
    ],
)
def test_on_thin_evidence_it_reads_feet_and_warns(column, cells, knots, said):
    reading = reading_of(cells, column, knots)
    assert (reading.traffic.altitude.tolist(), said in reading.warning) == (cells, True)
    assert reading_of(cells, column, knots, altitude_unit="ft").warning is None


def test_a_transponders_steps_leave_no_doubt():
    assert reading_of([3025, 4075], "alt", 200).warning is None


def test_a_unit_in_the_file_wins_over_the_setting():
    assert feet_of((10000, 11000), "altitude_ft", altitude_unit="m") == [10000, 11000]


def test_bare_numbers_among_metres_are_refused():
    with pytest.raises(InputError, match="have a unit and some have none"):
        feet_of(("10668 m", "10668"))
