"""From a database URL to an engine, without ever showing the password."""

import sqlite3
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, exc, make_url

from sectord.errors import InputError
from sectord.store.encoding import to_json
from sectord.store.postgresql import guard_connections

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
_OLDEST_SQLITE = (3, 35)  # for RETURNING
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
        guard_connections(engine)
        return engine
    _check_sqlite()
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


def _check_sqlite() -> None:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise InputError(
            f"this Python has SQLite {sqlite3.sqlite_version}, and {'.'.join(map(str, _OLDEST_SQLITE))} or "
            "newer is needed: use a Python with a newer one, or PostgreSQL"
        )


def _set_pragmas(connection: sqlite3.Connection, _: object) -> None:
    for pragma in _SQLITE_PRAGMAS:
        connection.execute(f"PRAGMA {pragma}").fetchall()
