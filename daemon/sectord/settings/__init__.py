"""Every setting, by its table in the settings file."""

from pydantic import SecretStr

from sectord.settings.graph import GraphSettings
from sectord.settings.input import InputSettings
from sectord.settings.measures import MeasureSettings
from sectord.settings.model import LimitSettings, WeightSettings, WorkloadSettings
from sectord.settings.planner import PlannerSettings
from sectord.settings.section import Section
from sectord.settings.service import ServiceSettings
from sectord.settings.simulation import SimulationSettings
from sectord.settings.uncertainty import UncertaintySettings


class Settings(Section):
    """All settings. `Settings()` gives the defaults and reads neither file nor environment."""

    token: SecretStr | None = None
    """The bearer token that writes to the daemon need."""
    input: InputSettings = InputSettings()
    workload: WorkloadSettings = WorkloadSettings()
    limits: LimitSettings = LimitSettings()
    weights: WeightSettings = WeightSettings()
    planner: PlannerSettings = PlannerSettings()
    graph: GraphSettings = GraphSettings()
    uncertainty: UncertaintySettings = UncertaintySettings()
    measures: MeasureSettings = MeasureSettings()
    service: ServiceSettings = ServiceSettings()
    simulation: SimulationSettings = SimulationSettings()

    @property
    def binds_balance(self) -> bool:
        """Whether the narrow tolerance holds, and for every sector."""
        return self.planner.fluid or self.graph.strict or "imbalance" in self.limits.model_fields_set

    @property
    def balance_tolerance(self) -> float:
        """The imbalance that a new configuration may have."""
        limits = self.limits
        return limits.imbalance if self.binds_balance else max(limits.imbalance, limits.published_imbalance)
