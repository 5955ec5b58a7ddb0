"""The daemon's cycle: see what has changed, solve, check, publish. It is told the time."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from sectord.airspace.faults import find_faults
from sectord.errors import SectordError
from sectord.service.adoption import adopt_airspace
from sectord.service.centre import Centre
from sectord.service.changes import note_change
from sectord.service.horizon import freeze_until
from sectord.service.logs import log
from sectord.service.problem import Problem, Slot, Solve, SolverError
from sectord.service.survey import survey
from sectord.store.lease import CycleRecord, Lease, find_last_cycle, record_cycle
from sectord.store.plans import WindowPlan
from sectord.store.revisions import publish


def run_cycle(centre: Centre, now: float, solve: Solve, clock: Callable[[], float] | None = None) -> int:
    """Bring the plan up to date, unless another daemon holds the lease. Returns how many windows were drawn.

    `clock` tells how late it is once the solver has answered; without it, solving takes no time.
    Whatever is raised, the plan that was published stands.
    """
    lease = centre.take_lease()
    if lease is None:
        return 0
    began = time.perf_counter()
    try:
        drawn, solver_seconds = _update_plan(centre, lease, now, solve, clock or (lambda: now))
        seconds = time.perf_counter() - began
        _record(centre, lease, now, seconds, solver_seconds)
    except Exception as error:
        centre.observer.cycle_failed()
        words = (
            str(error) if isinstance(error, SectordError) else f"a bug ({type(error).__name__}): see the log"
        )
        with suppress(SectordError):
            _record(centre, lease, now, time.perf_counter() - began, None, words)
        raise
    centre.observer.cycle_finished(seconds)
    return drawn


def _update_plan(
    centre: Centre, lease: Lease, now: float, solve: Solve, clock: Callable[[], float]
) -> tuple[int, float | None]:
    adopt_airspace(centre, lease, now)
    found = survey(centre, now)
    if found.problem is None and not found.outdated:
        return 0, None
    slots, planned, solver_seconds = found.problem.slots if found.problem else (), [], None
    if found.problem is not None:
        began = time.perf_counter()
        planned = solve(found.problem)
        solver_seconds = time.perf_counter() - began
        centre.observer.solver_finished(solver_seconds)
        _check(found.problem, planned)
    with centre.database.writing() as connection:
        then = clock()
        fresh = _to_publish(slots, planned, then, freeze_until(then, centre.settings))
        revision = publish(connection, lease, then, found.grounds, fresh, found.outdated)
    drawn = [plan for plan in fresh if plan.drawn]
    for plan in drawn:
        _log_publication(revision, plan)
    return len(drawn), solver_seconds


def _check(problem: Problem, planned: Sequence[WindowPlan]) -> None:
    """The last line of defence, outside the solver's process."""
    if [plan.window for plan in planned] != [slot.window for slot in problem.slots]:
        raise SolverError("the solver did not answer for the windows that it was asked about")
    for slot, plan in zip(problem.slots, planned, strict=True):
        sectors = plan.configuration.sectors
        if slot.fixed is not None and sectors != slot.fixed:
            raise SolverError(f"the solver changed the window {slot.window}, which is frozen or locked")
        known = slot.published is not None and sectors == slot.published.configuration.sectors
        if not known and (faults := find_faults(sectors, problem.airspace)):
            raise SolverError(f"the solver's configuration for {slot.window} has a fault: {faults[0]}")


def _to_publish(
    slots: Sequence[Slot], planned: Sequence[WindowPlan], now: float, frozen: float
) -> list[WindowPlan]:
    """All but the changes to windows that froze while the solver worked. The next cycle scores those."""
    fresh = []
    for slot, plan in zip(slots, planned, strict=True):
        noted = note_change(slot, plan, now)
        if noted.drawn and slot.published and slot.order.locked is None and slot.window.start < frozen:
            log.warning("change_too_late", window=str(slot.window))
        elif noted != slot.published:
            fresh.append(noted)
    return fresh


def _record(
    centre: Centre, lease: Lease, now: float, seconds: float, solver_seconds: float | None, error: str = ""
) -> None:
    with centre.database.writing() as connection:
        if solver_seconds is None:
            last = find_last_cycle(connection)
            solver_seconds = last.solver_seconds if last else 0.0
        record_cycle(connection, lease, CycleRecord(now, seconds, solver_seconds, error))


def _log_publication(revision: int, plan: WindowPlan) -> None:
    log.info(
        "published",
        revision=revision,
        window=str(plan.window),
        sectors=len(plan.configuration.sectors),
        peak_load=round(plan.score.peak_load, 3),
        coverage=plan.coverage,
        change=plan.change,
        reason=plan.configuration.reason,
    )
