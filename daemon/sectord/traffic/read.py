"""The one way in for traffic: from commands, the inbox, the API and Python alike."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

import pandas as pd
import pyarrow as pa

from sectord.errors import InputError, TooLargeError
from sectord.formats.text import to_utf8
from sectord.formats.unpack import Content, Unpacker
from sectord.settings.input import InputSettings
from sectord.traffic.cleaning.clean import clean
from sectord.traffic.entry_lists import (
    EntryList,
    Sheet,
    flights_of,
    read_entry_list,
    sheet_of_frame,
    sheet_of_text,
    sheet_of_workbook,
)
from sectord.traffic.flights import Traffic
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally, Reading, Understood
from sectord.traffic.so6 import is_so6, read_so6
from sectord.traffic.tables.delimited import read_delimited
from sectord.traffic.tables.frames import PARQUET_SIGNATURE, read_frame, read_parquet
from sectord.traffic.tables.records import read_json
from sectord.traffic.tables.sbs import is_sbs, read_sbs
from sectord.traffic.tables.table import check_rows
from sectord.traffic.values.interpret import interpret
from sectord.windows import DAY, Window

Source: TypeAlias = str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | pd.DataFrame

_Tracks: TypeAlias = tuple[Points, Understood]
_DEFAULTS = InputSettings()
# JSON under a comment or a code fence is invalid, and should be refused as JSON and not as CSV.
_JSON = re.compile(rb'\s*+(?:(?://|```).*+\s++)?(?:\{|\[\s*+(?:[\[\]{"\d]|$))')


def read_traffic(source: Source, settings: InputSettings = _DEFAULTS) -> Traffic:
    """Read flights from a file, from several as one, or from a data frame."""
    return load_traffic(source, settings).traffic


def load_traffic(
    source: Source | bytes,
    settings: InputSettings = _DEFAULTS,
    *,
    name: str = "traffic",
    block: str | None = None,
) -> Reading:
    """Read flights, and give account of it.

    `name` is what messages call bytes or a data frame, and `block` is that of an entry list that names none.
    """
    tally = PointTally()
    tracks, lists = _gather(source, name, block, settings, tally)
    files = (*(understood for _, understood in tracks), *(each.understood for each in lists))
    if tracks and lists:
        raise InputError(f"{files[-1].name} is an entry list and {files[0].name} has tracks: give one kind")
    if tracks and block is not None:
        raise InputError(f"{files[0].name}: it has tracks, and a block is given only for an entry list")
    if lists:
        traffic = flights_of(row for each in lists for row in each.rows)
    else:
        points = Points.merge([points for points, _ in tracks])
        del tracks
        pa.default_memory_pool().release_unused()
        traffic = clean(points, settings, tally)
    called = files[0].name + (" and the other files" if len(files) > 1 else "")
    if len(traffic):
        _check_span(called, Window(traffic.time.min(), traffic.time.max()), settings)
    elif tally.dropped.total():
        raise InputError(f"{called}: no flight is left with two usable points ({tally.explain_dropped()})")
    blocks = tuple(each.block for each in lists if each.block)
    return Reading(traffic, files, tally, blocks if len(blocks) == len(files) else None)


def _gather(
    source: Source | bytes, name: str, block: str | None, settings: InputSettings, tally: PointTally
) -> tuple[list[_Tracks], list[EntryList]]:
    if isinstance(source, pd.DataFrame):
        if sheet := sheet_of_frame(source, name, settings):
            return [], [read_entry_list(sheet, block, settings, tally)]
        return [interpret(read_frame(source, name, settings), None, settings, tally)], []
    tracks, lists, rows = [], [], 0
    for content in _contents(source, name, settings):
        part = _read_content(content, settings, tally)
        if isinstance(part, Sheet):
            lists.append(read_entry_list(part, block, settings, tally))
            rows += len(lists[-1].rows)
        else:
            tracks.append(part)
            rows += len(part[0])
        check_rows(content.name, rows, settings)
    return tracks, lists


def _contents(source: Source | bytes, name: str, settings: InputSettings) -> Iterator[Content]:
    unpacker = Unpacker(settings.max_megabytes, " (input.max_megabytes)")
    if isinstance(source, bytes | bytearray):
        yield from unpacker.unpack(name, bytes(source))
        return
    paths = [source] if isinstance(source, str | os.PathLike) else list(source)
    if not paths:
        raise InputError("no traffic file was given")
    for path in paths:
        yield from unpacker.open(Path(path))


def _read_content(content: Content, settings: InputSettings, tally: PointTally) -> _Tracks | Sheet:
    if content.is_workbook:
        return sheet_of_workbook(content, settings)
    if content.data.startswith(PARQUET_SIGNATURE):
        return interpret(read_parquet(content, settings), None, settings, tally)
    content, encoding = to_utf8(content, settings.encoding)
    if _JSON.match(content.data):
        return interpret(read_json(content, settings), encoding, settings, tally)
    check_rows(content.name, content.data.count(b"\n") - 1, settings)
    if sheet := sheet_of_text(content, encoding, settings):
        return sheet
    if is_sbs(content):
        return interpret(read_sbs(content, settings, tally), encoding, settings, tally)
    if is_so6(content):
        return read_so6(content, encoding, tally)
    return interpret(read_delimited(content, settings, tally), encoding, settings, tally)


def _check_span(called: str, period: Window, settings: InputSettings) -> None:
    if period.seconds > settings.max_days * DAY:
        raise TooLargeError(
            f"{called}: the traffic spans {period.seconds / DAY:,.1f} days, from {period}, "
            f"which is more than the limit of {settings.max_days:g} (input.max_days)"
        )
