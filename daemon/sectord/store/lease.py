"""The lease that lets one daemon plan. Each new holder begins a new term."""

from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection, Row, select, update

from sectord.errors import SectordError
from sectord.store.database import database_time, seconds_since
from sectord.store.tables import lease

_JITTER_SECONDS = 1.0


class LeaseLostError(SectordError):
    """Another daemon has taken over."""


@dataclass(frozen=True)
class Lease:
    holder: str
    term: int


@dataclass(frozen=True)
class CycleRecord:
    """How the last cycle went."""

    at: float
    seconds: float
    solver_seconds: float
    """Of the last cycle that needed the solver."""
    error: str = ""


def take_lease(connection: Connection, holder: str, seconds: float) -> Lease | None:
    """Extend one's own lease, or take one that has run out."""
    row = connection.execute(select(lease).with_for_update()).one()
    now = database_time(connection)
    if row.holder != holder and _is_running(row, now):
        return None
    term = row.term if row.holder == holder else row.term + 1
    times = {"renewed": now, "expires": now + seconds, "cycle_ended": row.cycle_ended or now}
    connection.execute(update(lease).values(holder=holder, term=term, **times))
    return Lease(holder, term)


def hold_lease(connection: Connection, held: Lease) -> None:
    """Keep anyone else from taking over until this transaction ends, or raise if someone has."""
    row = connection.execute(select(lease.c.holder, lease.c.term).with_for_update()).one()
    if Lease(*row) != held:
        raise LeaseLostError(f"the lease has passed to {row.holder or 'nobody'}")


def release_lease(connection: Connection, holder: str) -> None:
    connection.execute(update(lease).where(lease.c.holder == holder).values(holder="", expires=0))


def find_holder(connection: Connection) -> str | None:
    row = connection.execute(select(lease)).one()
    return row.holder if _is_running(row, database_time(connection)) else None


def record_cycle(connection: Connection, held: Lease, cycle: CycleRecord) -> None:
    hold_lease(connection, held)
    connection.execute(update(lease).values(last_cycle=asdict(cycle), cycle_ended=database_time(connection)))


def find_last_cycle(connection: Connection) -> CycleRecord | None:
    stored = connection.scalar(select(lease.c.last_cycle))
    return None if stored is None else CycleRecord(**stored)


def find_cycle_age(connection: Connection) -> float | None:
    """Seconds since a cycle last ended, well or not."""
    ended = connection.scalar(select(lease.c.cycle_ended))
    return None if ended is None else seconds_since(connection, ended)


def _is_running(row: Row[Any], now: float) -> bool:
    """A renewal in the future means that the clock was set back. The lease ends, lest it last too long."""
    return bool((row.renewed or 0) - _JITTER_SECONDS <= now < row.expires)
