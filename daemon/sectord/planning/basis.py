"""A digest of what a window was planned on, so that the same input is never planned twice."""

import hashlib

import numpy as np

from sectord.planning.orders import Order
from sectord.settings import Settings
from sectord.workload.demand import Demand

_TABLES = {"workload", "limits", "weights", "graph", "uncertainty"}


def basis_of(demand: Demand, settings: Settings, order: Order) -> str:
    """The order of the flights has no say. A locked window has none: it is looked at anew once it is free."""
    if order.locked is not None:
        return ""
    digest = hashlib.sha256(f"{settings.model_dump_json(include=_TABLES)} {order}".encode())
    for part in (demand.passages, demand.conflicts):
        rows = np.column_stack([part.time, part.longitude * 1e3, part.latitude * 1e3, part.level])
        rows = rows.round().astype("<i8")
        digest.update(rows[np.lexsort(rows.T)].tobytes())
    return digest.hexdigest()[:16]
