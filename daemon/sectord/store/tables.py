"""The schema. A change here needs a migration, and a test says so.

Every moment is in seconds since 1970 on the daemon's clock, except in `lease` and `unplanned`,
where it is on the database's.
Rows are not rewritten when something newer arrives: they are marked with what replaced them.
"""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_key",
        "ix": "%(table_name)s_by_%(column_0_N_name)s",
        "fk": "%(table_name)s_to_%(referred_table_name)s",
    }
)

# SQLite numbers rows only in a column that is called INTEGER.
_Id = BigInteger().with_variant(Integer(), "sqlite")


def _required(name: str, *definition: Any, index: bool = False) -> Column[Any]:
    return Column(name, *definition, nullable=False, index=index)


def _numbered(name: str, *columns: Any) -> Table:
    """A table whose ids only ever rise, also once old rows are gone."""
    return Table(name, metadata, Column("id", _Id, primary_key=True), *columns, sqlite_autoincrement=True)


forecasts = _numbered(
    "forecasts",
    _required("issued", Double, index=True),
    _required("received", Double, index=True),
    _required("source", Text),
    _required("digest", Text),
    _required("flights", Integer),
    _required("is_update", Boolean),
    Column("stated_from", Double),
    Column("stated_to", Double),
    # What it covers, and where its flights enter, depends on the airspace.
    _required("airspace", Text),
    Column("covers_from", Double),
    Column("covers_to", Double),
    # The last moment that it says anything about.
    _required("expires", Double, index=True),
    # How many flights it cancelled as it came; unknown for those from before this was counted.
    Column("cancelled", Integer),
    # A forecast issued ahead of the clock that kept this one from taking effect.
    Column("outranked_by", _Id, index=True),
    Column("acknowledged", Double),
    Column("withdrawn", Double),
    # Of the entry lists of single blocks: those blocks. It has no say about the others.
    Column("blocks", JSON(none_as_null=True)),
    # What showed that its file was cut off or much damaged.
    Column("damage", Text),
)

# Each busy window that lost most of its flights to a forecast.
losses = _numbered(
    "losses",
    _required("forecast", _Id, ForeignKey("forecasts.id", ondelete="CASCADE"), index=True),
    _required("starts", Double),
    _required("ends", Double),
    _required("flights_before", Integer),
    # The forecast that brought them back.
    Column("restored_by", _Id),
    # Where it is one block of entry lists that lost them.
    Column("block", Text),
)

# A track that many forecasts repeat is stored once.
tracks = Table(
    "tracks",
    metadata,
    Column("digest", Text, primary_key=True),
    _required("ends", Double, index=True),
    _required("points", LargeBinary),
    Column("waypoints", JSON(none_as_null=True)),
    Column("crossings", JSON(none_as_null=True)),
    Column("details", JSON(none_as_null=True)),
)

flights = _numbered(
    "flights",
    _required("forecast", _Id, ForeignKey("forecasts.id", ondelete="CASCADE"), index=True),
    _required("name", Text),
    _required("track", Text, ForeignKey("tracks.digest"), index=True),
    _required("starts", Double),
    _required("ends", Double),
    Column("enters", Double),
    Column("leaves", Double),
    # The forecast that replaced or cancelled it.
    Column("replaced_by", _Id),
    # The values of `inputs.changes` at which `store/review.py` added this row as a copy, and retired it.
    Column("copied", BigInteger),
    Column("retired", BigInteger),
    Index(
        "flights_in_force",
        "ends",
        sqlite_where=text("replaced_by IS NULL"),
        postgresql_where=text("replaced_by IS NULL"),
    ),
)

# The sectors of a configuration, stored once however many windows and revisions have them.
layouts = Table(
    "layouts",
    metadata,
    Column("digest", Text, primary_key=True),
    _required("sectors", JSON),
)

orders = _numbered(
    "orders",
    _required("kind", Text),
    # A daily order counts its seconds from midnight.
    _required("daily", Boolean),
    _required("starts", Double),
    _required("ends", Double),
    Column("count", Integer),
    Column("sectors", JSON(none_as_null=True)),
    _required("given", Double),
    Column("withdrawn", Double),
    Column("share", Double),
    Column("sector", Text),
    Column("blocks", JSON(none_as_null=True)),
    Column("area", JSON(none_as_null=True)),
    Column("note", Text),
    Column("given_by", Text),
    # Only version 0.2.0 wrote and read this.
    Column("revision_before", BigInteger),
    # The count of `inputs.changes` at which it was withdrawn. One that was replaced has none.
    Column("withdrawal", BigInteger),
    Column("replaced_by", _Id),
)

decisions = _numbered(
    "decisions",
    _required("sector", Text),
    _required("starts", Double),
    _required("ends", Double),
    Column("rate", Integer),
    Column("delays", JSON(none_as_null=True)),
    _required("delay_minutes", Integer),
    _required("delayed_flights", Integer),
    Column("note", Text),
    Column("given_by", Text),
    _required("given", Double),
)

setups = Table(
    "setups",
    metadata,
    Column("digest", Text, primary_key=True),
    _required("version", Text),
    _required("settings", JSON),
    _required("airspace", Text),
    _required("volumes", JSON),
    # What the centre's files said. Earlier versions did not keep it.
    Column("centre", JSON(none_as_null=True)),
)

revisions = _numbered(
    "revisions",
    _required("published", Double, index=True),
    _required("publisher", Text),
    _required("term", BigInteger),
    _required("setup", Text, ForeignKey("setups.digest")),
    # It was planned on all forecasts up to this one, and under these orders.
    _required("last_forecast", _Id),
    _required("orders", JSON),
    # The value of `inputs.changes` then. It tells which copies of the flights' rows were current.
    Column("last_change", BigInteger),
)

plans = _numbered(
    "plans",
    _required("revision", _Id, ForeignKey("revisions.id"), index=True),
    _required("starts", Double),
    _required("ends", Double, index=True),
    _required("layout", Text, ForeignKey("layouts.digest"), index=True),
    _required("coverage", Text),
    _required("reason", Text),
    _required("misses", JSON),
    _required("optimal", Boolean),
    _required("basis", Text),
    _required("score", JSON),
    _required("inputs", Text),
    # Why and when the window got these sectors, and whether that was in this revision.
    _required("change", Text),
    _required("changed", Double),
    _required("drawn", Boolean),
    # The revision that replaced or withdrew it.
    Column("replaced_by", _Id),
    # What the centre's files then called the configuration, and the blocks of each sector.
    Column("name", Text),
    Column("blocks", JSON(none_as_null=True)),
)

# The daemon's own repertoire. It outlasts the plans, and so do the layouts that it refers to.
shapes = Table(
    "shapes",
    metadata,
    Column("airspace", Text, primary_key=True),
    Column("shape", Text, primary_key=True),
    # The last configuration that had it.
    _required("layout", Text, ForeignKey("layouts.digest"), index=True),
    # The start of its first window, and the end of its last.
    _required("first_served", Double),
    _required("last_served", Double),
    # Whether it has served only under lowered capacity.
    Column("is_makeshift", Boolean),
    Index(None, "airspace", "last_served"),
)

# For each sector of a window that has passed: the last chance of some event that was stated before it froze.
statements = Table(
    "statements",
    metadata,
    Column("ends", Double, primary_key=True),
    Column("sector", Text, primary_key=True),
    Column("event", Text, primary_key=True),
    _required("chance", Double),
    _required("happened", Boolean),
)

# The changes of forecasts and orders that no cycle has dealt with yet.
unplanned = Table(
    "unplanned",
    metadata,
    Column("change", BigInteger, primary_key=True, autoincrement=False),
    _required("stored", Double),
    # If the change is a withdrawal, that in words.
    Column("withdrawal", Text),
)

# The next two have one row each. Writers take turns by locking it.
inputs = Table(
    "inputs",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    _required("changes", BigInteger),
)

lease = Table(
    "lease",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    _required("holder", Text),
    _required("term", BigInteger),
    _required("expires", Double),
    Column("last_cycle", JSON(none_as_null=True)),
    Column("renewed", Double),
    # Before the first cycle has ended: when the lease was first taken.
    Column("cycle_ended", Double),
)

# Written and deleted at once, to find out whether the disk has room.
ballast = _numbered("ballast", _required("filling", LargeBinary))
