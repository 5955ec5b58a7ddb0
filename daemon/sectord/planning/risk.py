"""The planner's one hook for uncertainty: what to plan each window on, and how full a sector may be."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace
from sectord.forecast.uncertainty import Uncertainty
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand


@dataclass(frozen=True, eq=False)
class Outlook:
    """What is to be expected of one window."""

    demand: Demand
    """What the search plans on."""
    load_limit: float
    """The highest load on that demand to plan for."""
    redraw_load: float
    """The load on that demand above which a published configuration is redrawn."""

    def overload_chances(self, sectors: Sectors) -> Mapping[str, float]:
        """Each sector's chance of overload; none where the traffic is certain."""
        return {}


def outlook(
    traffic: Traffic,
    demand: Demand,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    uncertainty: Uncertainty | None,
    seed: int,
) -> list[Outlook]:
    """The outlook for each window. `demand` is that of `traffic` in the airspace."""
    return [Outlook(demand.during(window), settings.limits.load, settings.limits.load) for window in windows]
