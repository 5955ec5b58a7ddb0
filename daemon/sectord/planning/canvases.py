"""Which canvas an airspace is planned on."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sectord.airspace.volumes import Airspace
from sectord.graph.cells.ground import Ground
from sectord.planning.canvas import Canvas
from sectord.planning.cell_canvas import CellCanvas
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand

CanvasMaker = Callable[[Demand, Window, Settings], Canvas[Any]]


def canvas_maker(traffic: Traffic, airspace: Airspace, settings: Settings) -> CanvasMaker:
    """What all windows share is built here, once."""
    return partial(CellCanvas, Ground(airspace))
