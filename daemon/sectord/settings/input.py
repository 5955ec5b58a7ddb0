"""How traffic and airspace files are read."""

from sectord.settings.section import Section


class InputSettings(Section):
    """How traffic and airspace files are read."""
