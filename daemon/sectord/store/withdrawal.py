"""Taking a forecast back, so that the traffic is as if it had never come.

The past is read from the same rows, so none is rewritten: what it had replaced comes back as a copy.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import Connection, Row, or_, select, update

from sectord.store.claims import CURRENT, find_claims
from sectord.store.forecasts import Stays
from sectord.store.losses import pass_on_losses
from sectord.store.rows import insert_many
from sectord.store.tables import flights, forecasts
from sectord.store.traffic import load_tracks
from sectord.traffic.flights import MAX_GAP_SECONDS, Traffic
from sectord.windows import Window


def remove_forecast(
    connection: Connection, forecast: int, change: int, now: float, locate: Callable[[Traffic], Stays]
) -> None:
    """`change` is from `change_inputs`. What comes back is located anew, as the airspace may be another."""
    connection.execute(update(forecasts).where(forecasts.c.id == forecast).values(withdrawn=now))
    replaced = flights.c.replaced_by == forecast
    query = select(flights, forecasts.c.issued).join(forecasts)
    freed = connection.execute(query.where(CURRENT, replaced).order_by(flights.c.id)).all()
    # They still have their claims on each other, so they are retired only after this.
    copies = _copy(connection, freed, locate(load_tracks(connection, freed)), change) if freed else []
    touched = or_(replaced, flights.c.forecast == forecast)
    connection.execute(update(flights).where(CURRENT, touched).values(retired=change))
    insert_many(connection, flights, copies)
    pass_on_losses(connection, forecast, change)


def _copy(
    connection: Connection, freed: Sequence[Row[Any]], stays: Stays, change: int
) -> list[dict[str, Any]]:
    """Each flight, with whichever other forecast replaces or cancels it."""
    first, last = min(row.starts for row in freed), max(row.ends for row in freed)
    reach = Window(first - MAX_GAP_SECONDS, last + MAX_GAP_SECONDS)
    # Of two that were issued at once, the last to arrive outranks the other.
    claims = find_claims(connection, reach, math.nextafter(min(row.issued for row in freed), -math.inf))
    located = [row._asdict() | stays.of(index) for index, row in enumerate(freed)]
    kept = ("forecast", "name", "track", "starts", "ends", "enters", "leaves")
    return [
        {key: row[key] for key in kept} | {"replaced_by": claims.on(row), "copied": change} for row in located
    ]
