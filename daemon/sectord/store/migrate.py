"""Bringing a database up to this version's schema, without losing a row."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, inspect, select, table

from sectord.errors import InputError, SectordError
from sectord.store.postgresql import limit_waiting
from sectord.store.tables import metadata

_SCRIPTS = "sectord_migrations:."
_ADVISORY_LOCK = int.from_bytes(b"sectord")
# Alembic keeps its context in module globals.
_one_at_a_time = Lock()


class MigrationError(SectordError):
    """A migration would have damaged the database, and was rolled back."""


def migrate(connection: Connection, name: str) -> None:
    """Run what migrations are missing, in one transaction. Of two daemons that start at once, one waits."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", _SCRIPTS)
    scripts = ScriptDirectory.from_config(config)
    with _one_at_a_time:
        is_current = _is_current(connection, scripts, name)
        connection.rollback()
        if is_current:
            return
        with _alone(connection):
            if not _is_current(connection, scripts, name):
                rows = _count_rows(connection)
                command.upgrade(config, "head")
                if damage := next(_find_damage(connection, rows), None):
                    raise MigrationError(
                        f"the database {name} was left untouched, because after its migration {damage}"
                    )
            connection.commit()


@contextmanager
def _alone(connection: Connection) -> Iterator[None]:
    """A transaction in which the schema can be changed."""
    if connection.dialect.name == "postgresql":
        limit_waiting(connection, None)  # A migration takes as long as the database is large.
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")
        yield
        return
    # SQLite changes a table by dropping and rebuilding it, which would delete the rows that refer to it.
    # The pragma has no effect inside a transaction.
    connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
    try:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield
    finally:
        connection.rollback()
        connection.exec_driver_sql("PRAGMA foreign_keys = ON")


def _is_current(connection: Connection, scripts: ScriptDirectory, name: str) -> bool:
    found = set(MigrationContext.configure(connection).get_current_heads())
    if unknown := found - {script.revision for script in scripts.walk_revisions()}:
        raise InputError(
            f"the database {name} has schema {min(unknown)!r}, from a newer version of sectord or another "
            "program. It was left untouched: upgrade sectord, or use another database"
        )
    return found == set(scripts.get_heads())


def _count_rows(connection: Connection) -> dict[str, int]:
    """Of our tables. Others in the same database may be closed to us, or change meanwhile."""
    present = metadata.tables.keys() & inspect(connection).get_table_names()
    return {name: connection.scalar(select(func.count()).select_from(table(name))) or 0 for name in present}


def _find_damage(connection: Connection, rows_before: dict[str, int]) -> Iterator[str]:
    rows = _count_rows(connection)
    for name, before in sorted(rows_before.items()):
        if rows.get(name, 0) < before:
            yield f"the table {name} had {rows.get(name, 0)} of its {before} rows"
    if connection.dialect.name == "sqlite":  # PostgreSQL has kept the keys all along.
        for name, row, parent, _ in connection.exec_driver_sql("PRAGMA foreign_key_check").all():
            yield f"row {row} of {name} referred to a row that {parent} does not have"
