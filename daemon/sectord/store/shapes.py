"""The daemon's own repertoire: the shapes that have served in an airspace."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, func, or_, select, update

from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import shape_id
from sectord.store.layouts import load_layouts
from sectord.store.lease import Lease, hold_lease
from sectord.store.rows import batches, insert_many
from sectord.store.tables import plans, revisions, setups, shapes


def record_shapes(connection: Connection, held: Lease, airspace: str, now: float, frozen: float) -> None:
    """Those of the windows that have come into force since the last call, or begin before `frozen`."""
    hold_lease(connection, held)
    ours = shapes.c.airspace == airspace
    recorded = connection.scalar(select(func.max(shapes.c.last_served)).where(ours)) or 0.0
    windows = connection.execute(
        select(plans.c.starts, plans.c.ends, plans.c.layout, plans.c.score["load_limit"].as_float())
        .select_from(plans.join(revisions).join(setups))
        .where(plans.c.replaced_by.is_(None), setups.c.airspace == airspace)
        .where(plans.c.ends > min(recorded, now), or_(plans.c.starts <= now, plans.c.starts < frozen))
        .order_by(plans.c.starts)
    ).all()
    sectors = load_layouts(connection, (window.layout for window in windows))
    served: dict[str, dict[str, Any]] = {}
    for starts, ends, layout, lowered_limit in windows:
        for shape in map(shape_id, sectors[layout].values()):
            own = served.setdefault(shape, {"first_served": starts, "is_makeshift": True})
            own.update(
                last_served=ends, layout=layout, is_makeshift=own["is_makeshift"] and bool(lowered_limit)
            )
    for batch in batches(list(served)):
        for old in connection.execute(select(shapes).where(ours, shapes.c.shape.in_(batch))).all():
            new = served.pop(old.shape)
            if new["last_served"] > old.last_served or new["first_served"] < old.first_served:
                new["first_served"] = min(new["first_served"], old.first_served)
                new["is_makeshift"] = new["is_makeshift"] and bool(old.is_makeshift)
                connection.execute(update(shapes).where(ours, shapes.c.shape == old.shape).values(new))
    insert_many(
        connection, shapes, [{"airspace": airspace, "shape": key, **new} for key, new in served.items()]
    )


def find_served(connection: Connection, airspace: str, most: int) -> list[Sectors]:
    """For each of the `most` latest shapes, the configuration in which it last served. The latest is last."""
    query = select(shapes.c.layout).where(shapes.c.airspace == airspace)
    latest = connection.scalars(query.order_by(shapes.c.last_served.desc(), shapes.c.shape).limit(most)).all()
    sectors = load_layouts(connection, latest)
    return [sectors[layout] for layout in reversed(dict.fromkeys(latest))]


def find_makeshift(connection: Connection, airspace: str) -> frozenset[str]:
    """The shapes that have served only under lowered capacity."""
    query = select(shapes.c.shape).where(shapes.c.airspace == airspace, shapes.c.is_makeshift)
    return frozenset(connection.scalars(query))


def find_first_served(connection: Connection, airspace: str, ids: Iterable[str]) -> dict[str, float]:
    """For each of these shapes that has served, when it first opened."""
    query = select(shapes.c.shape, shapes.c.first_served).where(shapes.c.airspace == airspace)
    return {
        shape: first
        for batch in batches(list(ids))
        for shape, first in connection.execute(query.where(shapes.c.shape.in_(batch)))
    }


def count_shapes(connection: Connection, airspace: str) -> int:
    return connection.scalar(select(func.count()).where(shapes.c.airspace == airspace)) or 0


def find_first_service(connection: Connection, airspace: str) -> float | None:
    """When the oldest shape that is still remembered first opened."""
    query = select(func.min(shapes.c.first_served)).where(shapes.c.airspace == airspace)
    began: float | None = connection.scalar(query)
    return began
