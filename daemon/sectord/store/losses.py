"""Busy windows and blocks that lose most of their flights to one forecast, as when a file is cut off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, select, update

from sectord.store.claims import IN_FORCE, STANDING
from sectord.store.rows import insert_many
from sectord.store.tables import flights, forecasts, losses, tracks
from sectord.windows import Window, windows_covering

BUSY_FLIGHTS = 15
"""A window with fewer can lose half of them by chance."""
_BLOCK_MINUTES = 60
_LEFT, _LEFT_IN_A_BLOCK = 0.5, 0.2
"""With less than this share of its flights left, it has lost them. The share is lower for a block, since a
mere change of level takes a flight out of it."""


class Watched(NamedTuple):
    window: Window
    block: str | None = None
    """Of entry lists. None is all of the airspace."""


@dataclass(frozen=True)
class Loss:
    forecast: int
    window: Window
    block: str | None
    before: int
    left: int


class _Stay(NamedTuple):
    flight: str
    block: str | None
    enters: float
    leaves: float


def find_busy(connection: Connection, reach: Window, now: float, minutes: int) -> dict[Watched, int]:
    """The flights of each busy window in some time. Of the one under way, only what is left of it counts."""
    stays, _ = _find_stays(connection, Window(max(reach.start, now), reach.end))
    watched = {
        Watched(Window(max(window.start, now), window.end), stay.block)
        for stay in stays
        if stay.leaves > now
        for window in windows_covering(
            max(stay.enters, now), stay.leaves, _BLOCK_MINUTES if stay.block else minutes
        )
    }
    counts = _count_flights(
        connection, dict.fromkeys(sorted(watched, key=lambda w: (w.window, w.block or "")))
    )
    return {each: count for each, count in counts.items() if count >= BUSY_FLIGHTS}


def note_losses(connection: Connection, forecast: int, busy: Mapping[Watched, int], now: float) -> None:
    """Record the busy windows that a forecast has emptied, and the earlier losses that it has restored."""
    unrestored = _find_unrestored(connection, now)
    left = _count_flights(connection, {_watched(row): row.forecast for row in unrestored})
    restored = [r.id for r in unrestored if not _is_loss(r.block, r.flights_before, left[_watched(r)])]
    connection.execute(update(losses).where(losses.c.id.in_(restored)).values(restored_by=forecast))
    after = _count_flights(connection, dict.fromkeys(busy, forecast))
    rows = [
        {
            "forecast": forecast,
            "starts": window.start,
            "ends": window.end,
            "block": block,
            "flights_before": count,
        }
        for (window, block), count in busy.items()
        if _is_loss(block, count, after[Watched(window, block)])
    ]
    insert_many(connection, losses, rows)


def pass_on_losses(connection: Connection, withdrawn: int, change: int) -> None:
    """Update the losses once a forecast is withdrawn.

    Those that it had restored stand again. Those that it caused pass to any other forecast that still cancels
    the same flights.
    """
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
    left = _count_flights(connection, {_watched(row): row.forecast for row in rows})
    found = (Loss(row.forecast, *_watched(row), row.flights_before, left[_watched(row)]) for row in rows)
    return [loss for loss in found if _is_loss(loss.block, loss.before, loss.left)]


def _count_flights(connection: Connection, since: Mapping[Watched, int | None]) -> dict[Watched, int]:
    """Count each flight once. Tracks name no block, so from forecast `since` on they count for all."""
    if not since:
        return {}
    span = Window(min(each.window.start for each in since), max(each.window.end for each in since))
    stays, tracked = _find_stays(connection, span)
    by_block: dict[str | None, list[_Stay]] = {}
    for stay in stays:
        by_block.setdefault(stay.block, []).append(stay)

    def count(window: Window, block: str | None, first: int | None) -> int:
        own = [*by_block.get(block, ()), *(stay for stay, of in tracked if block and first and of >= first)]
        return len({stay.flight for stay in own if stay.leaves > window.start and stay.enters < window.end})

    return {each: count(*each, first) for each, first in since.items()}


def _find_stays(connection: Connection, period: Window) -> tuple[list[_Stay], list[tuple[_Stay, int]]]:
    """All stays in the airspace and in listed blocks; and again those of tracks, with their forecasts."""
    query = select(
        flights.c.name,
        flights.c.enters,
        flights.c.leaves,
        flights.c.forecast,
        flights.c.starts,
        tracks.c.crossings,
    )
    during = flights.c.ends > period.start, flights.c.leaves > period.start, flights.c.enters < period.end
    stays, tracked = [], []
    for name, enters, leaves, forecast, starts, crossings in connection.execute(
        query.join(tracks).where(IN_FORCE, *during)
    ):
        stays.append(_Stay(name, None, enters, leaves))
        if crossings is None:
            tracked.append((stays[-1], forecast))
        stays += (_Stay(name, block, starts + a, starts + b) for block, a, b in crossings or ())
    return stays, tracked


def _find_unrestored(connection: Connection, now: float) -> Sequence[Row[Any]]:
    query = select(losses, forecasts.c.acknowledged).join(forecasts).order_by(losses.c.starts, losses.c.id)
    return connection.execute(
        query.where(STANDING, losses.c.restored_by.is_(None), losses.c.ends > now)
    ).all()


def _is_loss(block: str | None, before: int, after: int) -> bool:
    return after < before * (_LEFT_IN_A_BLOCK if block else _LEFT)


def _watched(row: Row[Any]) -> Watched:
    return Watched(Window(row.starts, row.ends), row.block)
