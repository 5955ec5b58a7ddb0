"""The supervisor's instructions, as they were given."""

from collections.abc import Collection

from sqlalchemy import Connection, RowMapping, or_, select, update

from sectord.airspace.orders import Place
from sectord.orders.instructions import Instruction
from sectord.store.encoding import decode_sectors, decode_volumes, encode_sectors, encode_volumes
from sectord.store.rows import insert_one
from sectord.store.tables import orders
from sectord.windows import Window


def add_instruction(
    connection: Connection, instruction: Instruction, now: float, replaced: Collection[int] = ()
) -> int:
    place = instruction.place
    order_id = insert_one(
        connection,
        orders,
        kind=instruction.kind,
        daily=instruction.daily,
        starts=instruction.period.start,
        ends=instruction.period.end,
        count=instruction.count,
        sectors=instruction.sectors and encode_sectors(instruction.sectors),
        share=instruction.share,
        sector=place.sector,
        blocks=place.blocks or None,
        area=encode_volumes(place.area) or None,
        note=instruction.note,
        given_by=instruction.by,
        given=now,
    )
    connection.execute(
        update(orders).where(orders.c.id.in_(list(replaced))).values(withdrawn=now, replaced_by=order_id)
    )
    return order_id


def withdraw_instruction(connection: Connection, order_id: int, now: float, change: int) -> None:
    connection.execute(update(orders).where(orders.c.id == order_id).values(withdrawn=now, withdrawal=change))


def find_instructions(connection: Connection, since: float) -> dict[int, Instruction]:
    """Those that stand and hold at some time after a moment, by their id, oldest first."""
    standing = (orders.c.withdrawn.is_(None), or_(orders.c.daily, orders.c.ends > since))
    rows = connection.execute(select(orders).where(*standing).order_by(orders.c.id)).mappings()
    return {row["id"]: _decode(row) for row in rows}


def find_held(connection: Connection, period: Window) -> dict[int, Instruction]:
    """Those that stood at some moment of a period and may be about it, oldest first."""
    stood = orders.c.given < period.end, or_(orders.c.withdrawn.is_(None), orders.c.withdrawn > period.start)
    query = select(orders).where(*stood, or_(orders.c.daily, orders.c.ends > period.start))
    return {row["id"]: _decode(row) for row in connection.execute(query.order_by(orders.c.id)).mappings()}


def list_instructions(connection: Connection, last: int, limit: int) -> dict[int, Instruction]:
    """All up to an id, also those that no longer stand, newest first."""
    query = select(orders).where(orders.c.id <= last).order_by(orders.c.id.desc()).limit(limit)
    return {row["id"]: _decode(row) for row in connection.execute(query).mappings()}


def _decode(row: RowMapping) -> Instruction:
    return Instruction(
        row["kind"],
        Window(row["starts"], row["ends"]),
        row["count"],
        row["sectors"] and decode_sectors(row["sectors"]),
        row["daily"],
        row["share"],
        Place(row["sector"], tuple(row["blocks"] or ()), decode_volumes(row["area"] or ())),
        row["note"],
        row["given_by"],
        row["given"],
        row["withdrawn"],
        row["replaced_by"],
    )
