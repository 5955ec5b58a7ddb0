"""Storing forecasts so that the order of their arrival does not matter.

A flight of one forecast is in force unless some later-issued forecast names it or cancels it. That is a
rule about pairs, and it counts flights that were themselves replaced, so any order gives the same result.
Of two forecasts that were issued at the same moment, the one that arrived last counts as later.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, select

from sectord.arrays import Floats
from sectord.store.encoding import digest_of, encode_track
from sectord.store.rows import change_inputs, insert_many, insert_missing, insert_one, mark_replaced
from sectord.store.tables import flights, forecasts, tracks
from sectord.traffic.flights import MAX_GAP_SECONDS, Traffic
from sectord.windows import HOUR, Window

_Row = dict[str, Any]
_TICK = 0.001
_LONGEST_SETBACK = 24 * HOUR


@dataclass(frozen=True, eq=False)
class Stays:
    """When each flight first enters an airspace and last leaves it; NaN if it never does."""

    airspace: str
    enters: Floats
    leaves: Floats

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


def add_forecast(connection: Connection, forecast: Forecast) -> int:
    """Store a forecast and return its id. One that is sent twice is stored once."""
    track_rows = [encode_track(flight) for flight in forecast.traffic]
    rows = _flight_rows(forecast, track_rows)
    change_inputs(connection)
    received = _time_of_arrival(connection, forecast.received)
    issued = received if forecast.issued is None else forecast.issued
    header = _header(forecast, rows) | {"issued": issued, "received": received}
    same = (forecasts.c.issued == issued, forecasts.c.digest == header["digest"])
    if (known := connection.scalar(select(forecasts.c.id).where(*same))) is not None:
        return int(known)
    forecast_id = insert_one(connection, forecasts, **header)
    insert_missing(connection, tracks, track_rows)
    reach = _reach(forecast)
    earlier = _select_flights(reach).where(flights.c.replaced_by.is_(None), forecasts.c.issued <= issued)
    own = _Claims([row | {"forecast": forecast_id} for row in rows], [header | {"id": forecast_id}])
    replaced = [row["id"] for row in connection.execute(earlier).mappings() if own.on(row)]
    mark_replaced(connection, flights, replaced, forecast_id)
    later = _later_claims(connection, issued, reach)
    insert_many(
        connection, flights, [r | {"forecast": forecast_id, "replaced_by": later.on(r)} for r in rows]
    )
    return forecast_id


def _time_of_arrival(connection: Connection, now: float) -> float:
    """Now, but after all that came before: a clock can be set back, and two daemons' clocks can differ."""
    recent = forecasts.c.received.between(now - _TICK, now + _LONGEST_SETBACK)
    last = connection.scalar(select(func.max(forecasts.c.received)).where(recent))
    return now if last is None else float(last) + _TICK


class _Claims:
    """The flights that some forecasts name, and the periods in which they cancel all others."""

    def __init__(self, named: Iterable[Any], headers: Iterable[Any]) -> None:
        self._named = defaultdict(list)
        for flight in named:
            self._named[flight["name"]].append(flight)
        self._periods = [
            (Window(header["stated_from"], header["stated_to"]), header["id"])
            for header in headers
            if header["stated_from"] is not None and header["covers_from"] is not None
        ]

    def on(self, flight: Any) -> int | None:
        """A forecast that replaces or cancels a flight."""
        for other in self._named.get(flight["name"], ()):
            gap = max(other["starts"] - flight["ends"], flight["starts"] - other["ends"])
            if gap <= MAX_GAP_SECONDS:
                return int(other["forecast"])
        if flight["enters"] is None:
            return None
        return next((forecast for period, forecast in self._periods if flight["enters"] in period), None)


def _later_claims(connection: Connection, issued: float, reach: Window) -> _Claims:
    later = (forecasts.c.issued > issued, forecasts.c.expires >= reach.start)
    headers = connection.execute(select(forecasts).where(*later)).mappings().all()
    named = connection.execute(_select_flights(reach).where(*later)).mappings() if headers else ()
    return _Claims(named, headers)


def _select_flights(reach: Window) -> Any:
    return select(flights).join(forecasts).where(flights.c.ends >= reach.start, flights.c.starts <= reach.end)


def _reach(forecast: Forecast) -> Window:
    """The time in which other forecasts' flights can meet this one."""
    stated = (forecast.period.start, forecast.period.end) if forecast.period else ()
    traffic = forecast.traffic
    edges = np.concatenate([traffic.starts - MAX_GAP_SECONDS, traffic.ends + MAX_GAP_SECONDS, stated])
    return Window(float(edges.min()), float(edges.max()))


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
        "digest": digest_of([stated, forecast.update, content]),
        "flights": len(rows),
        "is_update": forecast.update,
        **stated,
        "airspace": forecast.stays.airspace,
        **forecast.stays.coverage(period, forecast.update),
        "expires": max([forecast.received, period.end if period else 0.0, *(row["ends"] for row in rows)]),
    }
