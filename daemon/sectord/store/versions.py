"""Every version of every flight's forecast."""

from collections import defaultdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, select

from sectord.store.claims import FLIGHTS, STANDING
from sectord.store.tables import flights, forecasts
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.windows import Window


class Issue(NamedTuple):
    issued: float
    covers: Window
    blocks: list[str] | None


def find_issue_span(connection: Connection) -> Window | None:
    """From the first forecast's issue to the last one's."""
    issued = forecasts.c.issued
    first, last = connection.execute(select(func.min(issued), func.max(issued)).where(STANDING)).one()
    return None if first is None else Window(first, last)


def find_issues(connection: Connection, period: Window) -> list[Issue]:
    """The forecasts that cover a part of a period."""
    start, end = forecasts.c.covers_from, forecasts.c.covers_to
    query = select(forecasts).where(STANDING, start < period.end, end > period.start)
    return [Issue(r.issued, Window(r.covers_from, r.covers_to), r.blocks) for r in connection.execute(query)]


def find_versions(connection: Connection, period: Window) -> list[list[Row[Any]]]:
    """Of each flight whose last version starts in a period: all its versions, in order of issue."""
    margin = 2 * MAX_GAP_SECONDS
    near = flights.c.starts.between(period.start - margin, period.end + margin)
    named: defaultdict[str, list[list[Row[Any]]]] = defaultdict(list)
    for row in connection.execute(FLIGHTS.where(STANDING, near).order_by(forecasts.c.issued, flights.c.id)):
        alike = named[row.name]
        own = next((each for each in alike if _is_same_flight(each[-1], row)), None)
        if own is None:
            alike.append(own := [])
        own.append(row)
    whole = (_at_first_block(own) for alike in named.values() for own in alike)
    return [own for own in whole if own[-1].starts in period]


def _at_first_block(versions: list[Row[Any]]) -> list[Row[Any]]:
    """A flight that is on the lists of several blocks counts once."""
    latest = {str(row.blocks): row for row in versions if row.blocks}
    first = min(latest.values(), key=lambda row: row.starts).blocks if latest else None
    return [row for row in versions if row.blocks in (None, first)]


def _is_same_flight(old: Row[Any], new: Row[Any]) -> bool:
    gap = max(old.starts - new.ends, new.starts - old.ends)
    return bool(old.forecast != new.forecast and gap <= MAX_GAP_SECONDS)
