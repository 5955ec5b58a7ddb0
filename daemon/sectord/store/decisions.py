"""The log of decisions about episodes."""

from typing import Any

from sqlalchemy import Connection, Select, func, select

from sectord.flow.decisions import Decision
from sectord.store.rows import insert_one
from sectord.store.tables import decisions
from sectord.windows import Window


def add_decision(connection: Connection, decision: Decision) -> int:
    fields = dict(vars(decision))
    period, by = fields.pop("period"), fields.pop("by")
    return insert_one(connection, decisions, starts=period.start, ends=period.end, given_by=by, **fields)


def find_decisions(connection: Connection, period: Window) -> dict[int, Decision]:
    """Those about some part of a period, by their id, oldest first."""
    about = decisions.c.ends > period.start, decisions.c.starts < period.end
    return _load(connection, select(decisions).where(*about).order_by(decisions.c.id))


def list_decisions(connection: Connection, last: int, limit: int) -> dict[int, Decision]:
    """All up to an id, newest first."""
    query = select(decisions).where(decisions.c.id <= last).order_by(decisions.c.id.desc())
    return _load(connection, query.limit(limit))


def find_last_decision(connection: Connection) -> int:
    """The highest id; 0 if there is none."""
    return connection.scalar(select(func.max(decisions.c.id))) or 0


def _load(connection: Connection, query: Select[Any]) -> dict[int, Decision]:
    return {
        row.id: Decision(
            row.sector,
            Window(row.starts, row.ends),
            row.rate,
            row.delays,
            row.delay_minutes,
            row.delayed_flights,
            row.note,
            row.given_by,
            row.given,
        )
        for row in connection.execute(query)
    }
