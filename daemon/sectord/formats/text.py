"""Character encodings, and users' text in messages."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

from sectord.errors import InputError
from sectord.formats.unpack import Content

_SAMPLE_BYTES = 4096
_CHUNK_BYTES = 1 << 22
_NAMES_LISTED = 16
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")
# Bytes that cp1252 lacks, words in another script, and UTF-8 among the rest.
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def to_utf8(content: Content, code_page: str | None) -> tuple[Content, str]:
    """The text in UTF-8 with no byte-order mark and every line ended by LF, and the encoding it came in.

    `code_page` is the one to take for text that is not Unicode.
    """
    if content.is_workbook:
        raise InputError(f"{content.name}: a spreadsheet, where text is needed")
    data, marked = _unmarked(content.data)
    unicode = marked or _unicode_encoding(data)
    sample = data[:_SAMPLE_BYTES]
    if unicode in (None, "utf-8") and sample.count(0) > len(sample) / 20:
        raise InputError(f"{content.name}: not text, and in no other format that is known")
    encoding = unicode or code_page or _western(content)
    if marked or unicode != "utf-8":
        try:
            data = data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            raise InputError(f"{content.name}: not text in {encoding}: {error}") from None
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.rstrip(b"\x1a")  # Old Windows programs end a file with Ctrl-Z.
    if not data or data.isspace():
        raise InputError(f"{content.name}: the file is empty")
    return Content(content.name, data if data.endswith(b"\n") else data + b"\n"), encoding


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
    """A column's or property's name without what varies between spellings: case, spaces, punctuation."""
    return "".join(filter(str.isalnum, str(name).casefold()))


def _unmarked(data: bytes) -> tuple[bytes, str | None]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data[len(mark) :], encoding
    return data, None


def _unicode_encoding(data: bytes) -> str | None:
    sample = data[:_SAMPLE_BYTES]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[start::2].count(0) > len(sample) / 4:
            return encoding
    return "utf-8" if data.isascii() or _is_utf8(data) else None


def _western(content: Content) -> str:
    if foreign := _NOT_WESTERN.search(content.data):
        line = 1 + content.data.count(b"\n", 0, foreign.start())
        raise InputError(
            f"{content.name}, line {line}: the file's encoding is neither UTF-8 nor Western European; "
            "if it is text, save it as UTF-8, or set input.encoding to its code page, such as cp1251"
        )
    return "cp1252"


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            decoder.decode(data[start : start + _CHUNK_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True
