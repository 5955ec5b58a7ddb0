"""The scheme that one more position allows during an episode."""

import math
from collections.abc import Iterator
from dataclasses import replace

from sectord.airspace.orders import Order, lowerings_during
from sectord.airspace.schedule import Schedule
from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.orders.instructions import Instruction
from sectord.windows import Window, cut, windows_covering


def with_one_more_position(
    episode: Episode, flows: Flows, window_minutes: int = 20, now: float = -math.inf
) -> Schedule:
    """The best scheme with one more position during an episode. At other times it stays as it is."""
    # `evaluate` and the web process start faster without the planner.
    from sectord.planning.planner import plan_windows

    rules, memory = flows.airspace.rules, flows.airspace.rules.memory
    # A sector that opens has to last its minimum.
    start = max(min(episode.period.start, episode.period.end - rules.longest_minimum), now)
    grid = windows_covering(start, max(episode.period.end, start + rules.longest_minimum), window_minutes)
    period = Window(grid[0].start, grid[-1].end)
    edges = [*(step.start for step in grid), period.end, period.end + memory]
    pieces = [replace(run, window=part) for run in flows.schedule.runs() for part in cut(run.window, edges)]
    orders = {}
    for piece in pieces:
        order = Order(capacities=lowerings_during(piece.window, flows.orders))
        staffed = max(len(piece.sectors), flows.entries.positions(piece.window) or 0)
        is_free = piece.window.overlaps(period)
        orders[piece.window] = (
            replace(order, positions=staffed + 1) if is_free else order.locking(piece.sectors)
        )
    windows = [window for window in orders if window.overlaps(Window(period.start, period.end + memory))]
    traffic = flows.traffic.during(period.start - 2 * memory, period.end + 2 * memory)
    planned = plan_windows(
        traffic,
        flows.airspace,
        windows,
        flows.settings,
        before=Schedule(tuple(pieces)),
        orders=orders,
        yielding=True,
    ).schedule
    return Schedule(tuple(planned.of(piece.window) or piece for piece in pieces))


def orders_to_open(opened: Schedule, flows: Flows) -> Iterator[Instruction]:
    """More positions where they fall short, and elsewhere a pin, since staff is not what is lacking."""
    for run in opened:
        count, positions = len(run.sectors), flows.entries.positions(run.window)
        yield Instruction("positions" if positions and positions < count else "pin", run.window, count)
