"""Reading what the stored forecasts add up to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, or_, select, update

from sectord.store.encoding import decode_track
from sectord.store.forecasts import Stays
from sectord.store.rows import batches, change_inputs
from sectord.store.tables import flights, forecasts, tracks
from sectord.traffic.flights import Traffic
from sectord.windows import Window


class StoredFlight(NamedTuple):
    """A flight that enters the airspace, without its points."""

    enters: float
    leaves: float
    name: str
    track: str
    issued: float


@dataclass(frozen=True)
class StoredForecast:
    id: int
    issued: float
    received: float
    source: str
    flights: int
    update: bool
    covers: Window | None


@dataclass(frozen=True)
class Newest:
    """The latest of each, among all forecasts. With none, `id` is 0."""

    id: int
    issued: float | None
    """No later than the last arrival, whatever a forecast claims."""
    received: float | None


def find_flights(
    connection: Connection, period: Window, last_forecast: int | None = None
) -> list[StoredFlight]:
    """The flights in the airspace during a period: now, or as they stood after some forecast."""
    query = (
        select(flights.c.enters, flights.c.leaves, flights.c.name, flights.c.track, forecasts.c.issued)
        .join(forecasts)
        .where(flights.c.ends > period.start, flights.c.leaves > period.start, flights.c.enters < period.end)
    )
    if last_forecast is None:
        query = query.where(flights.c.replaced_by.is_(None))
    else:
        in_force = or_(flights.c.replaced_by.is_(None), flights.c.replaced_by > last_forecast)
        query = query.where(flights.c.forecast <= last_forecast, forecasts.c.expires > period.start, in_force)
    return sorted(StoredFlight(*row) for row in connection.execute(query))


def load_tracks(connection: Connection, wanted: Sequence[StoredFlight | Row[Any]]) -> Traffic:
    found = {
        row.digest: (row.points, row.waypoints)
        for batch in batches([flight.track for flight in wanted])
        for row in connection.execute(select(tracks).where(tracks.c.digest.in_(batch)))
    }
    return Traffic.of(decode_track(flight.name, *found[flight.track]) for flight in wanted)


def find_coverage(connection: Connection, period: Window) -> list[Window]:
    """The covered periods that touch a period, joined where they meet. One may be a single moment."""
    start, end = forecasts.c.covers_from, forecasts.c.covers_to
    touching = (forecasts.c.expires >= period.start, end >= period.start, start < period.end)
    joined: list[Window] = []
    for first, last in connection.execute(select(start, end).distinct().where(*touching).order_by(start)):
        if joined and first <= joined[-1].end:
            joined[-1] = Window(joined[-1].start, max(last, joined[-1].end))
        else:
            joined.append(Window(first, last))
    return joined


def find_newest(connection: Connection) -> Newest:
    columns = (forecasts.c.id, forecasts.c.issued, forecasts.c.received)
    last, issued, received = connection.execute(
        select(*(select(func.max(c)).scalar_subquery() for c in columns))
    ).one()
    return Newest(last or 0, issued and min(issued, received), received)


def list_forecasts(
    connection: Connection, last: int, limit: int, since: float | None = None
) -> list[StoredForecast]:
    """Forecasts up to an id, newest first; with `since`, those that say something of a later time."""
    query = select(forecasts).where(forecasts.c.id <= last).order_by(forecasts.c.id.desc()).limit(limit)
    if since is not None:
        query = query.where(forecasts.c.expires >= since)
    return [
        StoredForecast(
            row.id,
            row.issued,
            row.received,
            row.source,
            row.flights,
            row.is_update,
            None if row.covers_from is None else Window(row.covers_from, row.covers_to),
        )
        for row in connection.execute(query)
    ]


def count_outdated(connection: Connection, forecast: int) -> int:
    """How many of a forecast's flights a later-issued one has replaced or cancelled."""
    outdated = (flights.c.forecast == forecast, flights.c.replaced_by.is_not(None))
    return connection.execute(select(func.count()).where(*outdated)).scalar_one()


def find_foreign(connection: Connection, airspace: str, now: float) -> list[int]:
    """The forecasts that still matter, and were held against another airspace than this one."""
    foreign = (forecasts.c.expires >= now, forecasts.c.airspace != airspace)
    return list(connection.scalars(select(forecasts.c.id).where(*foreign)))


def relocate(connection: Connection, forecast: int, locate: Callable[[Traffic], Stays]) -> None:
    """Work out anew what a forecast covers, and when those of its flights that are in force enter."""
    change_inputs(connection)
    header = connection.execute(select(forecasts).where(forecasts.c.id == forecast)).one()
    rows = connection.execute(select(flights).where(flights.c.forecast == forecast)).all()
    stays = locate(load_tracks(connection, rows))
    for index, row in enumerate(rows):
        if row.replaced_by is None:
            connection.execute(update(flights).where(flights.c.id == row.id).values(stays.of(index)))
    stated = None if header.stated_from is None else Window(header.stated_from, header.stated_to)
    coverage = stays.coverage(stated, header.is_update)
    connection.execute(
        update(forecasts).where(forecasts.c.id == forecast).values(airspace=stays.airspace, **coverage)
    )
