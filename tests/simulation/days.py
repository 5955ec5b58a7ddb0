"""Small days to simulate."""

from sectord.airspace.schedule import Schedule
from sectord.settings import Settings
from sectord.windows import HOUR, Window, format_time
from sectord_sim.day import Day
from sectord_sim.scenario import Scenario
from tests.builders import NOON, airspace_of, configuration_of, hour

QUICK = {
    "planner": {"effort": 0.05, "threads": 1},
    "service": {"horizon_hours": 2},
    "simulation": {"forecast_minutes": 30, "lead_hours": 1},
}


def day_of(traffic, hours=2, scenario=None, **tables):
    settings = Settings(**{name: QUICK.get(name, {}) | tables.get(name, {}) for name in {*QUICK, *tables}})
    period = Window(NOON, NOON + hours * HOUR)
    return Day(traffic, airspace_of(), period, settings, Scenario.model_validate(scenario or {}))


def between(start, end, **values):
    """A disruption, in hours after noon."""
    return {"from": format_time(NOON + start * HOUR), "to": format_time(NOON + end * HOUR), **values}


def hourly(*configurations):
    return Schedule(tuple(configuration_of(hour(n), **sectors) for n, sectors in enumerate(configurations)))
