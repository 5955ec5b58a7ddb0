"""The simulated day."""

from sectord.settings.section import Section


class SimulationSettings(Section):
    """The simulated day."""
