"""Tables whose columns come with types: Parquet files and pandas data frames."""

from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from sectord.errors import InputError, TooLargeError
from sectord.formats.unpack import MEGABYTE, Content
from sectord.settings.input import InputSettings
from sectord.traffic.tables.columns import ColumnRoles
from sectord.traffic.tables.table import Column, TrafficTable, check_rows, column_of

PARQUET_SIGNATURE = b"PAR1"


def read_frame(frame: pd.DataFrame, name: str, settings: InputSettings) -> TrafficTable:
    """A data frame. The named levels of its index count as columns."""
    check_rows(name, len(frame), settings)
    levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
    series = [column for _, column in frame.items()] + [frame.index.get_level_values(n) for n in levels]
    layout = ColumnRoles.of([str(column.name) for column in series], settings.columns).checked(name)
    columns = {role: _plain(column_of(series[place])) for role, place in layout.places.items()}
    return TrafficTable(name, "data frame", layout.names, columns)


def read_parquet(content: Content, settings: InputSettings) -> TrafficTable:
    try:
        schema = pyarrow.parquet.read_schema(pa.BufferReader(content.data))
        header = [field.name for field in schema if not pa.types.is_nested(field.type)]
        layout = ColumnRoles.of(header, settings.columns).checked(content.name)
        wanted = [header[place] for place in layout.places.values()]
        # Text stays in its dictionary until we know how large it is when spelled out.
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content.data), read_dictionary=wanted)
        groups = [file.metadata.row_group(number) for number in range(file.num_row_groups)]
        check_rows(content.name, sum(group.num_rows for group in groups), settings)
        _check_size(content.name, sum(_stored_bytes(group, wanted) for group in groups), settings)
        table = file.read(wanted, use_threads=False)
        table.validate(full=True)
        _check_size(content.name, sum(map(_spelled_out_bytes, table.columns)), settings)
        columns = {role: _plain(table[header[place]]) for role, place in layout.places.items()}
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        cause = ascii(str(error).strip()[:200])
        raise InputError(f"{content.name}: the Parquet file is damaged or cut short ({cause})") from None
    return TrafficTable(content.name, "Parquet", layout.names, columns)


def _plain(column: Column) -> Column:
    return column.cast(column.type.value_type) if pa.types.is_dictionary(column.type) else column


def _stored_bytes(group: Any, wanted: list[str]) -> int:
    chunks = map(group.column, range(group.num_columns))
    return sum(c.total_uncompressed_size for c in chunks if c.path_in_schema.partition(".")[0] in wanted)


def _spelled_out_bytes(column: Column) -> int:
    if not pa.types.is_dictionary(column.type) or pa.types.is_primitive(column.type.value_type):
        return int(column.nbytes)
    lengths = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(chunk).as_py() or 0 for chunk in lengths)


def _check_size(file: str, size: int, settings: InputSettings) -> None:
    if size > settings.max_megabytes * MEGABYTE:
        raise TooLargeError(
            f"{file}: unpacks to more than the limit of {settings.max_megabytes:g} MB (input.max_megabytes)"
        )
