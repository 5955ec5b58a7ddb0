"""What a migration yet to be written could do to a database that is in use."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import func, select, text

import sectord_migrations
from sectord.errors import SectordError
from sectord.store import migrate, tables
from sectord.store.database import Database
from tests.store.old import load_dump

MIGRATION = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "next", {head!r}
def upgrade():
    {body}
"""
REBUILD = """with op.batch_alter_table("forecasts", recreate="always") as batch:
        batch.add_column(sa.Column("note", sa.Text))"""


def open_with(body, url, folder):
    """Open the release's database, with one more migration than there are."""
    load_dump("0.1.0", url)
    scripts = shutil.copytree(Path(sectord_migrations.__file__).parent, folder / "scripts")
    head = ScriptDirectory(scripts).get_current_head()
    (scripts / "versions" / "next.py").write_text(MIGRATION.format(head=head, body=body))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(migrate, "_SCRIPTS", str(scripts))
        return Database(url)


def count_flights(database):
    with closing(database), database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(tables.flights))


def test_rebuilding_a_table_keeps_the_rows_that_refer_to_it(tmp_path):
    database = open_with(REBUILD, f"sqlite:///{tmp_path}/centre.db", tmp_path)
    with database.reading() as connection:
        assert connection.scalar(text("PRAGMA foreign_keys")) == 1
    assert count_flights(database) == 7


def test_a_migration_that_loses_rows_is_rolled_back(database_url, tmp_path):
    with pytest.raises(SectordError, match=r"left untouched, .* flights had 4 of its 7 rows"):
        open_with('op.execute("DELETE FROM flights WHERE forecast = 1")', database_url, tmp_path)
    assert count_flights(Database(database_url)) == 7


def test_a_migration_that_breaks_a_key_is_rolled_back(tmp_path):
    url = f"sqlite:///{tmp_path}/centre.db"
    with pytest.raises(SectordError, match="row 7 of flights referred to a row that forecasts does not have"):
        open_with('op.execute("UPDATE forecasts SET id = 9 WHERE id = 3")', url, tmp_path)
    assert count_flights(Database(url)) == 7


@pytest.mark.slow
def test_a_migration_may_take_longer_than_the_servers_limit_for_a_statement(postgresql, tmp_path):
    impatient = f"{postgresql}{'&' if '?' in postgresql else '?'}options=-c%20statement_timeout%3D1000"
    assert count_flights(open_with('op.execute("SELECT pg_sleep(1.2)")', impatient, tmp_path)) > 0
