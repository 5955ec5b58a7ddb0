import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, select, text

from sectord.errors import InputError
from sectord.store import tables
from sectord.store.database import Database, UnavailableError
from sectord.store.engines import make_engine, parse_url
from sectord.store.inputs import change_inputs, count_changes


def test_the_migrations_make_the_schema_that_the_code_expects(database):
    with database.reading() as connection:
        context = MigrationContext.configure(connection, opts={"compare_type": True})
        assert compare_metadata(context, tables.metadata) == []


def test_a_transaction_that_fails_leaves_no_trace(database):
    with database.reading() as connection:
        before = count_changes(connection)
    with pytest.raises(ZeroDivisionError), database.writing() as connection:
        change_inputs(connection) / 0
    with database.reading() as connection:
        assert count_changes(connection) == before


def test_a_reader_sees_one_moment(database):
    with database.reading() as reader:
        before = count_changes(reader)
        with database.writing() as writer:
            change_inputs(writer)
        assert count_changes(reader) == before


def test_several_daemons_can_start_at_once(database_url):
    script = f"import sectord.store.database as d; print(flush=True); input(); d.Database({database_url!r})"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    starters = [subprocess.Popen([sys.executable, "-c", script], **pipes) for _ in range(2)]
    for starter in starters:
        starter.stdout.readline()
    for starter in starters:
        starter.stdin.write(b"\n")
        starter.stdin.flush()
    for starter in starters:
        starter.communicate()
    assert [starter.returncode for starter in starters] == [0, 0]
    database = Database(database_url)
    with database.reading() as connection:
        assert len(connection.execute(select(tables.lease)).all()) == 1
    database.close()


def test_a_database_from_a_newer_version_is_refused_untouched(database_url, tmp_path):
    engine = make_engine(parse_url(database_url))
    with engine.begin() as connection:
        connection.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32))"))
        connection.execute(text("INSERT INTO alembic_version VALUES ('9999')"))
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=r"schema '9999', from a newer version .* left untouched"):
        Database(database_url)
    assert inspect(engine).get_table_names() == ["alembic_version"]
    assert files == {path: path.read_bytes() for path in tmp_path.iterdir()}
    engine.dispose()


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("not a database" * 100)
    with pytest.raises(UnavailableError, match=r"notes\.txt is unavailable: file is not a database"):
        Database(f"sqlite:///{path}")
    assert path.read_text() == "not a database" * 100


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:hunter2@127.0.0.1:{port}/centre",
        "postgresql://127.0.0.1:{port}/centre?password=hunter2",
        "postgresql://me:p@hunter2@127.0.0.1:{port}/centre",
        "postgresql://me:hunter2/centre",
        "mysql://me:hunter2@127.0.0.1:{port}/centre",
        "hunter2",
    ],
)
def test_no_message_shows_the_password(url, closed_port):
    with pytest.raises((InputError, UnavailableError)) as caught:
        Database(url.format(port=closed_port))
    assert "hunter2" not in str(caught.value)


def test_a_database_in_memory_is_refused():
    with pytest.raises(InputError, match="needs a file"):
        Database("sqlite://")


def test_an_sqlite_that_is_too_old_is_refused_by_name(sqlite, monkeypatch, tmp_path):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    monkeypatch.setattr("sqlite3.sqlite_version", "3.34.1")
    with pytest.raises(InputError, match=r"SQLite 3\.34\.1, and 3\.35 or newer is needed"):
        Database(sqlite)
    assert list(tmp_path.iterdir()) == []
