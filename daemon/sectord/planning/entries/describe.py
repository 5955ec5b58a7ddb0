"""What is said of an opening scheme: why it changes, and what it misses."""

from dataclasses import replace
from itertools import pairwise

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Schedule
from sectord.centre.counts import Entries
from sectord.explain.hotspots import limits_passed
from sectord.workload.figures import WindowScore


def reasons_for(entries: Entries, schedule: Schedule) -> dict[float, str]:
    """By the moment of each change."""
    runs = schedule.runs().configurations
    return {new.window.start: _reason(entries, schedule, old, new) for old, new in pairwise(runs)}


def change_words(old: Configuration, new: Configuration) -> str:
    if old.name and new.name:
        return f"from {old.name} to {new.name}"
    closed, opened = (
        ", ".join(n for n in a.sectors if n not in b.sectors) for a, b in ((old, new), (new, old))
    )
    return f"from {closed} to {opened}" if closed and opened else "other sectors"


def misses_of(entries: Entries, score: WindowScore, clash: str) -> tuple[str, ...]:
    """`clash` tells what could not all hold, where something had to give way."""
    order, count = entries.order(score.window), len(score.sectors)
    positions = entries.positions(score.window)
    binding = Order(positions, count if order.pinned == count else None, order.locked)
    cause = binding.cause_of_misses(count) or "no scheme that keeps the rules does better"
    misses = [f"{words}: {cause}" for *_, words in limits_passed(score)]
    is_unmet = order.pinned not in (None, count) or count > (positions or count) or bool(score.faults)
    return (clash, *misses) if clash and is_unmet else tuple(misses)


def _reason(entries: Entries, schedule: Schedule, old: Configuration, new: Configuration) -> str:
    run = schedule.within(new.window)
    first, count = run.configurations[0].window, len(new.sectors)
    order = replace(entries.order(first), positions=entries.positions(first))
    kept = entries.excess(Schedule(tuple(replace(old, window=each.window) for each in run)))
    excess = entries.excess(run)
    causes = [
        (excess < kept, f"excess falls from {round(kept, 2):g} to {round(excess, 2):g}"),
        (count < len(old.sectors) and excess == kept, "fewer sectors do as well"),
    ]
    cause = next((words for holds, words in causes if holds), "it fits the hours around it better")
    return f"{change_words(old, new)}: {order.cause_of_change(len(old.sectors), count) or cause}"
