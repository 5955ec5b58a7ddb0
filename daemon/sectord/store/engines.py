"""From a database URL to an engine, without ever showing the password."""

import selectors
import sqlite3
from typing import TYPE_CHECKING, Any

from sqlalchemy import URL, Engine, create_engine, event, exc, make_url

from sectord.errors import InputError
from sectord.store.encoding import to_json

if TYPE_CHECKING:
    import psycopg

_DRIVERS = {
    "sqlite": "sqlite",
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "postgresql+psycopg": "postgresql+psycopg",
}
_EXAMPLES = "write it as sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"

# Without these, a server that vanishes is waited for a quarter of an hour. The URL can override them.
_POSTGRESQL_DEFAULTS = {
    "application_name": "sectord",
    "connect_timeout": "4",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_PING_SECONDS = 3
_SQLITE_PRAGMAS = ("foreign_keys = ON", "synchronous = FULL", f"journal_size_limit = {8 << 20}")


def parse_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise InputError(f"the database is not given as a URL: {_EXAMPLES}") from None
    if url.drivername not in _DRIVERS:
        raise InputError(f"a database of the kind {url.drivername!r} is not supported: {_EXAMPLES}")
    if url.password and text.count("@") > 1:
        raise InputError("the database's URL has more than one @: write the others as %40")
    if url.drivername == "sqlite" and (url.host or url.database in (None, "", ":memory:")):
        raise InputError("an SQLite database needs a file: write sqlite:///FILE, or sqlite:////FOLDER/FILE")
    return url.set(drivername=_DRIVERS[url.drivername])


def make_engine(url: URL) -> Engine:
    options: dict[str, Any] = {
        "hide_parameters": True,
        "json_serializer": to_json,
        "pool_size": 8,
        "max_overflow": 24,
        "pool_timeout": 5,
    }
    if url.drivername != "sqlite":
        url = url.set(query={**_POSTGRESQL_DEFAULTS, **url.query})
        engine = create_engine(url, **options)
        event.listen(engine, "checkout", _ping)
        return engine
    # The driver would begin transactions late, and never as writers: `Database` begins them instead.
    engine = create_engine(url, connect_args={"timeout": 20, "isolation_level": None}, **options)
    event.listen(engine, "connect", _set_pragmas)
    return engine


def describe(url: URL) -> str:
    """Which database it is, with neither user, password nor options."""
    if url.drivername == "sqlite":
        return str(url.database)
    return str(URL.create("postgresql", host=url.host, port=url.port, database=url.database))


def scrub(message: str, url: URL) -> str:
    """A driver's message, with any password that it quotes blanked out."""
    in_query = (values[0] for key, values in url.normalized_query.items() if "password" in key)
    for password in filter(None, (url.password, *in_query)):
        message = message.replace(password, "***")
    return message


def _ping(connection: "psycopg.Connection[Any]", *_: object) -> None:
    """Have the pool replace a connection that is dead. Its own ping would wait for a hung server for good."""
    link = connection.pgconn
    try:
        link.send_query(b"")
        with selectors.DefaultSelector() as selector:
            selector.register(link.socket, selectors.EVENT_READ)
            while link.is_busy() or link.get_result() is not None:
                if link.is_busy() and not selector.select(_PING_SECONDS):
                    raise exc.InvalidatePoolError("the server does not answer")
                link.consume_input()
    except connection.OperationalError as error:
        raise exc.InvalidatePoolError(str(error)) from None


def _set_pragmas(connection: sqlite3.Connection, _: object) -> None:
    for pragma in _SQLITE_PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")
