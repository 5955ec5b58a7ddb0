"""The supervisor's instructions, as they were given."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from sqlalchemy import Connection, RowMapping, func, or_, select, update

from sectord.airspace.schedule import Sectors
from sectord.store.encoding import decode_sectors, encode_sectors
from sectord.store.revisions import find_revision_id
from sectord.store.rows import insert_one
from sectord.store.tables import orders, unplanned
from sectord.windows import Window

Kind = Literal["positions", "pin", "lock", "capacity"]


@dataclass(frozen=True)
class Instruction:
    """One thing that the supervisor has said, about a period. All that apply to a window make its `Order`."""

    kind: Kind
    period: Window
    count: int | None = None
    sectors: Sectors | None = None
    daily: bool = False
    """Whether it holds every day. The period then counts from midnight, and may run on into the next day."""
    share: float | None = None
    """How much of its capacity is left to `sector`, or without one to all."""
    sector: str | None = None
    note: str | None = None
    by: str | None = None
    """Who gave it, in their own words."""
    given: float = field(default=0.0, compare=False)
    withdrawn: float | None = field(default=None, compare=False)
    """These two are known once it is stored."""


def add_instruction(
    connection: Connection, instruction: Instruction, now: float, replaced: Collection[int] = ()
) -> int:
    is_replaced = orders.c.id.in_(list(replaced))
    inherited = connection.scalar(select(func.min(orders.c.revision_before)).where(is_replaced))
    connection.execute(update(orders).where(is_replaced).values(withdrawn=now))
    return insert_one(
        connection,
        orders,
        kind=instruction.kind,
        daily=instruction.daily,
        starts=instruction.period.start,
        ends=instruction.period.end,
        count=instruction.count,
        sectors=instruction.sectors and encode_sectors(instruction.sectors),
        share=instruction.share,
        sector=instruction.sector,
        note=instruction.note,
        given_by=instruction.by,
        given=now,
        revision_before=find_revision_id(connection) if inherited is None else inherited,
    )


def withdraw_instruction(connection: Connection, order_id: int, now: float, change: int) -> None:
    connection.execute(update(orders).where(orders.c.id == order_id).values(withdrawn=now, withdrawal=change))


def find_instructions(connection: Connection, since: float) -> dict[int, Instruction]:
    """Those that stand and hold at some time after a moment, by their id, oldest first."""
    standing = (orders.c.withdrawn.is_(None), or_(orders.c.daily, orders.c.ends > since))
    rows = connection.execute(select(orders).where(*standing).order_by(orders.c.id)).mappings()
    return {row["id"]: _decode(row) for row in rows}


def list_instructions(connection: Connection, last: int, limit: int) -> dict[int, Instruction]:
    """All up to an id, also those that no longer stand, newest first."""
    query = select(orders).where(orders.c.id <= last).order_by(orders.c.id.desc()).limit(limit)
    return {row["id"]: _decode(row) for row in connection.execute(query).mappings()}


def find_unplanned_withdrawals(connection: Connection) -> list[tuple[Instruction, int]]:
    """Those whose withdrawal has not reached the plan, oldest first, each with the revision before it."""
    waiting = orders.c.withdrawal.in_(select(unplanned.c.change)), orders.c.revision_before.is_not(None)
    rows = connection.execute(select(orders).where(*waiting).order_by(orders.c.id)).mappings()
    return [(_decode(row), row["revision_before"]) for row in rows]


def _decode(row: RowMapping) -> Instruction:
    return Instruction(
        row["kind"],
        Window(row["starts"], row["ends"]),
        row["count"],
        row["sectors"] and decode_sectors(row["sectors"]),
        row["daily"],
        row["share"],
        row["sector"],
        row["note"],
        row["given_by"],
        row["given"],
        row["withdrawn"],
    )
