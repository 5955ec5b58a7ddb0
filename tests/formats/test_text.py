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
def test_another_script_is_read_by_its_code_page(name, code_page):
    assert decoded(f"name\n{name}\n".encode(code_page), code_page) == f"name\n{name}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_only_accent_may_stand_at_the_end_of_a_long_file(encoding):
    text = "plain,text\n" * 50_000 + "Zürich\n"
    assert decoded(text.encode(encoding) + b"\x1a") == text


def test_unicode_wins_over_the_setting():
    assert decoded("Zürich\n".encode(), "cp1251") == "Zürich\n"


def test_bytes_that_the_code_page_lacks_are_refused_with_the_setting():
    with pytest.raises(InputError, match=r"in: not text in cp1252 .*input\.encoding"):
        decoded("name\nŤažký\n".encode("cp1250"))
