import io
import zipfile

import openpyxl
import pytest

from sectord.errors import InputError
from sectord.formats.unpack import Content
from sectord.formats.workbook import read_sheet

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


def test_rows_keep_their_numbers():
    assert list(read_sheet(workbook_with(row(1, "a") + row(3, "b")), 1)) == [["a"], [], ["b"]]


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
        list(read_sheet(content, 1))
