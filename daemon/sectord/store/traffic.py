"""Reading what the stored forecasts add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from sqlalchemy import ColumnElement, Connection, Row, and_, case, exists, func, or_, select

from sectord.arrays import Floats
from sectord.errors import SectordError
from sectord.store.claims import CURRENT, IN_FORCE, STANDING
from sectord.store.encoding import decode_track
from sectord.store.revisions import Grounds
from sectord.store.rows import batches
from sectord.store.tables import flights, forecasts, tracks
from sectord.traffic.flights import Traffic
from sectord.traffic.joining import join_lists
from sectord.windows import Window, joined


class StoredFlight(NamedTuple):
    """A flight that enters the airspace, without its points."""

    enters: float
    leaves: float
    name: str
    track: str
    issued: float
    seconds: float
    """Of its whole track."""


@dataclass(frozen=True)
class StoredForecast:
    id: int
    issued: float
    received: float
    source: str
    flights: int
    update: bool
    covers: Window | None
    cancelled: int | None
    outranked_by: int | None
    acknowledged: float | None
    withdrawn: float | None
    damage: str | None

    @classmethod
    def of(cls, row: Row[Any]) -> Self:
        covers = None if row.covers_from is None else Window(row.covers_from, row.covers_to)
        as_sent = (row.id, row.issued, row.received, row.source, row.flights, row.is_update, covers)
        return cls(*as_sent, row.cancelled, row.outranked_by, row.acknowledged, row.withdrawn, row.damage)


class Freshest(NamedTuple):
    """The latest time of issue and the latest time of arrival among some forecasts."""

    issued: float | None
    """No later than its arrival, whatever a forecast claims."""
    received: float | None


def find_flights(connection: Connection, period: Window, past: Grounds | None = None) -> list[StoredFlight]:
    """The flights in the airspace during a period: now, or as a revision knew them."""
    query = (
        select(
            flights.c.enters,
            flights.c.leaves,
            flights.c.name,
            flights.c.track,
            forecasts.c.issued,
            flights.c.ends - flights.c.starts,
        )
        .join(forecasts)
        .where(flights.c.ends > period.start, flights.c.leaves > period.start, flights.c.enters < period.end)
    )
    if past is None:
        query = query.where(IN_FORCE)
    else:
        query = query.where(
            forecasts.c.expires > period.start,
            _lasted(flights.c.forecast, flights.c.replaced_by, past.last_forecast),
            _lasted(func.coalesce(flights.c.copied, 0), flights.c.retired, past.last_change),
        )
    return sorted(StoredFlight(*row) for row in connection.execute(query))


def _lasted(first: ColumnElement[Any], end: ColumnElement[Any], count: int) -> ColumnElement[bool]:
    return and_(first <= count, or_(end.is_(None), end > count))


def load_tracks(connection: Connection, wanted: Sequence[StoredFlight | Row[Any]]) -> Traffic:
    found = {
        row.digest: (row.points, row.waypoints, row.crossings, row.details)
        for batch in batches([flight.track for flight in wanted])
        for row in connection.execute(select(tracks).where(tracks.c.digest.in_(batch)))
    }
    if any(flight.track not in found for flight in wanted):
        raise SectordError("some flights passed their retention time while they were read: try again")
    return Traffic.of(decode_track(flight.name, *found[flight.track]) for flight in wanted)


def load_whole_flights(connection: Connection, wanted: Sequence[StoredFlight]) -> tuple[Traffic, Floats]:
    """With the time of issue of each. A flight that the lists of several blocks have is one."""
    return join_lists(load_tracks(connection, wanted), np.array([flight.issued for flight in wanted]))


def find_coverage(connection: Connection, period: Window) -> list[Window]:
    """The covered periods that touch a period, joined where they meet. One may be a single moment."""
    start, end = forecasts.c.covers_from, forecasts.c.covers_to
    touching = (STANDING, forecasts.c.expires >= period.start, end >= period.start, start < period.end)
    return list(
        joined(Window(*row) for row in connection.execute(select(start, end).distinct().where(*touching)))
    )


def find_last_forecast(connection: Connection) -> int:
    """The highest id; 0 if there is none."""
    return connection.scalar(select(func.max(forecasts.c.id))) or 0


def find_last_arrival(connection: Connection) -> float | None:
    last: float | None = connection.scalar(select(func.max(forecasts.c.received)).where(STANDING))
    return last


def find_freshest(connection: Connection, horizon: Window) -> Freshest:
    """Among the forecasts that touch the horizon, or have touched it since they came."""
    issued, received = forecasts.c.issued, forecasts.c.received
    times = (func.max(case((issued < received, issued), else_=received)), func.max(received))
    return Freshest(*connection.execute(select(*times).where(STANDING, _touches(horizon))).one())


def touches_horizon(connection: Connection, forecast: int, horizon: Window) -> bool:
    return connection.execute(
        select(exists().where(forecasts.c.id == forecast, _touches(horizon)))
    ).scalar_one()


def _touches(horizon: Window) -> ColumnElement[bool]:
    since = case((forecasts.c.received < horizon.start, forecasts.c.received), else_=horizon.start)
    # An update covers nothing, and may say that a flight now stays outside.
    has_a_flight = exists().where(
        flights.c.forecast == forecasts.c.id,
        func.coalesce(flights.c.enters, flights.c.starts) < horizon.end,
        func.coalesce(flights.c.leaves, flights.c.ends) > since,
    )
    covers = and_(forecasts.c.covers_from < horizon.end, forecasts.c.covers_to > since)
    return or_(covers, has_a_flight.correlate(forecasts))


def find_forecast(connection: Connection, forecast: int) -> StoredForecast | None:
    return next((found for found in list_forecasts(connection, forecast, 1) if found.id == forecast), None)


def list_forecasts(connection: Connection, last: int, limit: int) -> list[StoredForecast]:
    """Forecasts up to an id, newest first, withdrawn ones too."""
    query = select(forecasts).where(forecasts.c.id <= last).order_by(forecasts.c.id.desc()).limit(limit)
    return [StoredForecast.of(row) for row in connection.execute(query)]


def count_outdated(connection: Connection, forecast: int) -> int:
    """How many of a forecast's flights a later-issued one has replaced or cancelled."""
    outdated = (CURRENT, flights.c.forecast == forecast, flights.c.replaced_by.is_not(None))
    return connection.execute(select(func.count()).where(*outdated)).scalar_one()
