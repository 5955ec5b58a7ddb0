"""The best opening scheme for a centre's day."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sectord.airspace.schedule import Configuration, Schedule
from sectord.errors import NoAnswerError
from sectord.graph.centre import labelled
from sectord.planning.schemes.chances import Timing, with_chances
from sectord.planning.schemes.describe import change_words, misses_of, reasons_for
from sectord.planning.schemes.problem import pose
from sectord.planning.schemes.score import Situation
from sectord.planning.schemes.shortages import find_shortages
from sectord.planning.schemes.yielding import nearest_scheme
from sectord.settings import Settings
from sectord.solver.cp_sat import Stop
from sectord.solver.schemes.best import ClashError, best_scheme
from sectord.solver.schemes.problem import Scheme, SchemeProblem
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore
from sectord.workload.score import score_changes, score_window


class PlannedScheme(NamedTuple):
    schedule: Schedule
    score: ScheduleScore
    stopped: bool
    revisions: Mapping[Window, str]


def plan_scheme(
    situation: Situation, demand: Demand, windows: Sequence[Window], settings: Settings, before: Schedule,
    published: Schedule, budget: float | None, yielding: bool, stop: Stop, timing: Timing | None,
) -> PlannedScheme:  # fmt: skip
    """With `yielding`, a clash is noted as a miss and something gives way. Otherwise it is raised."""
    airspace, names = situation.airspace, list(situation.terms.sectors)
    past = labelled(_lead_up(before, windows[0].start, situation.terms.memory), airspace)
    published = labelled(published, airspace)
    problem = pose(situation, past, windows, published, settings.limits, budget)
    scheme, clash = _solve(problem, Window(windows[0].start, windows[-1].end), yielding, stop)
    opened = (
        Configuration(w, situation.order(w).locked or airspace.sectors_named(names[each] for each in own))
        for w, own in zip(windows, scheme.sectors[len(past) :], strict=True)
    )
    schedule = labelled(Schedule(tuple(opened)), airspace)
    whole = Schedule((*past, *schedule))

    scores = [score_window(demand, airspace, configuration, settings) for configuration in schedule]
    last = past.last_before(windows[0].start)
    score = score_changes(demand, schedule, scores, settings, last, published if len(published) else None)
    score = situation.score(schedule, score, past)
    score = with_chances(score, situation, whole, timing) if timing else score
    shortages = list(find_shortages(situation, problem, whole, score.windows, stop)) if scheme.proved else []
    reasons, described, revisions = reasons_for(situation, whole), [], {}
    for configuration, own in zip(schedule, score.windows, strict=True):
        window, old = configuration.window, published.of(configuration.window)
        is_kept = old is not None and old.sectors == configuration.sectors
        is_proved = (
            scheme.proved if situation.order(window).locked is None else bool(old and is_kept and old.optimal)
        )
        reason, misses = reasons.get(window.start, ""), misses_of(situation, own, clash)
        described.append(replace(configuration, reason=reason, misses=misses, optimal=is_proved))
        if old is not None and not is_kept:
            revisions[window] = change_words(old, configuration)
    short = (
        replace(w, shortage=next((s for s in shortages if w.window.start in s.period), None))
        for w in score.windows
    )
    stopped = not scheme.proved and stop()
    return PlannedScheme(Schedule(tuple(described)), replace(score, windows=tuple(short)), stopped, revisions)


def _solve(problem: SchemeProblem, period: Window, yielding: bool, stop: Stop) -> tuple[Scheme, str]:
    """With the clash in words, if there is one."""
    try:
        return best_scheme(problem, stop), ""
    except ClashError as clash:
        if not yielding:
            raise NoAnswerError(f"there is no opening scheme from {period}: {clash}") from None
        return nearest_scheme(problem, stop), str(clash)


def _lead_up(before: Schedule, start: float, seconds: float) -> Schedule:
    """What was open without a break until a moment, as far back as it bears on what follows."""
    run: list[Configuration] = []
    for configuration in reversed(before.within(Window(start - seconds, start)).configurations):
        if configuration.window.end == (run[0].window.start if run else start):
            run.insert(0, configuration)
    return Schedule(tuple(run))
