"""A connection to PostgreSQL that never waits for ever.

TCP keepalives do not notice a stalled pooler, and the server's own timeouts fail if the server hangs.
"""

from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from sqlalchemy import Connection, Engine, event, exc

_Result = TypeVar("_Result")
_PING_SECONDS = 3.0
_GRACE_SECONDS = 1.0


class _Connection(psycopg.Connection[Any]):
    patience: float | None = _PING_SECONDS
    """How many seconds the server may take over one answer."""

    def wait(self, gen: PQGen[_Result], interval: float = 0.1, timeout: float | None = None) -> _Result:
        try:
            return super().wait(gen, interval, timeout or self.patience)
        except psycopg.OperationalError:
            if self.pgconn.transaction_status != psycopg.pq.TransactionStatus.ACTIVE:
                raise
            # The answer is still due, so the connection is of no further use.
            self.pgconn.finish()
            raise psycopg.OperationalError(f"no answer within {self.patience} s") from None


def guard_connections(engine: Engine) -> None:
    event.listen(engine, "do_connect", _connect)
    event.listen(engine, "checkout", _ping)


def limit_waiting(connection: Connection, seconds: float | None) -> None:
    """Limit each statement of this transaction. The server gives up first, and so frees what it holds."""
    link = connection.connection.driver_connection
    assert isinstance(link, _Connection)
    link.patience = seconds and seconds + _GRACE_SECONDS
    connection.exec_driver_sql(f"SET LOCAL statement_timeout = {round(1000 * (seconds or 0))}")


def _connect(_dialect: object, _record: object, arguments: list[Any], options: dict[str, Any]) -> _Connection:
    # Behind a pooler, the next transaction may run on a server connection that has prepared nothing.
    options["prepare_threshold"] = None
    return _Connection.connect(*arguments, **options)


def _ping(connection: _Connection, *_: object) -> None:
    """Have the pool replace a connection that is dead or hangs."""
    connection.patience = _PING_SECONDS
    try:
        connection.autocommit = True
        connection.execute("")
        connection.autocommit = False
    except psycopg.OperationalError as error:
        raise exc.InvalidatePoolError(str(error)) from None
