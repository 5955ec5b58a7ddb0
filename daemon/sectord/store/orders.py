"""The supervisor's instructions, as they were given."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection, or_, select, update

from sectord.airspace.schedule import Sectors
from sectord.store.encoding import decode_sectors, encode_sectors
from sectord.store.rows import insert_one
from sectord.store.tables import orders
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


def add_instruction(connection: Connection, instruction: Instruction, now: float) -> int:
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
        given=now,
    )


def withdraw_instructions(connection: Connection, ids: Iterable[int], now: float) -> None:
    connection.execute(update(orders).where(orders.c.id.in_(list(ids))).values(withdrawn=now))


def find_instructions(connection: Connection, since: float) -> dict[int, Instruction]:
    """Those that stand and hold at some time after a moment, by their id, oldest first."""
    standing = (orders.c.withdrawn.is_(None), or_(orders.c.daily, orders.c.ends > since))
    return {
        row["id"]: Instruction(
            row["kind"],
            Window(row["starts"], row["ends"]),
            row["count"],
            row["sectors"] and decode_sectors(row["sectors"]),
            row["daily"],
            row["share"],
            row["sector"],
        )
        for row in connection.execute(select(orders).where(*standing).order_by(orders.c.id)).mappings()
    }
