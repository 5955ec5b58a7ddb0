"""The rules of a centre that an opening scheme breaks, in words."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeVar

from sectord.airspace.schedule import Schedule
from sectord.graph.blocked import BlockedAirspace
from sectord.windows import MINUTE, Window, from_to

_State = TypeVar("_State")
Staffing = Callable[[Window], Sequence[tuple[Window, int]]]
"""The parts of a window, each with its positions. With none, there is no limit."""


class BrokenRule(NamedTuple):
    period: Window
    words: str


def find_breaches(schedule: Schedule, airspace: BlockedAirspace, staffing: Staffing) -> Iterator[BrokenRule]:
    """What is open as the schedule begins or ends may be brief."""
    rules, runs = airspace.rules, schedule.runs().configurations
    for run in runs:
        if not airspace.is_configuration(run.sectors):
            yield BrokenRule(run.window, f"the centre has no configuration of {', '.join(run.sectors)}")
    for run in runs[1:-1]:
        name = f"configuration {run.name or '+'.join(run.sectors)}"
        yield from _too_brief(name, run.window, rules.min_configuration_minutes)
    for name in rules.sectors:
        for period, is_open in _spells([(run.window, name in run.sectors) for run in runs])[1:-1]:
            yield from _too_brief(f"sector {name}", period, rules.min_sector_minutes if is_open else 0)
    short = [(part, len(each.sectors) > count) for each in schedule for part, count in staffing(each.window)]
    for period, is_short in _spells(short):
        if is_short:
            yield BrokenRule(period, f"more sectors than positions are open {from_to(period)}")


def _too_brief(what: str, period: Window, minutes: float) -> Iterator[BrokenRule]:
    if period.seconds < minutes * MINUTE:
        lasts = f"{period.seconds / MINUTE:g} minutes {from_to(period)}"
        yield BrokenRule(period, f"{what} is open for {lasts}, and the minimum is {minutes:g}")


def _spells(states: Sequence[tuple[Window, _State]]) -> list[tuple[Window, _State]]:
    groups = ((state, list(alike)) for state, alike in groupby(states, lambda each: each[1]))
    return [(Window(alike[0][0].start, alike[-1][0].end), state) for state, alike in groups]
