"""A copy of an SQLite database that is whole, even while a daemon writes to it."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sectord.errors import InputError
from sectord.files import check_writable
from sectord.store.engines import parse_url

_COMPANIONS = ("", "-wal", "-shm", "-journal")


def back_up(database: str, target: Path) -> None:
    """Replace `target` by one moment of the database, or leave it as it is. Nothing is migrated."""
    url = parse_url(database)
    if url.drivername != "sqlite":
        raise InputError("this backs up SQLite; for PostgreSQL, run pg_dump --format=custom --file=FILE URL")
    source, place = Path(str(url.database)), target.resolve()
    _check_files(source, target)
    try:
        with TemporaryDirectory(prefix=".sectord-", dir=place.parent) as folder:
            draft = Path(folder, "backup")
            _copy(source, draft)
            shutil.copymode(source, draft)
            with draft.open("rb") as file:
                os.fsync(file.fileno())
            draft.replace(place)
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"{source}: cannot be backed up to {target}: {error}") from None


def _check_files(source: Path, target: Path) -> None:
    if not source.is_file():
        raise InputError(f"{source}: no such database: give --database, or run this in the daemon's folder")
    if target.resolve() in [Path(f"{source.resolve()}{ending}") for ending in _COMPANIONS]:
        raise InputError(f"{target}: cannot be the backup, because it is part of the database")
    if target.exists() and not target.is_file():
        raise InputError(f"{target}: cannot be the backup, because it is not a plain file")
    if Path(f"{target.resolve()}-wal").exists():
        raise InputError(f"{target}: cannot be replaced, because it is a database that is in use")
    check_writable(target)


def _copy(source: Path, draft: Path) -> None:
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(draft)) as copy:
        original.execute("SELECT version_num FROM alembic_version").fetchall()
        # In one step, and so in one transaction, which keeps no writer waiting.
        original.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE").fetchall()
        if (verdict := copy.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
            raise sqlite3.DatabaseError(f"it is damaged: {verdict}")
