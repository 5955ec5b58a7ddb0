"""Bringing a database up to this version's schema."""

from threading import Lock

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from sectord.errors import InputError

_ADVISORY_LOCK = int.from_bytes(b"sectord")
# Alembic keeps its context in module globals.
_one_at_a_time = Lock()


def migrate(connection: Connection, name: str) -> None:
    """Run what migrations are missing, in one transaction. Of two daemons that start at once, one waits."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "sectord_migrations:.")
    scripts = ScriptDirectory.from_config(config)
    with _one_at_a_time:
        if _is_current(connection, scripts, name):
            connection.rollback()
            return
        if connection.dialect.name == "postgresql":
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")
        else:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        if not _is_current(connection, scripts, name):
            command.upgrade(config, "head")
        connection.commit()


def _is_current(connection: Connection, scripts: ScriptDirectory, name: str) -> bool:
    found = set(MigrationContext.configure(connection).get_current_heads())
    if unknown := found - {script.revision for script in scripts.walk_revisions()}:
        raise InputError(
            f"the database {name} has schema {min(unknown)!r}, from a newer version of sectord or another "
            "program. It was left untouched: upgrade sectord, or use another database"
        )
    return found == set(scripts.get_heads())
