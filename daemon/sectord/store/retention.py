"""Letting go of old data."""

from sqlalchemy import Connection, and_, delete, exists, func, not_, or_, select

from sectord.store.inputs import hold_inputs
from sectord.store.lease import Lease, hold_lease
from sectord.store.tables import (
    decisions,
    flights,
    forecasts,
    layouts,
    orders,
    plans,
    revisions,
    setups,
    shapes,
    statements,
    tracks,
)
from sectord.traffic.flights import MAX_GAP_SECONDS

# A backlog goes over several rounds, so that no transaction keeps new forecasts waiting for long.
_FORECASTS_AT_A_TIME = 20


def present_of(connection: Connection, now: float) -> float:
    """The moment from which age is counted: now, but no later than the last forecast's arrival.

    So a clock that jumps ahead, as when a replay is restarted in real time, deletes nothing.
    """
    received = connection.scalar(select(func.max(forecasts.c.received)))
    return now if received is None else min(now, received)


def prune_shapes(connection: Connection, held: Lease, cutoff: float) -> None:
    hold_lease(connection, held)
    connection.execute(delete(shapes).where(shapes.c.last_served < cutoff))


def prune_plans(connection: Connection, held: Lease, cutoff: float) -> None:
    hold_lease(connection, held)
    connection.execute(delete(plans).where(plans.c.ends < cutoff))
    connection.execute(delete(statements).where(statements.c.ends < cutoff))
    unneeded = (~exists().where(table.c.layout == layouts.c.digest) for table in (plans, shapes))
    connection.execute(delete(layouts).where(*unneeded))
    unused = ~exists().where(plans.c.revision == revisions.c.id)
    connection.execute(delete(revisions).where(revisions.c.published < cutoff, unused))
    connection.execute(delete(setups).where(setups.c.digest.not_in(select(revisions.c.setup))))


def prune_inputs(connection: Connection, cutoff: float) -> bool:
    """Delete old orders and decisions, and some old forecasts. Returns whether there may be more."""
    hold_inputs(connection)
    over = and_(not_(orders.c.daily), orders.c.ends < cutoff)
    connection.execute(delete(orders).where(or_(over, orders.c.withdrawn < cutoff)))
    connection.execute(delete(decisions).where(decisions.c.ends < cutoff))
    # The oldest plans that are kept still rest on flights from a little before.
    old = select(forecasts.c.id).where(forecasts.c.expires < cutoff - MAX_GAP_SECONDS)
    ids = connection.scalars(old.limit(_FORECASTS_AT_A_TIME)).all()
    connection.execute(delete(forecasts).where(forecasts.c.id.in_(ids)))
    if len(ids) == _FORECASTS_AT_A_TIME:
        return True
    unused = ~exists().where(flights.c.track == tracks.c.digest)
    connection.execute(delete(tracks).where(tracks.c.ends < cutoff, unused))
    return False
