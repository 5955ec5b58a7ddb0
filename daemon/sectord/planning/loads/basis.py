"""A digest of what a window was planned on, so that the same input is never planned twice."""

import hashlib

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace
from sectord.graph.blocked import BlockedAirspace
from sectord.settings import Settings
from sectord.workload.demand import Demand

_TABLES = {"workload", "limits", "weights", "graph", "uncertainty"}


def basis_of(demand: Demand, airspace: Airspace, settings: Settings, order: Order) -> str:
    """The order of the flights has no say. A locked window has none: it is looked at anew once it is free."""
    if order.locked is not None:
        return ""
    kind = settings.planner.fluid, settings.balance_tolerance
    digest = hashlib.sha256(f"{settings.model_dump_json(include=_TABLES)} {order} {kind}".encode())
    if isinstance(airspace, BlockedAirspace):
        catalogue = sorted((name, sorted(blocks)) for name, blocks in (airspace.catalogue or {}).items())
        digest.update(f"{_measures(airspace.blocks.named())} {catalogue}".encode())
    for part in (demand.passages, demand.conflicts):
        rows = np.column_stack([part.time, part.longitude * 1e3, part.latitude * 1e3, part.level])
        rows = rows.round().astype("<i8")
        digest.update(rows[np.lexsort(rows.T)].tobytes())
    return digest.hexdigest()


def sealed(basis: str, sectors: Sectors) -> str:
    """A basis bound to the sectors that were planned on it, so that it does not vouch for edited ones."""
    return basis and hashlib.sha256(f"{basis} {_measures(sectors)}".encode()).hexdigest()[:16]


def _measures(sectors: Sectors) -> list[tuple[str, list[int]]]:
    """Enough to tell shapes apart, and the same after a round trip through a file."""
    return sorted(
        (name, [round(1e5 * measure) for measure in (v.lower, v.upper, v.polygon.area, *v.polygon.bounds)])
        for name, volumes in sectors.items()
        for v in volumes
    )
