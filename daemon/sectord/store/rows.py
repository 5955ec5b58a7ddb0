"""Writing many rows, alike on both databases."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from sqlalchemy import Connection, Table, insert, select, update

_Item = TypeVar("_Item")
_BATCH = 1000


def batches(items: Sequence[_Item]) -> Iterator[Sequence[_Item]]:
    """Few enough at a time for the parameters of one statement."""
    return (items[first : first + _BATCH] for first in range(0, len(items), _BATCH))


def insert_one(connection: Connection, table: Table, **values: object) -> int:
    return int(connection.execute(insert(table).values(values).returning(table.c.id)).scalar_one())


def insert_many(connection: Connection, table: Table, rows: Sequence[dict[str, Any]]) -> None:
    # RETURNING makes these whole statements. psycopg would else use a pipeline, where no timeout applies.
    if rows:
        connection.execute(insert(table).returning(*table.primary_key), rows).all()


def insert_missing(connection: Connection, table: Table, rows: Sequence[dict[str, Any]]) -> None:
    """Add those rows whose digest the table does not hold yet."""
    missing = {row["digest"]: row for row in rows}
    for batch in batches(list(missing)):
        for digest in connection.scalars(select(table.c.digest).where(table.c.digest.in_(batch))):
            del missing[digest]
    insert_many(connection, table, list(missing.values()))


def mark_replaced(connection: Connection, table: Table, ids: Sequence[int], by: int) -> None:
    for batch in batches(ids):
        connection.execute(update(table).where(table.c.id.in_(batch)).values(replaced_by=by))
