"""The flights to delay, one by one, so that no hour is overloaded."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model as sat

from sectord.airspace.rules import STEP_SECONDS
from sectord.flow.flows import Flows
from sectord.solver.cp_sat import repeatable, solve
from sectord.windows import HOUR
from sectord.workload.figures import Count

_EFFORT = 10.0
"""CP-SAT's deterministic seconds. A large centre's day takes a small part of one."""

_Moves = Mapping[int, Mapping[int, list[tuple[int, int]]]]
"""By flight and minutes of delay: the hours that it leaves (-1) or comes into (1) with the last minute."""


class Picked(NamedTuple):
    minutes: dict[int, int]
    """By a flight's place in the traffic."""
    is_proved: bool


def pick_flights(flows: Flows, hours: Sequence[Count], now: float = -math.inf) -> Picked:
    """The fewest entries left above what these hours allow, and then the least delay."""
    if not any(hour.over for hour in hours):
        return Picked({}, True)
    model, moves = sat.CpModel(), _moves(flows, hours, now)
    gains: list[list[sat.LinearExprT]] = [[] for _ in hours]
    # Only a delay that moves an entry past a 20-minute mark changes any hour. Each variable means that a
    # flight is held for at least so long.
    steps: list[tuple[int, int, sat.IntVar]] = []
    for flight, own in moves.items():
        shorter = 0
        for minutes in sorted(own):
            is_held = model.new_bool_var("")
            if shorter:
                model.add_implication(is_held, steps[-1][2])
            for place, sign in own[minutes]:
                gains[place].append(sign * is_held)
            steps.append((flight, minutes - shorter, is_held))
            shorter = minutes
    left = [model.new_int_var(0, hour.over + len(own), "") for hour, own in zip(hours, gains, strict=True)]
    for hour, own_gains, own_left in zip(hours, gains, left, strict=True):
        model.add(sat.LinearExpr.sum(own_gains) - own_left <= hour.allowed - hour.entries)
    beyond_any_delay = sum(minutes for _, minutes, _ in steps) + 1
    model.minimize(beyond_any_delay * sum(left) + sum(minutes * is_held for _, minutes, is_held in steps))

    parameters = repeatable(0)
    parameters.linearization_level = 2  # The linear relaxation is nearly always the answer.
    answer = solve(model, _EFFORT * flows.settings.planner.effort, parameters)
    picked: dict[int, int] = defaultdict(int)
    for flight, minutes, is_held in steps if len(answer.solution) else ():
        picked[flight] += minutes * answer.solution[is_held.index]
    return Picked({flight: own for flight, own in picked.items() if own}, answer.status == sat.OPTIMAL)


def _moves(flows: Flows, hours: Sequence[Count], now: float) -> _Moves:
    places = {(hour.sector, hour.period.start): place for place, hour in enumerate(hours)}
    longest, step = 60 * flows.settings.measures.max_delay_minutes, int(STEP_SECONDS)
    is_near = flows.too_near(now)
    moves: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for sector in sorted({hour.sector for hour in hours}):
        flights, seconds = (column[~is_near[flows.queues[sector].flights]] for column in flows.queues[sector])
        for flight, entry in zip(flights.tolist(), seconds.tolist(), strict=True):
            for edge in range(entry // step * step + step, entry + longest + 1, step):
                for start, sign in ((edge - HOUR, -1), (edge, 1)):
                    if (place := places.get((sector, start))) is not None:
                        moves[flight][math.ceil((edge - entry) / 60)].append((place, sign))
    return moves
