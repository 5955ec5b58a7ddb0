"""Databases that released versions made. Never change one: add a dump when the schema changes."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg


def load_dump(version, url):
    kind = url.partition(":")[0]
    dump = Path(__file__).with_name(f"{version}-{kind}.sql").read_text()
    if kind == "sqlite":
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(dump)
    else:
        with psycopg.connect(url) as connection:
            connection.execute(dump)
