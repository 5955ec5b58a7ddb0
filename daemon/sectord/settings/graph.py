"""Which block graph the planner works on, and how strictly."""

from sectord.settings.section import Section


class GraphSettings(Section):
    """Which block graph the planner works on, and how strictly."""
