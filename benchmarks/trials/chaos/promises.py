"""What a daemon has acknowledged, kept the plain way, to hold its answers against."""

import csv
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from benchmarks.trials.rig import RunningDaemon, query_of
from sectord.airspace.schedule import Sectors
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.windows import Window, parse_time


@dataclass(frozen=True)
class Sent:
    """A forecast. Its flights begin inside the airspace, and no name recurs on another day."""

    issued: float
    entries: dict[str, float]
    period: Window | None


@dataclass
class Given:
    """An order for one window."""

    kind: str
    window: Window
    count: int | None
    sectors: Sectors | None
    revision: float = math.inf
    """The last one when it had been acknowledged."""

    def is_met_by(self, sectors: Sectors) -> bool:
        count = self.count or 0
        return {"lock": sectors == self.sectors, "pin": len(sectors) == count}.get(
            self.kind, len(sectors) <= count
        )


@dataclass
class Promises:
    forecasts: dict[int, Sent] = field(default_factory=dict)
    orders: dict[int, Given] = field(default_factory=dict)
    pasts: dict[tuple[int, Window], list[str]] = field(default_factory=dict)
    checked_revision: int = 0

    def count_lost(self, daemon: RunningDaemon, period: Window, now: float) -> int:
        """Flights that are not as the forecasts say, and orders that are gone."""
        expected: dict[str, float] = {}
        for _, sent in sorted(self.forecasts.items(), key=lambda item: (item[1].issued, item[0])):
            kept = {name: at for name, at in expected.items() if not (sent.period and at in sent.period)}
            expected = kept | sent.entries
        rows = csv.DictReader(daemon.http.get("/api/v1/traffic", params=query_of(period)).text.splitlines())
        served = {row["flight_id"]: parse_time(row["timestamp"]) for row in reversed(list(rows))}
        wrong = {name for name, at in expected.items() ^ served.items() if at in period}
        listed = {order["id"] for order in daemon.get("orders")}
        return len(wrong) + sum(key not in listed for key, o in self.orders.items() if o.window.end > now)

    def count_overridden(self, daemon: RunningDaemon) -> int:
        """Windows that a revision since the last look drew against an order that had been acknowledged."""
        revisions = [r for r in daemon.get("revisions", limit=50) if r["id"] > self.checked_revision]
        self.checked_revision = max([self.checked_revision, *(revision["id"] for revision in revisions)])
        return sum(
            not order.is_met_by(sectors_of(daemon, order.window, revision=revision["id"]))
            for revision in revisions
            for order in self._orders_drawn_by(revision)
        )

    def count_unmet(self, daemon: RunningDaemon, open_windows: Window) -> int:
        """Once all is planned."""
        due = (order for order in self.orders.values() if order.window.start in open_windows)
        return sum(not order.is_met_by(sectors_of(daemon, order.window)) for order in due)

    def remember(self, daemon: RunningDaemon, period: Window) -> None:
        key = (daemon.get("status")["revision"], period)
        self.pasts[key] = _read_past(daemon, *key)

    def count_changed_pasts(self, daemon: RunningDaemon) -> int:
        return sum(_read_past(daemon, *key) != past for key, past in self.pasts.items())

    def _orders_drawn_by(self, revision: dict[str, Any]) -> Iterator[Given]:
        drawn = {parse_time(change["from"]) for change in revision["changes"]}
        return (o for o in self.orders.values() if o.revision < revision["id"] and o.window.start in drawn)


def sectors_of(daemon: RunningDaemon, window: Window, **past: int) -> Sectors:
    """As it ends, since a lock leaves what has passed of a window."""
    return (
        schedule_from_geojson(daemon.get("schedule", **query_of(window), **past)).configurations[-1].sectors
    )


def _read_past(daemon: RunningDaemon, revision: int, period: Window) -> list[str]:
    query = query_of(period) | {"revision": str(revision)}
    return [
        daemon.http.get(f"/api/v1/{r}", params=query).raise_for_status().text for r in ("schedule", "traffic")
    ]
