"""The one way in for traffic: from commands, the inbox, the API and Python alike."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd
import pyarrow as pa

from sectord.errors import InputError, TooLargeError
from sectord.formats.json_text import is_json
from sectord.formats.text import to_utf8
from sectord.formats.unpack import Content, Unpacker
from sectord.formats.xml_text import is_xml
from sectord.settings.input import InputSettings
from sectord.traffic.cleaning.clean import clean
from sectord.traffic.entry_lists import only_block, read_rows
from sectord.traffic.flights import Traffic
from sectord.traffic.joining import flights_of
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally, Reading, Understood
from sectord.traffic.so6 import is_so6, join_segments, read_so6
from sectord.traffic.tables.b2b import read_reply
from sectord.traffic.tables.delimited import read_delimited, read_workbook
from sectord.traffic.tables.frames import PARQUET_SIGNATURE, read_frame, read_parquet
from sectord.traffic.tables.records import read_json
from sectord.traffic.tables.sbs import is_sbs, read_sbs
from sectord.traffic.tables.t5 import is_t5, read_t5
from sectord.traffic.tables.table import TrafficTable, check_rows
from sectord.traffic.values.interpret import interpret
from sectord.windows import DAY, Window

Source: TypeAlias = str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | pd.DataFrame

_DEFAULTS = InputSettings()


class _Part(NamedTuple):
    """One file or sheet, as it was read."""

    rows: Points | pd.DataFrame
    understood: Understood
    only_block: str | None = None
    terms: tuple[float | None, Window | None] = (None, None)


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
    tally, parts = PointTally(), list[_Part]()
    for part in map(partial(_read_part, block, settings, tally), _tables(source, name, settings, tally)):
        parts.append(part)
        check_rows(part.understood.name, sum(len(each.rows) for each in parts), settings)
        if type(part.rows) is not type(parts[0].rows):
            kinds = f"of {parts[0].understood.name} and {part.understood.name}, only one is an entry list"
            raise InputError(f"{kinds}: give one kind")
    rows, files, blocks, terms = zip(*parts, strict=True)
    if is_list := isinstance(part.rows, pd.DataFrame):
        traffic = replace(flights_of(pd.concat(rows)), only_blocks=blocks if all(blocks) else ())
    else:
        points = Points.merge(rows)
        del part, parts, rows
        pa.default_memory_pool().release_unused()
        traffic = clean(points, settings, tally)
    called = files[0].name + (" and the other files" if len(files) > 1 else "")
    if len(traffic):
        _check_span(called, Window(traffic.time.min(), traffic.time.max()), settings)
    elif tally.dropped.total():
        lacking = "a usable row" if is_list else "two usable points"
        raise InputError(f"{called}: no flight is left with {lacking} ({tally.explain_dropped()})")
    return Reading(traffic, files, tally, *(terms[0] if len(files) == 1 else ()))


def _read_part(block: str | None, settings: InputSettings, tally: PointTally, table: TrafficTable) -> _Part:
    if "entry" in table.columns:
        block = only_block(table, block)
        return _Part(*read_rows(table, block, settings, tally), block, (table.issued, table.period))
    if block is not None:
        raise InputError(f"{table.file}: it has tracks, and a block is given only for an entry list")
    if table.format == "SO6":
        return _Part(*join_segments(table, tally))
    return _Part(*interpret(table, settings, tally))


def _tables(
    source: Source | bytes, name: str, settings: InputSettings, tally: PointTally
) -> Iterator[TrafficTable]:
    if isinstance(source, pd.DataFrame):
        yield read_frame(source, name, settings)
        return
    for content in _contents(source, name, settings):
        if content.is_workbook:
            yield from read_workbook(content, settings, tally)
        elif content.data.startswith(PARQUET_SIGNATURE):
            yield read_parquet(content, settings)
        else:
            content, encoding = to_utf8(content, settings.encoding)
            yield replace(_read_text(content, settings, tally), encoding=encoding)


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


def _read_text(content: Content, settings: InputSettings, tally: PointTally) -> TrafficTable:
    if is_json(content):
        return read_json(content, settings)
    if is_xml(content):
        return read_reply(content, tally)
    check_rows(content.name, content.data.count(b"\n") - 1, settings)
    if is_sbs(content):
        return read_sbs(content, settings, tally)
    if is_so6(content):
        return read_so6(content, tally)
    return read_t5(content, tally) if is_t5(content) else read_delimited(content, settings, tally)


def _check_span(called: str, period: Window, settings: InputSettings) -> None:
    if period.seconds > settings.max_days * DAY:
        raise TooLargeError(
            f"{called}: the traffic spans {period.seconds / DAY:,.1f} days, from {period}, "
            f"which is more than the limit of {settings.max_days:g} (input.max_days)"
        )
