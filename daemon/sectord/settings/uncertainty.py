"""How wrong forecasts are taken to be, and how much risk a plan may run."""

from sectord.settings.section import Section


class UncertaintySettings(Section):
    """How wrong forecasts are taken to be, and how much risk a plan may run."""
