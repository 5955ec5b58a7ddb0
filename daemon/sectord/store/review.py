"""Deciding anew which flights are in force, when a forecast is withdrawn or the airspace is another.

The past is read from the same rows, so none is rewritten: it is retired, and a copy takes its place.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import Connection, Row, select, update

from sectord.store.claims import CURRENT, FLIGHTS, STANDING, Claims, find_claims
from sectord.store.forecasts import Stays
from sectord.store.losses import pass_on_losses
from sectord.store.rows import batches, insert_many
from sectord.store.tables import flights, forecasts
from sectord.store.traffic import load_tracks
from sectord.traffic.flights import MAX_GAP_SECONDS, Traffic
from sectord.windows import Window

Locate = Callable[[Traffic], Stays]

_COPIED = ("forecast", "name", "track", "starts", "ends", "enters", "leaves")


def remove_forecast(connection: Connection, forecast: int, change: int, now: float, locate: Locate) -> None:
    """Make the traffic as if it had never come. `change` is from `change_inputs`."""
    connection.execute(update(forecasts).where(forecasts.c.id == forecast).values(withdrawn=now))
    connection.execute(update(flights).where(CURRENT, flights.c.forecast == forecast).values(retired=change))
    _review(
        connection, connection.execute(FLIGHTS.where(flights.c.replaced_by == forecast)).all(), change, locate
    )
    pass_on_losses(connection, forecast, change)


def find_foreign(connection: Connection, airspace: str, now: float) -> list[int]:
    """The current forecasts that were stored for another airspace, the latest issued first."""
    foreign = (STANDING, forecasts.c.expires >= now, forecasts.c.airspace != airspace)
    ranked = (forecasts.c.issued.desc(), forecasts.c.id.desc())
    return list(connection.scalars(select(forecasts.c.id).where(*foreign).order_by(*ranked)))


def relocate(connection: Connection, forecast: int, change: int, locate: Locate) -> None:
    """Work out anew what a forecast covers, when its flights enter, and so which of them are cancelled."""
    header = connection.execute(select(forecasts).where(forecasts.c.id == forecast)).one()
    rows = connection.execute(FLIGHTS.where(flights.c.forecast == forecast)).all()
    stays = locate(load_tracks(connection, rows))
    stated = None if header.stated_from is None else Window(header.stated_from, header.stated_to)
    coverage = {"airspace": stays.airspace, **stays.coverage(stated, header.is_update)}
    connection.execute(update(forecasts).where(forecasts.c.id == forecast).values(coverage))
    # Skip flights that a later forecast replaced by name, since that holds in any airspace.
    replacers = flights.c.forecast.in_({row.replaced_by for row in rows} - {None})
    named = Claims((), connection.execute(FLIGHTS.where(replacers)).mappings())
    _review(
        connection,
        [row for row in rows if not (row.replaced_by and named.names(row._asdict()))],
        change,
        locate,
    )


def _review(connection: Connection, rows: Sequence[Row[Any]], change: int, locate: Locate) -> None:
    """Replace each row by a copy, located anew, that names any forecast which replaces or cancels it."""
    for batch in batches(rows):
        first, last = min(row.starts for row in batch), max(row.ends for row in batch)
        reach = Window(first - MAX_GAP_SECONDS, last + MAX_GAP_SECONDS)
        # Of two that were issued at once, the last to arrive outranks the other.
        before = math.nextafter(min(row.issued for row in batch), -math.inf)
        claims = find_claims(connection, reach, before, flights.c.name.in_({row.name for row in batch}))
        stays = locate(load_tracks(connection, batch))
        located = [row._asdict() | stays.of(index) for index, row in enumerate(batch)]
        copies = [
            {key: row[key] for key in _COPIED} | {"replaced_by": claims.on(row), "copied": change}
            for row in located
        ]
        connection.execute(
            update(flights).where(flights.c.id.in_([row.id for row in batch])).values(retired=change)
        )
        insert_many(connection, flights, copies)
