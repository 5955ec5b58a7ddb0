import pytest

from sectord.errors import InputError
from sectord.formats.text import to_utf8
from sectord.formats.unpack import Content


def decoded(data, code_page=None):
    return to_utf8(Content("in", data), code_page)[0].data.decode()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_the_encoding_is_found_and_lines_end_alike(encoding):
    assert decoded("Zürich\r\nGenève\rGröße".encode(encoding)) == "Zürich\nGenève\nGröße\n"


@pytest.mark.parametrize(("name", "code_page"), [("Москва", "cp1251"), ("北京", "gbk")])
def test_another_script_needs_its_code_page_named(name, code_page):
    data = f"name\n{name}\n".encode(code_page)
    with pytest.raises(InputError, match=r"line 2: .*input\.encoding"):
        decoded(data)
    assert decoded(data, code_page) == f"name\n{name}\n"


def test_unicode_wins_over_the_setting():
    assert decoded("Zürich\n".encode(), "cp1251") == "Zürich\n"


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    with pytest.raises(InputError, match="neither UTF-8 nor Western"):
        decoded("Zürich ".encode() + "Genève".encode("cp1252"))
