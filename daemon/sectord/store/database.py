"""The connection to SQLite or PostgreSQL, and transactions that behave alike on both."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, delete, exc, insert, select, text

from sectord.errors import InputError, SectordError
from sectord.store import tables
from sectord.store.engines import describe, make_engine, parse_url, scrub
from sectord.store.migrate import migrate
from sectord.store.postgresql import limit_waiting

_BALLAST_BYTES = 1 << 20
_READ_SECONDS = 8.0  # Prometheus waits 10 s for the metrics.
_WRITE_SECONDS = 25.0


class UnavailableError(SectordError):
    """The database cannot be reached, read or written just now."""


def in_public(error: SectordError) -> str:
    """An error's words for whoever can reach the port. Only the log says where the database is."""
    if isinstance(error, UnavailableError):
        return "the database cannot be reached or written: see the daemon's log"
    return str(error)


class Database:
    """An open database, migrated to this version's schema."""

    def __init__(self, url: str) -> None:
        self._url = parse_url(url)
        self._engine = make_engine(self._url)
        self._postgresql = self._engine.dialect.name == "postgresql"
        self._write_failed = False
        try:
            self._prepare()
        except SectordError:
            self.close()
            raise

    @classmethod
    def existing(cls, url: str) -> "Database":
        """For a command that only reads: a mistyped name must not make a new file."""
        parsed = parse_url(url)
        if parsed.drivername == "sqlite" and not Path(str(parsed.database)).is_file():
            raise InputError(
                f"{parsed.database}: no such database: give --database, or run this in the daemon's folder"
            )
        return cls(url)

    def __str__(self) -> str:
        return describe(self._url)

    @contextmanager
    def reading(self, seconds: float = _READ_SECONDS) -> Iterator[Connection]:
        """A transaction that sees one moment of the database."""
        with self._connect() as connection:
            if self._postgresql:
                connection.execution_options(isolation_level="REPEATABLE READ")
                limit_waiting(connection, seconds)
            else:
                connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that is on disk, whole, once the block ends, or else leaves no trace."""
        try:
            with self._connect() as connection:
                if self._postgresql:
                    limit_waiting(connection, _WRITE_SECONDS)
                    # A daemon that is frozen in mid-transaction must not keep the other one waiting for good.
                    connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '15s'")
                else:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
                connection.commit()
        except UnavailableError:
            self._write_failed = True
            raise

    def check(self) -> None:
        """Raise `UnavailableError` unless the database can be read and, if a write has failed, written.

        A full disk may still take a small write, so the proof is a large one.
        """
        with self.reading() as connection:
            connection.execute(select(tables.inputs))
        if self._write_failed:
            with self.writing() as connection:
                connection.execute(insert(tables.ballast).values(filling=os.urandom(_BALLAST_BYTES)))
            with self.writing() as connection:
                connection.execute(delete(tables.ballast))
            self._write_failed = False

    def close(self) -> None:
        self._engine.dispose()

    def _prepare(self) -> None:
        with self._connect() as connection:
            if self._postgresql:
                limit_waiting(connection, None)
            migrate(connection, str(self))
            if not self._postgresql:
                _use_write_ahead_log(connection)

    @contextmanager
    def _connect(self) -> Iterator[Connection]:
        try:
            with self._check_out() as connection:
                yield connection
        except exc.IntegrityError:
            raise
        except (exc.DBAPIError, exc.TimeoutError) as error:
            cause = str(getattr(error, "orig", "every connection is busy")).strip().partition("\n")[0]
            raise UnavailableError(f"the database {self} is unavailable: {scrub(cause, self._url)}") from None

    def _check_out(self) -> Connection:
        try:
            return self._engine.connect()
        except exc.InvalidRequestError:
            # The pool's way to say that a new connection failed its ping too, as behind a paused pooler.
            raise UnavailableError(f"the database {self} is unavailable: it does not answer") from None


def database_time(connection: Connection) -> float:
    """The one clock that all daemons on a database share."""
    if connection.dialect.name == "postgresql":
        return float(connection.execute(text("SELECT extract(epoch FROM clock_timestamp())")).scalar_one())
    return time.time()


def seconds_since(connection: Connection, moment: float) -> float:
    """By the database's clock. If that was set back, the age is unknown, and must not look small."""
    return abs(database_time(connection) - moment)


def _use_write_ahead_log(connection: Connection, attempts: int = 50) -> None:
    """Let readers go on beside a writer. SQLite does not wait for its turn to make this switch."""
    for attempt in reversed(range(attempts)):
        try:
            # Until its answer is read, the statement is in progress, and nothing can be committed.
            connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()
            return
        except exc.OperationalError:
            if not attempt:
                raise
            time.sleep(0.1)
