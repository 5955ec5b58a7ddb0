"""Busy windows that lose most of their flights to one forecast, as when a file is cut off between rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Connection, Row, func, select, update

from sectord.store.claims import STANDING
from sectord.store.rows import insert_many
from sectord.store.tables import flights, forecasts, losses
from sectord.store.traffic import find_flights
from sectord.windows import Window, windows_covering

BUSY_FLIGHTS = 15
"""A window with fewer can lose half of them by chance."""


@dataclass(frozen=True)
class Loss:
    forecast: int
    window: Window
    before: int
    left: int


def find_busy_windows(connection: Connection, reach: Window, now: float, minutes: int) -> dict[Window, int]:
    """The flights of each busy window in some time. Of the one under way, only what is left of it counts."""
    in_force = find_flights(connection, Window(max(reach.start, now), reach.end))
    grid = {window for f in in_force for window in windows_covering(max(f.enters, now), f.leaves, minutes)}
    counts = _count_flights(
        connection, [Window(max(window.start, now), window.end) for window in sorted(grid)]
    )
    return {window: count for window, count in counts.items() if count >= BUSY_FLIGHTS}


def note_losses(connection: Connection, forecast: int, busy: Mapping[Window, int], now: float) -> None:
    """Note what a forecast has taken from windows that were busy, and which losses it has made good."""
    unrestored = _find_unrestored(connection, now)
    after = _count_flights(connection, [*busy, *map(_window_of, unrestored)])
    restored = [row.id for row in unrestored if not _is_loss(row.flights_before, after[_window_of(row)])]
    connection.execute(update(losses).where(losses.c.id.in_(restored)).values(restored_by=forecast))
    lost = [window for window, count in busy.items() if _is_loss(count, after[window])]
    rows = [{"forecast": forecast, "starts": w.start, "ends": w.end, "flights_before": busy[w]} for w in lost]
    insert_many(connection, losses, rows)


def pass_on_losses(connection: Connection, withdrawn: int, change: int) -> None:
    """What a withdrawn forecast had made good is lost again. What it took, another may still keep away."""
    connection.execute(update(losses).where(losses.c.restored_by == withdrawn).values(restored_by=None))
    for row in connection.execute(select(losses).where(losses.c.forecast == withdrawn)).all():
        still_away = (flights.c.copied == change, flights.c.replaced_by.is_not(None))
        during = (flights.c.leaves > row.starts, flights.c.enters < row.ends)
        heirs = select(flights.c.replaced_by).where(*still_away, *during).group_by(flights.c.replaced_by)
        if heir := connection.scalar(heirs.order_by(func.count().desc(), flights.c.replaced_by).limit(1)):
            connection.execute(update(losses).where(losses.c.id == row.id).values(forecast=heir))


def find_losses(connection: Connection, now: float) -> list[Loss]:
    """Those that nobody has acknowledged, in windows that are not over, in order of time."""
    rows = [row for row in _find_unrestored(connection, now) if row.acknowledged is None]
    left = _count_flights(connection, [_window_of(row) for row in rows])
    found = (Loss(row.forecast, _window_of(row), row.flights_before, left[_window_of(row)]) for row in rows)
    return [loss for loss in found if _is_loss(loss.before, loss.left)]


def _count_flights(connection: Connection, windows: Sequence[Window]) -> dict[Window, int]:
    if not windows:
        return {}
    span = Window(min(window.start for window in windows), max(window.end for window in windows))
    stays = np.array([(flight.enters, flight.leaves) for flight in find_flights(connection, span)])
    enters, leaves = stays.reshape(-1, 2).T
    return {w: int(np.count_nonzero((leaves > w.start) & (enters < w.end))) for w in windows}


def _find_unrestored(connection: Connection, now: float) -> Sequence[Row[Any]]:
    query = select(losses, forecasts.c.acknowledged).join(forecasts).order_by(losses.c.starts, losses.c.id)
    return connection.execute(
        query.where(STANDING, losses.c.restored_by.is_(None), losses.c.ends > now)
    ).all()


def _is_loss(before: int, after: int) -> bool:
    return after < before / 2


def _window_of(row: Row[Any]) -> Window:
    return Window(row.starts, row.ends)
