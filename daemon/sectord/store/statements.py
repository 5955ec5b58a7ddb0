"""The record of the daemon's chances against what then happened."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Literal, NamedTuple, get_args

from sqlalchemy import Connection, case, func, select

from sectord.store.lease import Lease, hold_lease
from sectord.store.rows import insert_many
from sectord.store.tables import statements

Event = Literal["overload", "crowding"]
CHANCE_EDGES = (0.0, 0.01, 0.03, 0.1, 0.3, 1.0)
"""A range of chances includes its upper edge."""


class Statement(NamedTuple):
    ends: float
    sector: str
    event: Event
    chance: float
    happened: bool


class Tally(NamedTuple):
    stated: int = 0
    expected: float = 0.0
    variance: float = 0.0
    happened: int = 0


def add_statements(connection: Connection, held: Lease, new: Sequence[Statement]) -> None:
    """Those of one window. Another daemon may have added them in the meantime."""
    hold_lease(connection, held)
    if new and new[0].ends > find_last_judged(connection):
        insert_many(connection, statements, [statement._asdict() for statement in new])


def find_last_judged(connection: Connection) -> float:
    """The end of the last window that is on record."""
    return connection.scalar(select(func.max(statements.c.ends))) or 0.0


def tally_statements(connection: Connection) -> dict[tuple[Event, float], Tally]:
    """By the event, and by the upper edge of each range of chances."""
    chance, tallies = statements.c.chance, dict.fromkeys(product(get_args(Event), CHANCE_EDGES[1:]), Tally())
    happened = case((statements.c.happened, 1), else_=0)
    sums = func.count(), func.sum(chance), func.sum(chance * (1 - chance)), func.sum(happened)
    for low, high in pairwise((-1.0, *CHANCE_EDGES[1:])):
        query = select(statements.c.event, *sums).where(chance > low, chance <= high)
        for event, *values in connection.execute(query.group_by(statements.c.event)):
            tallies[event, high] = Tally(*values)
    return tallies
