"""Which canvas an airspace is planned on."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.graph.cells.ground import Ground
from sectord.graph.centre import BlockedAirspace
from sectord.planning.block_canvas import BlockCanvas
from sectord.planning.canvas import Canvas
from sectord.planning.catalogue_canvas import CatalogueCanvas
from sectord.planning.cell_canvas import CellCanvas
from sectord.planning.route_canvas import RouteCanvas
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand

CanvasMaker = Callable[[Demand, Window, Settings], Canvas[Any]]

_STRICT_SECTOR_HOURS = 5
"""A strict search would rather open so many sectors than let one violation stand."""


def canvas_maker(traffic: Traffic, airspace: Airspace, settings: Settings) -> CanvasMaker:
    """What all windows share is built here, once."""
    graph = settings.graph
    if graph.blocks is not None:
        if not isinstance(airspace, BlockedAirspace):
            raise InputError("graph.blocks is set, so the airspace must be read with these settings too")
        return partial(BlockCanvas if airspace.catalogue is None else CatalogueCanvas, airspace)
    if graph.kind == "cells":
        return partial(CellCanvas, Ground(airspace))
    if len(traffic) and (traffic.waypoint is None or not (traffic.waypoint != "").any()):
        raise InputError("the graph of routes needs beacons, but no point of the traffic has a waypoint")
    return partial(RouteCanvas, Ground(airspace, graph.flat), traffic)


def settings_for_graph(settings: Settings) -> Settings:
    """The limits and weights that follow from the graph's settings."""
    limits, weights = settings.limits, settings.weights
    if settings.graph.blocks is not None:  # these walls and floors are the centre's own
        weights = weights.model_copy(update={"volume": 0.0, "corner": 0.0})
    if settings.graph.strict:
        limits = limits.model_copy(update={"quiet_load": 0.0, "published_imbalance": limits.imbalance})
        heavy = _STRICT_SECTOR_HOURS * max(weights.sector_hour, weights.violation, weights.handoff, 1.0)
        weights = weights.model_copy(update={"violation": heavy})
    return settings.model_copy(update={"limits": limits, "weights": weights})
