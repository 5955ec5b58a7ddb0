"""JSON: an array of records, a record to a line, or the shapes in which pandas and receivers write tables."""

import contextlib
import itertools
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.json

from sectord.errors import InputError, TooLargeError
from sectord.formats.json_text import check_nesting, parse_values
from sectord.formats.text import quote
from sectord.formats.unpack import MEGABYTE, Content
from sectord.formats.zones import Zone, zone_in_cell
from sectord.settings.input import InputSettings
from sectord.traffic.tables.columns import NAME_ROLES, POSITION_ROLES, ColumnRoles
from sectord.traffic.tables.receivers import receiver_rows
from sectord.traffic.tables.table import Column, TrafficTable, check_rows, column_of
from sectord.traffic.tables.usual import usual_places

MAX_IRREGULAR_MEGABYTES = 300
"""JSON that is not flat records of one shape is parsed by Python, which needs ten times its size."""

_HEAD_BYTES = 1 << 17
_MAX_REGULAR_KEYS = 100
_ARRAY = re.compile(rb"\s*\[")
_BETWEEN_RECORDS = re.compile(rb"\}\s*+,\s*+\{")

_Columns = tuple[list[str], Callable[[str], Column]]
"""The names of the columns, and a way to get one."""


def read_json(content: Content, settings: InputSettings) -> TrafficTable:
    check_nesting(content)
    check_rows(content.name, content.data.count(b"{") + content.data.count(b"[") - 1, settings)
    values, columns_by_name = [], _regular_records(content, settings)
    if columns_by_name is None:
        values = _parse(content)
    header, column = columns_by_name or _any_shape(content.name, values)
    layout = ColumnRoles.of(header, settings.columns).checked(content.name)
    columns = {role: column(header[place]) for role, place in layout.places.items()}
    if len(set(map(len, columns.values()))) > 1:
        raise InputError(f"{content.name}: its columns are not all of one length")
    table = TrafficTable(content.name, "JSON", layout.names, columns, lambda _, __, row: f"record {row + 1}")
    return replace(table, zone=_stated_zone(values))


def _regular_records(content: Content, settings: InputSettings) -> _Columns | None:
    """The quick way, by Arrow. It gives up unless every record is flat and typed like the first ones."""
    lines = content.data
    if opening := _ARRAY.match(lines):
        closing = lines.rfind(b"]")
        if closing < 0 or lines[closing + 1 :].strip():
            return None
        # Anywhere but between the records this leaves invalid JSON, so it cannot change a meaning.
        lines = _BETWEEN_RECORDS.sub(b"}\n{", memoryview(lines)[opening.end() : closing])
    schema = _schema(lines[:_HEAD_BYTES], settings)
    if schema is None:
        return None
    try:
        table = pyarrow.json.read_json(
            pa.BufferReader(lines),
            pyarrow.json.ReadOptions(use_threads=False, block_size=1 << 22),
            pyarrow.json.ParseOptions(
                explicit_schema=schema, newlines_in_values=True, unexpected_field_behavior="error"
            ),
        )
        table.validate(full=True)
    except pa.ArrowException:
        return None
    return table.column_names, table.column


def _schema(head: bytes, settings: InputSettings) -> Any:
    records: list[Any] = []
    with contextlib.suppress(InputError):  # The head most likely ends in the middle of a record.
        records.extend(parse_values(Content("", head.decode(errors="ignore").encode())))
    if not records or not all(isinstance(record, dict) for record in records):
        return None
    header = _keys(records)
    if len(header) > _MAX_REGULAR_KEYS or not all(map(str.isprintable, header)):
        return None
    names = [at for role, at in ColumnRoles.of(header, settings.columns).places.items() if role in NAME_ROLES]
    types = {}
    for place, key in enumerate(header):
        kind = next((type(r[key]) for r in records if r.get(key) is not None), float)
        # A long number that names a flight would lose digits as a float.
        whole = pa.int64() if place in names else pa.float64()
        types[key] = {str: pa.string(), bool: pa.bool_(), float: pa.float64(), int: whole}.get(kind)
    return None if None in types.values() else pa.schema(types)


def _parse(content: Content) -> list[Any]:
    if len(content.data) > MAX_IRREGULAR_MEGABYTES * MEGABYTE:
        raise TooLargeError(
            f"{content.name}: JSON above the limit of {MAX_IRREGULAR_MEGABYTES} MB must be valid, flat "
            "records that all have the keys and types of the first ones; or save it as Parquet or CSV"
        )
    return list(parse_values(content))


def _any_shape(file: str, values: list[Any]) -> _Columns:
    documents = values[0] if len(values) == 1 and isinstance(values[0], list) else values
    if received := receiver_rows(file, documents):
        return _from_rows(file, *received)
    match values:
        case [{"type": "FeatureCollection" | "Feature"}]:
            raise InputError(f"{file}: this is GeoJSON, as for an airspace, and not traffic")
        case [{"columns": list(header), "data": list(rows)}]:
            return _from_rows(file, list(map(str, header)), rows)
        case [dict(document)] if document and all(isinstance(v, dict | list) for v in document.values()):
            return _from_columns(file, document)
        case [dict(document)]:
            return _from_records(file, _wrapped_records(document) or values)
    return _from_records(file, documents)


def _from_records(file: str, records: list[Any]) -> _Columns:
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise InputError(f"{file}, record {number}: {quote(record)} is not an object with named values")
    header = _keys(records) if records else ["flight_id", *POSITION_ROLES]
    return header, lambda key: column_of([record.get(key) for record in records])


def _from_rows(file: str, header: list[str], rows: list[Any]) -> _Columns:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) < len(header):
            raise InputError(f"{file}, record {number}: {quote(row)} is not a list of {len(header)} values")

    def column(key: str) -> Column:
        place = header.index(key)
        return column_of([row[place] for row in rows])

    return header, column


def _from_columns(file: str, document: dict[str, Any]) -> _Columns:
    """Each column as a list, or as an object by the row's label."""
    if records := _wrapped_records(document):
        return _from_records(file, records)
    labels = _keys([cells for cells in document.values() if isinstance(cells, dict)])

    def column(key: str) -> Column:
        cells = document[key]
        return column_of(cells if isinstance(cells, list) else [cells.get(label) for label in labels])

    return list(document), column


def _wrapped_records(document: dict[str, Any]) -> list[Any] | None:
    """The records of a document such as `{"issued": ..., "points": [...]}`, if it has one list of them."""
    lists = [v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
    return lists[0] if len(lists) == 1 else None


def _stated_zone(values: list[Any]) -> Zone | None:
    """The zone in a document such as `{"timezone": "Europe/Zurich", "points": [...]}`, or in its preamble."""
    match values:
        case [dict(document)]:
            for members in (document, *(value for value in document.values() if isinstance(value, dict))):
                for key in (list(members)[place] for place in usual_places(list(members)[:100], "zone")):
                    if isinstance(members[key], str | int | float):
                        return zone_in_cell(str(members[key]))
    return None


def _keys(records: list[dict[str, Any]]) -> list[str]:
    return list(dict.fromkeys(itertools.chain.from_iterable(records)))
