"""Which forecast replaces or cancels which flight."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, select

from sectord.store.tables import flights, forecasts
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.windows import Window

STANDING = forecasts.c.withdrawn.is_(None)
CURRENT = flights.c.retired.is_(None)
"""The other rows are only kept for the past."""
IN_FORCE = and_(CURRENT, flights.c.replaced_by.is_(None))
FLIGHTS = select(flights, forecasts.c.issued, forecasts.c.blocks).join(forecasts).where(CURRENT)
"""In force or not, each with its forecast's issue time and blocks."""

Blocks = Sequence[str] | None
"""Those that a forecast is about. None stands for the whole airspace."""


class Claims:
    """The flights that some forecasts name, and the periods in which they cancel all others."""

    def __init__(self, headers: Iterable[Any], named: Iterable[Any]) -> None:
        self._issued: dict[int, float] = {}
        self._periods: dict[int, tuple[Window, Blocks]] = {}
        for header in headers:
            self._issued[header["id"]] = header["issued"]
            if header["stated_from"] is not None and header["covers_from"] is not None:
                self._periods[header["id"]] = (
                    Window(header["stated_from"], header["stated_to"]),
                    header["blocks"],
                )
        self._named = defaultdict(list)
        for flight in named:
            self._named[flight["name"]].append(flight)

    def on(self, flight: Any) -> int | None:
        """A later-issued forecast that replaces or cancels this flight, if there is one."""
        own = (flight["issued"], flight["forecast"])
        claimants = chain(self._naming(flight), self._cancelling(flight))
        return next((other for other in claimants if (self._issued[other], other) > own), None)

    def names(self, flight: Any) -> bool:
        return any(self._naming(flight))

    def cancels(self, flight: Any) -> bool:
        return any(self._cancelling(flight))

    def _naming(self, flight: Any) -> Iterator[int]:
        for other in self._named.get(flight["name"], ()):
            gap = max(other["starts"] - flight["ends"], flight["starts"] - other["ends"])
            if gap <= MAX_GAP_SECONDS and _includes(other["blocks"], flight["blocks"]):
                yield other["forecast"]

    def _cancelling(self, flight: Any) -> Iterator[int]:
        for forecast, (period, blocks) in self._periods.items() if flight["enters"] is not None else ():
            if flight["enters"] in period and _includes(blocks, flight["blocks"]):
                yield forecast


def _includes(some: Blocks, others: Blocks) -> bool:
    return some is None or (others is not None and set(others) <= set(some))


def find_claims(
    connection: Connection, reach: Window, issued_after: float, *only: ColumnElement[bool]
) -> Claims:
    """The claims of the forecasts that stand, as far as they can affect flights in some period."""
    later = (STANDING, forecasts.c.issued > issued_after, forecasts.c.expires >= reach.start)
    headers = connection.execute(select(forecasts).where(*later)).mappings().all()
    named = flights_within(reach).where(*later, *only)
    return Claims(headers, connection.execute(named).mappings() if headers else ())


def flights_within(reach: Window) -> Any:
    return FLIGHTS.where(flights.c.ends >= reach.start, flights.c.starts <= reach.end)
