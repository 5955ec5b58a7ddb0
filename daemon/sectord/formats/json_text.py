"""JSON, parsed within a limit on nesting."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from sectord.errors import InputError, TooLargeError
from sectord.formats.unpack import Content

MAX_NESTING = 32

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_NOT_SPACE = re.compile(r"\S")
_ESCAPE = re.compile(rb"\\.")
_CHUNK_BYTES = 1 << 22
# JSON under a comment or a code fence is invalid, and should be refused as JSON and not as something else.
_BEGINNING = re.compile(rb'\s*+(?:(?://|```).*+\s++)?(?:\{|\[\s*+(?:[\[\]{"\d]|$))')


def is_json(content: Content) -> bool:
    return _BEGINNING.match(content.data) is not None


def parse_values(content: Content) -> Iterator[Any]:
    """The values that follow one another in UTF-8 that `check_nesting` has passed."""
    text, decoder, place = content.data.decode(), json.JSONDecoder(), 0
    try:
        while following := _NOT_SPACE.search(text, place):
            value, place = decoder.raw_decode(text, following.start())
            yield value
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{content.name}, {where}: not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{content.name}: not valid JSON: {error}") from None


def check_nesting(content: Content) -> None:
    """Refuse JSON that nests so deep that a parser could run out of stack."""
    data = _ESCAPE.sub(b"", content.data) if b"\\" in content.data else content.data
    structure = np.frombuffer(data.translate(None, _ALL_BUT_STRUCTURE), np.uint8)
    depth, in_string = 0, False
    for start in range(0, len(structure), _CHUNK_BYTES):
        marks = structure[start : start + _CHUNK_BYTES]
        quotes = marks == ord('"')
        quoted = np.logical_xor.accumulate(quotes) ^ in_string
        brackets = marks[~(quotes | quoted)]
        depths = depth + np.cumsum(np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1))
        if depths.max(initial=0) > MAX_NESTING:
            raise TooLargeError(f"{content.name}: JSON nested deeper than the limit of {MAX_NESTING} levels")
        depth, in_string = depths[-1] if len(depths) else depth, quoted[-1]
