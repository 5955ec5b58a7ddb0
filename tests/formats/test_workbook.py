import io
import zipfile

import openpyxl
import pytest

from sectord.errors import InputError
from sectord.formats.unpack import Content
from sectord.formats.workbook import NO_VALUE, read_sheets

SHEET = "xl/worksheets/sheet1.xml"


def workbook_with(rows, prolog=""):
    saved, changed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(saved)
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = f'{prolog}<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData></worksheet>'
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, sheet if name == SHEET else old.read(name))
    return Content("list.xlsx", changed.getvalue())


def row(number, text):
    return f'<row r="{number}"><c r="A{number}" t="inlineStr"><is><t>{text}</t></is></c></row>'


def text_of(rows):
    ((sheet, _),) = read_sheets(workbook_with(rows), 1)
    return sheet.data.decode()


def test_rows_keep_their_numbers():
    assert text_of(row(1, "a") + row(3, "b")) == "a\n\nb\n"


@pytest.mark.filterwarnings("error")
def test_a_long_sheet_that_states_no_size_is_read_whole():
    numbers = range(1, 3000)
    assert text_of("".join(row(n, n) for n in numbers)).split() == list(map(str, numbers))


def test_a_sheet_that_states_no_size_is_not_parsed_ahead_of_its_rows():
    """A first pass would meet the damage before any row is counted."""
    rows = row(1, "a" * 1_000_001) + row(2, "b" * 100_000) + "<damaged"
    with pytest.raises(InputError, match=r"more than input\.max_megabytes"):
        text_of(rows)


def test_a_formula_gives_its_value_or_says_that_it_has_none():
    cells = '<c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c><c><f>A1</f><v></v></c>'
    assert text_of(f'{row(1, "a")}<row r="3">{cells}</row>{row(4, "=b")}') == f"a,,\n\n2,,{NO_VALUE}\n=b,,\n"


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("<f>1+1</f><v>2</v>", "2"),
        ('<f t="shared" si="0" ref="A1"/>\n <v>2</v>', "2"),
        ("<f>1+1</f>", NO_VALUE),
        ("<f>1+1</f ><v/>", NO_VALUE),
        ('<f t="array" ref="A1">1+1</f><v></v>', NO_VALUE),
        ('<f t="shared" si="0" ref="A1"/>', NO_VALUE),
    ],
)
def test_the_only_formula_of_a_workbook_is_read_however_it_is_written(cell, text):
    assert text_of(f'<row r="1"><c>{cell}</c></row>') == f"{text}\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (workbook_with(row(1, "&a;"), '<!DOCTYPE d [<!ENTITY a "aaaa">]>'), "declares XML entities"),
        (workbook_with(row(2_000_000_000, "a")), "beyond the limit of 1,048,576 rows"),
        (workbook_with(row(1, "a" * 1_000_001)), "more than input.max_megabytes"),
    ],
    ids=["entities", "a row far down", "too much text"],
)
def test_a_small_file_that_stands_for_a_huge_one_is_refused(content, words):
    with pytest.raises(InputError, match=rf"list\.xlsx: .*{words}"):
        read_sheets(content, 1)
