"""Character encodings, and users' text in messages."""

import re
import unicodedata
from collections.abc import Sequence

from sectord.errors import InputError
from sectord.formats.unpack import Content

_SAMPLE_BYTES = 4096
_NAMES_LISTED = 16
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")
_WESTERN = "cp1252"
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", _WESTERN)
"""A few names are too little to tell one code page from another."""


def to_utf8(content: Content, code_page: str | None) -> tuple[Content, str]:
    """The text in UTF-8 with no byte-order mark and every line ended by LF, and the encoding it came in.

    `code_page` is the one to take for text that is not Unicode.
    """
    if content.is_workbook:
        raise InputError(f"{content.name}: a spreadsheet, where text is needed")
    data = content.data.removesuffix(b"\x1a")  # Old Windows programs end a file with Ctrl-Z.
    encoding = "utf-8"
    if not data.isascii() or b"\0" in data[:_SAMPLE_BYTES]:  # Plain ASCII is UTF-8 as it stands.
        data, encoding = _recoded(content.name, data, code_page)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data or data.isspace():
        raise InputError(f"{content.name}: the file is empty")
    return Content(content.name, data if data.endswith(b"\n") else data + b"\n"), encoding


def _recoded(file: str, data: bytes, code_page: str | None) -> tuple[bytes, str]:
    import chardet  # takes a tenth of a second, and is seldom needed

    found = chardet.detect(data, max_bytes=len(data), include_encodings=_ENCODINGS, compat_names=False)
    if found["encoding"] is None:
        raise InputError(f"{file}: not text, and in no other format that is known")
    encoding = code_page if code_page and found["encoding"] == _WESTERN else found["encoding"]
    try:
        return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a").encode(), encoding.removesuffix("-sig")
    except UnicodeError as error:
        raise InputError(
            f"{file}: not text in {encoding} ({error}); "
            "save it as UTF-8, or set input.encoding to its code page, such as cp1251"
        ) from None


def plain_text(text: str) -> str:
    """A name from a file without padding, or characters that upset a terminal or a database."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", text)).strip()


def listing(names: Sequence[str]) -> str:
    """The first of some names from a file, for a message."""
    more = f" and {len(names) - _NAMES_LISTED} more" if len(names) > _NAMES_LISTED else ""
    return ", ".join(map(quote, names[:_NAMES_LISTED])) + more or "no names"


def quote(value: object) -> str:
    """A value from a file, short and harmless enough to stand in a message."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def simplify(name: object) -> str:
    """A name without what varies between spellings: case, spaces, punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", str(name)).casefold()))
