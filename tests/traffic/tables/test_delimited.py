import pytest

from sectord.errors import InputError
from tests.traffic.samples import CLEAN, CLEAN_ROWS, HEADER, load, rows_of

BODY = CLEAN.removeprefix(f"{HEADER}\n")
SPELLINGS = {
    "titles": f"Traffic by flight, time, lat and lon\nexported;today\n\n{CLEAN}",
    "a title that lists the columns": f"flight time lat lon alt\n{CLEAN}",
    "Excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "spaces": CLEAN.replace(",", " "),
    "padding": CLEAN.replace(",", " , "),
    "padded quotes": '"' + CLEAN.replace(",", '", "').replace("\n", '"\n"').removesuffix('"'),
    "empty rows": CLEAN.replace("\nB2", "\n\n   \n,,,,\n# a comment\nB2") + ",,\n",
    "no last line end": CLEAN.rstrip(),
    "a separator after each row": f"{HEADER}\n" + BODY.replace("\n", ",\n"),
    "a separator after the header": f"{HEADER},\n{BODY}",
    "waypoints left off": f"{HEADER},waypoint\n{BODY}",
    "a remark of two lines": f"{HEADER},remark\n" + BODY.replace("\n", ',"one,\ntwo"\n'),
    "files joined end to end": CLEAN.replace("\nB2", f"\n{HEADER}\nB2", 1),
    "totals": f"{CLEAN},,,,\nTotal,4,,,\nSum: 2 flights\n",
    "a comment with empty cells": CLEAN.replace("\nB2", "\n# checked,,,,\nB2"),
    "a row of the forms of times": f"{HEADER}\ntext,yyyy-mm-dd hh:mm,,,\n{BODY}",
    "a row of units": f"{HEADER}\n,UTC,deg,deg,FL\n" + BODY.replace("00\n", "\n"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_file_as_people_save_it_reads_like_the_clean_one(spelling):
    reading = load(SPELLINGS[spelling])
    assert (rows_of(reading), reading.dropped) == (CLEAN_ROWS, {})


@pytest.mark.parametrize("row", ["B2,2024-06-01T12:25:00Z,47", "B2,2024-06-01T12:25:00Z,47,1,0,5,31000"])
def test_a_row_with_too_few_or_too_many_cells_is_dropped_and_named(row):
    reading = load(f"{CLEAN}{row}\n")
    assert (rows_of(reading), reading.dropped) == (CLEAN_ROWS, {"malformed_row": 1})
    assert f"day.csv, line 6: '{row}' has" in reading.warning


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(InputError, match=r"line 2: .* has 7 cells, where 5 are expected"):
        load(CLEAN.replace(".", ","))


def test_an_open_quote_does_not_swallow_the_rows_after_it():
    with pytest.raises(InputError, match="line 3: a quote is never closed"):
        load(CLEAN.replace("36000", '"36000'))
