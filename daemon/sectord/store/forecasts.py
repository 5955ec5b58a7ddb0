"""Storing forecasts so that the order of their arrival does not matter.

A flight of one forecast is in force unless some later-issued forecast names it or cancels it. That is a
rule about pairs, and it counts flights that were themselves replaced, so any order gives the same result.
Of two forecasts that were issued at the same moment, the one that arrived last counts as later.
A forecast that is withdrawn has no say in any of this.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, or_, select, update

from sectord.arrays import Floats
from sectord.store.claims import IN_FORCE, STANDING, Blocks, Claims, find_claims, flights_within
from sectord.store.encoding import digest_of, encode_track
from sectord.store.rows import insert_many, insert_missing, insert_one, mark_replaced
from sectord.store.tables import flights, forecasts, tracks
from sectord.traffic.flights import MAX_GAP_SECONDS, Traffic
from sectord.windows import HOUR, MINUTE, Window

CLOCK_SKEW = 2 * MINUTE
"""An issue time no further ahead than this is put down to the sender's clock."""

_Row = dict[str, Any]
_TICK = 0.001
_LONGEST_SETBACK = 24 * HOUR


@dataclass(frozen=True, eq=False)
class Stays:
    """When each flight first enters an airspace and last leaves it; NaN if it never does."""

    airspace: str
    enters: Floats
    leaves: Floats

    @property
    def entering(self) -> int:
        return int(np.isfinite(self.enters).sum())

    def of(self, flight: int) -> _Row:
        if np.isnan(self.enters[flight]):
            return {"enters": None, "leaves": None}
        return {"enters": float(self.enters[flight]), "leaves": float(self.leaves[flight])}

    def coverage(self, period: Window | None, update: bool) -> _Row:
        """What a forecast of these flights covers. One whose flights all stay outside is not about us."""
        entries = self.enters[~np.isnan(self.enters)]
        if update or (len(self.enters) and not len(entries)):
            period = None
        elif period is None and len(entries):
            period = Window(float(entries.min()), float(entries.max()))
        return {"covers_from": period and period.start, "covers_to": period and period.end}


@dataclass(frozen=True, eq=False)
class Forecast:
    traffic: Traffic
    stays: Stays
    issued: float | None
    """By default, when it arrives."""
    received: float
    source: str
    period: Window | None = None
    update: bool = False
    blocks: Blocks = None
    damage: str | None = None
    """What shows that its file is cut off or much damaged."""


def add_forecast(connection: Connection, forecast: Forecast) -> int:
    """Store a forecast and return its id. One that is sent twice is stored once.

    The caller must have called `change_inputs` first.
    """
    track_rows = [encode_track(flight) for flight in forecast.traffic]
    rows = _flight_rows(forecast, track_rows)
    received = _time_of_arrival(connection, forecast.received)
    issued = received if forecast.issued is None else forecast.issued
    header = _header(forecast, rows) | {"issued": issued, "received": received}
    same = (STANDING, forecasts.c.issued == issued, forecasts.c.digest == header["digest"])
    if (known := connection.scalar(select(forecasts.c.id).where(*same))) is not None:
        return int(known)
    forecast_id = insert_one(connection, forecasts, **header)
    insert_missing(connection, tracks, track_rows)
    rows = [row | {"forecast": forecast_id} for row in rows]
    outcome = _add_flights(connection, forecast, header | {"id": forecast_id}, rows)
    connection.execute(update(forecasts).where(forecasts.c.id == forecast_id).values(outcome))
    return forecast_id


def _add_flights(connection: Connection, forecast: Forecast, header: _Row, rows: list[_Row]) -> _Row:
    """Store its flights, and mark those that it replaces or cancels, or that later forecasts already do."""
    reach, issued = reach_of(forecast), header["issued"]
    scope = {"issued": issued, "blocks": forecast.blocks}
    own = Claims([header], [row | scope for row in rows])
    later = find_claims(connection, reach, issued_after=issued)
    in_force = connection.execute(flights_within(reach).where(IN_FORCE)).mappings()
    claimed = [row for row in in_force if own.names(row) or own.cancels(row)]
    replaced = [row for row in claimed if row["issued"] <= issued]
    mark_replaced(connection, flights, [row["id"] for row in replaced], header["id"])
    rows = [row | {"replaced_by": later.on(row | scope)} for row in rows]
    insert_many(connection, flights, rows)

    winners = {row["replaced_by"] for row in rows} | {r["forecast"] for r in claimed if r["issued"] > issued}
    ahead = (forecasts.c.id.in_(winners - {None}), forecasts.c.issued > forecast.received + CLOCK_SKEW)
    return {
        "cancelled": sum(not own.names(row) for row in replaced),
        "outranked_by": connection.scalar(select(func.max(forecasts.c.id)).where(*ahead)),
    }


def _time_of_arrival(connection: Connection, now: float) -> float:
    """Now, but after all that came before: a clock can be set back, and two daemons' clocks can differ."""
    recent = forecasts.c.received.between(now - _TICK, now + _LONGEST_SETBACK)
    last = connection.scalar(select(func.max(forecasts.c.received)).where(recent))
    return now if last is None else float(last) + _TICK


def reach_of(forecast: Forecast) -> Window:
    """The period in which other forecasts' flights can be replaced or cancelled by this one."""
    stated = (forecast.period.start, forecast.period.end) if forecast.period else ()
    traffic = forecast.traffic
    edges = np.concatenate([traffic.starts - MAX_GAP_SECONDS, traffic.ends + MAX_GAP_SECONDS, stated])
    return Window(float(edges.min()), float(edges.max())) if len(edges) else Window(0, 0)


def _flight_rows(forecast: Forecast, track_rows: list[_Row]) -> list[_Row]:
    columns = zip(forecast.traffic.ids, forecast.traffic.starts.tolist(), track_rows, strict=True)
    return [
        {
            "name": name,
            "track": track["digest"],
            "starts": starts,
            "ends": track["ends"],
            **forecast.stays.of(i),
        }
        for i, (name, starts, track) in enumerate(columns)
    ]


def _header(forecast: Forecast, rows: list[_Row]) -> _Row:
    period = forecast.period
    stated = {"stated_from": period and period.start, "stated_to": period and period.end}
    content = sorted((row["name"], row["track"]) for row in rows)
    return {
        "source": forecast.source,
        "digest": digest_of([stated, forecast.update, content, *(forecast.blocks or ())]),
        "blocks": forecast.blocks,
        "damage": forecast.damage,
        "flights": len(rows),
        "is_update": forecast.update,
        **stated,
        "airspace": forecast.stays.airspace,
        **forecast.stays.coverage(period, forecast.update),
        "expires": max([forecast.received, period.end if period else 0.0, *(row["ends"] for row in rows)]),
    }


def mark_acknowledged(connection: Connection, forecast: int, now: float) -> None:
    """Mark the forecast as acknowledged, and also the corrections that it has overruled so far."""
    meant = or_(forecasts.c.id == forecast, forecasts.c.outranked_by == forecast)
    connection.execute(
        update(forecasts).where(meant, forecasts.c.acknowledged.is_(None)).values(acknowledged=now)
    )
