"""Character encodings, and users' text in messages."""

import codecs

from sectord.errors import InputError
from sectord.formats.unpack import Content

_SAMPLE_BYTES = 4096
_CHUNK_BYTES = 1 << 22
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def to_utf8(content: Content, legacy: str) -> tuple[Content, str]:
    """The text in UTF-8 with no byte-order mark, and the encoding that it came in.

    `legacy` is the code page to take for text that is not Unicode.
    """
    data, encoding = _unmarked(content.data)
    encoding = encoding or _unicode_encoding(data) or legacy
    if encoding != "utf-8" or data is not content.data:
        try:
            data = data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            raise InputError(
                f"{content.name}: not text in {encoding} ({error}); "
                "if it is text, set input.encoding to its code page"
            ) from None
    if b"\0" in data[:_SAMPLE_BYTES]:
        raise InputError(f"{content.name}: not text, and in no other format that is known")
    # Old Windows programs end a file with Ctrl-Z.
    return Content(content.name, data.rstrip(b"\x1a")), encoding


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


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            decoder.decode(data[start : start + _CHUNK_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True
