"""The daemon."""

from sectord.settings.section import Section


class ServiceSettings(Section):
    """The daemon."""
