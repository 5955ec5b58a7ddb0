"""The lease that lets one daemon plan. Each new holder begins a new term."""

from dataclasses import asdict, dataclass

from sqlalchemy import Connection, select, update

from sectord.errors import SectordError
from sectord.store.database import database_time
from sectord.store.tables import lease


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
    if row.holder != holder and row.expires > now:
        return None
    term = row.term if row.holder == holder else row.term + 1
    connection.execute(update(lease).values(holder=holder, term=term, expires=now + seconds))
    return Lease(holder, term)


def hold_lease(connection: Connection, held: Lease) -> None:
    """Keep anyone else from taking over until this transaction ends, or raise if someone has."""
    row = connection.execute(select(lease.c.holder, lease.c.term).with_for_update()).one()
    if Lease(*row) != held:
        raise LeaseLostError(f"the lease has passed to {row.holder or 'nobody'}")


def release_lease(connection: Connection, holder: str) -> None:
    connection.execute(update(lease).where(lease.c.holder == holder).values(holder="", expires=0))


def find_holder(connection: Connection) -> str | None:
    holder: str | None = connection.scalar(
        select(lease.c.holder).where(lease.c.expires > database_time(connection))
    )
    return holder


def record_cycle(connection: Connection, held: Lease, cycle: CycleRecord) -> None:
    hold_lease(connection, held)
    connection.execute(update(lease).values(last_cycle=asdict(cycle)))


def find_last_cycle(connection: Connection) -> CycleRecord | None:
    stored = connection.scalar(select(lease.c.last_cycle))
    return None if stored is None else CycleRecord(**stored)
