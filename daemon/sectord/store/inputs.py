"""Changes of forecasts and orders: writers take turns, and each change waits until a cycle has planned it."""

from sqlalchemy import Connection, delete, func, insert, select, update

from sectord.store.database import database_time, seconds_since
from sectord.store.tables import inputs, unplanned


def change_inputs(connection: Connection, withdrawal: str | None = None) -> int:
    """Call this first in any change of forecasts or orders. Returns the number of changes, with this one."""
    counted = update(inputs).values(changes=inputs.c.changes + 1).returning(inputs.c.changes)
    change: int = connection.execute(counted).scalar_one()
    connection.execute(
        insert(unplanned).values(change=change, stored=database_time(connection), withdrawal=withdrawal)
    )
    return change


def hold_inputs(connection: Connection) -> None:
    """Keep forecasts and orders as they are until this transaction ends. This comes before `hold_lease`."""
    connection.execute(select(inputs).with_for_update())


def count_changes(connection: Connection) -> int:
    return int(connection.execute(select(inputs.c.changes)).scalar_one())


def mark_planned(connection: Connection, last_change: int) -> None:
    connection.execute(delete(unplanned).where(unplanned.c.change <= last_change))


def find_unplanned_withdrawals(connection: Connection) -> list[str]:
    """The words for those that have not reached the plan, oldest first."""
    query = select(unplanned.c.withdrawal).where(unplanned.c.withdrawal.is_not(None))
    return list(dict.fromkeys(connection.scalars(query.order_by(unplanned.c.change))))


def find_unplanned_age(connection: Connection) -> float | None:
    """How many seconds the oldest change has waited, if any waits."""
    stored = connection.scalar(select(func.min(unplanned.c.stored)))
    return None if stored is None else seconds_since(connection, stored)
