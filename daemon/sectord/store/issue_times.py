"""Forecasts issued in the future, as when local time is sent for UTC, and the corrections that they block."""

from sqlalchemy import Connection, exists, or_, select

from sectord.store.claims import IN_FORCE, STANDING
from sectord.store.forecasts import CLOCK_SKEW
from sectord.store.tables import flights, forecasts
from sectord.store.traffic import StoredForecast


def find_issued_ahead(connection: Connection, now: float) -> list[StoredForecast]:
    """Those that would outrank a correction now, and that nobody has acknowledged."""
    ahead = (forecasts.c.issued > now, forecasts.c.issued > forecasts.c.received + CLOCK_SKEW)
    query = select(forecasts).where(STANDING, forecasts.c.acknowledged.is_(None), *ahead)
    return [StoredForecast.of(row) for row in connection.execute(query.order_by(forecasts.c.id))]


def find_outranked(connection: Connection, now: float) -> list[StoredForecast]:
    """Corrections that such a forecast still keeps from taking effect, and that nobody has acknowledged."""
    winner = forecasts.alias()
    has_flights = exists().where(flights.c.forecast == winner.c.id, IN_FORCE, flights.c.ends > now)
    query = (
        select(forecasts)
        .join(winner, winner.c.id == forecasts.c.outranked_by)
        .where(STANDING, forecasts.c.acknowledged.is_(None), forecasts.c.expires > now)
        .where(winner.c.withdrawn.is_(None), or_(winner.c.issued > now, has_flights))
    )
    return [StoredForecast.of(row) for row in connection.execute(query.order_by(forecasts.c.id))]
