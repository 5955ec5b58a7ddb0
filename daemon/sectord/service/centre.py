"""One centre: its database, airspace and settings. All that the daemon does takes one of these, and `now`."""

import math
import os
import secrets
import socket
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version

from sqlalchemy import Connection

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.centre.record import record_of
from sectord.orders.instructions import Instruction, binding, order_for
from sectord.service.observer import Observer
from sectord.service.repertoire import with_new_shapes
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.store.encoding import digest_of, encode_volumes
from sectord.store.lease import Lease, release_lease, take_lease
from sectord.store.orders import find_instructions
from sectord.store.plans import WindowPlan, find_history, find_plans, schedule_of
from sectord.store.revisions import Setup, find_revision_id
from sectord.store.traffic import find_flights, load_whole_flights
from sectord.traffic.flights import Traffic
from sectord.windows import Window

_NOT_RECORDED = {
    "token": True,
    "simulation": True,
    "service": {"database": True, "feed_url": True, "feed_token": True},
}


class Centre:
    def __init__(self, database: Database, airspace: Airspace, settings: Settings) -> None:
        self.database = database
        self.airspace = airspace
        self.settings = settings
        self.name = f"{socket.gethostname()}:{os.getpid()}:{secrets.token_hex(3)}"
        """What this daemon is called in the lease. A restarted one is another."""
        self.setup = _describe_setup(airspace, settings)
        self.files = digest_of(
            [airspace.licence, sorted(airspace.repertoire.ids if airspace.repertoire else ())]
        )
        """What the files of the blocks, catalogue and repertoire hold. The settings only name them."""
        self.observer = Observer()
        self.on_change: Callable[[], None] = lambda: None
        """Called once a forecast or an order is stored."""
        self.since_compiling: Callable[[], float] = lambda: math.inf
        """Seconds since this daemon's solver last compiled. Waiting for that makes no cycle overdue."""
        self.is_stuck = False
        """While its cycle hangs, a daemon leaves the lease to others."""
        self._resigned = False

    def take_lease(self) -> Lease | None:
        with self.database.writing() as connection:
            lease = take_lease(connection, self.name, self.settings.service.lease_seconds)
            # Checked last, under the row's lock, so that a job that is still running cannot undo `resign`.
            if self._resigned or self.is_stuck:
                release_lease(connection, self.name)
                return None
            return lease

    def resign(self) -> None:
        """Give up the lease for good, so that the next daemon need not wait for it."""
        self._resigned = True
        with self.database.writing() as connection:
            release_lease(connection, self.name)

    def plans(self, period: Window, as_of: float | None = None) -> list[WindowPlan]:
        """The published windows that overlap a period: now, or as they stood at a past moment."""
        with self.database.reading() as connection:
            revision = None if as_of is None else find_revision_id(connection, as_of)
            return self.marked(connection, find_plans(connection, period, revision), revision)

    def schedule(self, period: Window) -> Schedule:
        return schedule_of(self.plans(period))

    def marked(
        self, connection: Connection, plans: Sequence[WindowPlan], revision: int | None = None
    ) -> list[WindowPlan]:
        """The plans with their new shapes marked, as of now or of a past revision."""
        return with_new_shapes(connection, plans, self.airspace, self.setup.airspace, revision)

    def history(self, period: Window) -> list[WindowPlan]:
        """Each configuration that was ever published for the windows of a period, oldest first."""
        with self.database.reading() as connection:
            return find_history(connection, period)

    def traffic(self, period: Window) -> Traffic:
        """The flights that are forecast to be in the airspace during a period."""
        with self.database.reading() as connection:
            return load_whole_flights(connection, find_flights(connection, period))[0]

    def instructions(self, since: float) -> dict[int, Instruction]:
        """The instructions that stand, including suspended ones."""
        with self.database.reading() as connection:
            return find_instructions(connection, since)

    def orders(self, windows: Iterable[Window]) -> dict[Window, Order]:
        ordered = sorted(windows)
        standing = binding(self.instructions(ordered[0].start).values(), self.airspace) if ordered else []
        return {window: order_for(window, standing) for window in ordered}


def _describe_setup(airspace: Airspace, settings: Settings) -> Setup:
    # The same volumes are the same airspace, whatever their name and order and wherever a ring begins.
    shapes = sorted((float(v.lower), float(v.upper), v.polygon.normalize().wkb_hex) for v in airspace.volumes)
    recorded = settings.model_dump(mode="json", exclude=_NOT_RECORDED)  # type: ignore[arg-type]
    return Setup(
        version("sectord"), recorded, digest_of(shapes), encode_volumes(airspace.volumes), record_of(airspace)
    )
