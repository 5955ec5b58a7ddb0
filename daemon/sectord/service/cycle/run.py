"""The daemon's cycle: see what has changed, solve, check, publish. It gets the time as an argument."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from sqlalchemy import Connection

from sectord.airspace.faults import find_faults
from sectord.errors import SectordError
from sectord.orders.instructions import Instruction, binding, order_for
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle.adoption import adopt_airspace
from sectord.service.cycle.changes import note_change
from sectord.service.cycle.horizon import freeze_until
from sectord.service.cycle.problem import OVERTAKEN, CycleProblem, GivenUpError, Solve, Solved, SolverError
from sectord.service.cycle.rescoring import rescored, standing_part
from sectord.service.cycle.survey import survey
from sectord.service.cycle.urgency import urgent_part
from sectord.service.logs import log
from sectord.store.database import in_public
from sectord.store.inputs import hold_inputs, mark_planned
from sectord.store.lease import CycleRecord, Lease, find_last_cycle, record_cycle
from sectord.store.orders import find_instructions
from sectord.store.plans import WindowPlan
from sectord.store.revisions import Grounds, publish
from sectord.store.shapes import record_shapes
from sectord.windows import DAY, Window


def run_cycle(centre: Centre, now: float, solve: Solve, clock: Clock | None = None) -> int:
    """Bring the plan up to date, unless another daemon holds the lease. Returns how many windows were drawn.

    `clock` tells how late it is once the solver has answered; without it, solving takes no time, and the
    standing plan is not scored first. Whatever is raised, the plan that was published stands.
    """
    lease = centre.take_lease()
    if lease is None:
        return 0
    cycle = _Cycle(centre, lease, now, solve, clock or (lambda: now))
    try:
        cycle.run(score_first=clock is not None)
        centre.observer.cycle_finished(cycle.record())
    except GivenUpError:
        raise
    except Exception as error:
        centre.observer.cycle_failed()
        with suppress(SectordError):
            cycle.record(in_public(error) if isinstance(error, SectordError) else "a bug: see the log")
        raise
    return cycle.drawn


@dataclass
class _Cycle:
    centre: Centre
    lease: Lease
    now: float
    solve: Solve
    clock: Clock
    began: float = field(default_factory=time.perf_counter)
    solver_seconds: float = 0.0
    drawn: int = 0
    planned_changes: int = 0
    """The changes of forecasts and orders up to this count have reached the plan."""

    def run(self, score_first: bool) -> None:
        adopt_airspace(self.centre, self.lease, self.now)
        with self.centre.database.writing() as connection:
            self._record_shapes(connection, self.now)
        found = survey(self.centre, self.now)
        if score_first and found.problem and (standing := standing_part(found.problem)):
            self._publish(found.grounds, rescored(found.problem, self._solve(standing)), ())
            found = survey(self.centre, self.clock())
        if found.problem and (urgent := urgent_part(found.problem)):
            self._publish(found.grounds, self._solve(urgent), ())
            found = survey(self.centre, self.clock())
        if self._publish(found.grounds, self._solve(found.problem) if found.problem else [], found.outdated):
            self.planned_changes = found.grounds.last_change

    def record(self, error: str = "") -> float:
        """Note how it went, for every daemon to read. Returns how long it took."""
        seconds = time.perf_counter() - self.began
        with self.centre.database.writing() as connection:
            last = find_last_cycle(connection)
            solver_seconds = self.solver_seconds or (last.solver_seconds if last else 0.0)
            record_cycle(connection, self.lease, CycleRecord(self.now, seconds, solver_seconds, error))
            mark_planned(connection, self.planned_changes)
        return seconds

    def _record_shapes(self, connection: Connection, now: float) -> None:
        frozen = freeze_until(now, self.centre.settings)
        record_shapes(connection, self.lease, self.centre.setup.airspace, now, frozen)

    def _solve(self, problem: CycleProblem) -> Solved:
        began = time.perf_counter()
        planned = self.solve(problem)
        seconds = time.perf_counter() - began
        self.solver_seconds += seconds
        self.centre.observer.solver_finished(seconds)
        _check(problem, planned)
        return list(zip(problem.slots, planned, strict=True))

    def _publish(self, grounds: Grounds, solved: Solved, withdrawn: Sequence[Window]) -> bool:
        """Returns whether all of it was still good to publish."""
        if not solved and not withdrawn:
            return True
        with self.centre.database.writing() as connection:
            # Lock the inputs, so that a new order is either seen here or stored only after this publication.
            hold_inputs(connection)
            now, standing = self.clock(), find_instructions(connection, self.now - DAY).values()
            ordered = _still_ordered(solved, binding(standing, self.centre.airspace))
            timely = _still_open(ordered, now, freeze_until(now, self.centre.settings))
            if len(timely) < len(ordered) and self.centre.airspace.rules.memory:
                # A window froze before its change was published. The rest relied on that, so plan it again.
                timely = [
                    (s, replace(plan, inputs=str(s.inputs._replace(stage=OVERTAKEN)))) for s, plan in timely
                ]
            fresh = [plan for slot, plan in timely if plan != slot.published]
            if fresh or withdrawn:
                revision = publish(connection, self.lease, now, grounds, fresh, withdrawn)
                self._record_shapes(connection, now)
        for plan in fresh:
            if plan.drawn:
                self.drawn += 1
                _log_publication(revision, plan)
        return len(timely) == len(solved)


def _check(problem: CycleProblem, planned: Sequence[WindowPlan]) -> None:
    """The last line of defence, outside the solver's process."""
    if [plan.window for plan in planned] != [slot.window for slot in problem.slots]:
        raise SolverError("the solver did not answer for the windows that it was asked about")
    sound = None
    for slot, plan in zip(problem.slots, planned, strict=True):
        sectors = plan.configuration.sectors
        if slot.fixed is not None and sectors != slot.fixed:
            raise SolverError(f"the solver changed the window {slot.window}, which is frozen or locked")
        known = sectors in (sound, slot.published and slot.published.configuration.sectors)
        if not known and (faults := find_faults(sectors, problem.airspace)):
            raise SolverError(f"the solver's configuration for {slot.window} has a fault: {faults[0]}")
        sound = sectors


def _still_ordered(solved: Solved, standing: Sequence[Instruction]) -> Solved:
    """All but the windows whose order changed while the solver worked. The next cycle follows at once."""
    kept = []
    for slot, plan in solved:
        if order_for(slot.window, standing) == slot.order:
            kept.append((slot, plan))
        elif slot.published is None:
            break  # Publishing the later windows without this one would leave a gap.
        elif slot.is_over or (kept and kept[-1][0].is_over):
            return []  # The two parts of a window that a lock cuts must be published together.
    return kept


def _still_open(solved: Solved, now: float, frozen: float) -> Solved:
    """All but the changes to windows that froze while the solver worked. The next cycle scores those."""
    kept = []
    for slot, plan in solved:
        noted = note_change(slot, plan, now)
        if noted.drawn and slot.published and slot.locked is None and slot.window.start < frozen:
            log.warning("change_too_late", window=str(slot.window))
        else:
            kept.append((slot, noted))
    return kept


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
