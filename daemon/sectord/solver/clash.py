"""Why a strict problem has no answer: constraints that no partition keeps together."""

from collections.abc import Collection
from dataclasses import dataclass

from ortools.sat.python import cp_model_helper as sat

from sectord.graph.block_graph import Partition
from sectord.solver.cp_model import Model
from sectord.solver.cp_search import Stop, never, repeatable, solve
from sectord.solver.exact import WholeProblem
from sectord.solver.formula import Literal, Terms
from sectord.solver.problem import Problem
from sectord.solver.violations import Constraint

_SHRINKING_SHARE = 0.2
"""Of the effort for the proof, what each attempt to leave something out of the clash may take."""


@dataclass(frozen=True)
class Requirement:
    constraint: Constraint
    concerns: tuple[str, ...] = ()
    """The flights, or the conflicts with their vertices."""


def find_clash(
    problem: Problem, start: Partition, effort: float, watched: Collection[int] = (), stop: Stop = never
) -> list[Requirement] | None:
    """Requirements that provably rule out every partition, as few as time allows; `None` without a proof."""
    whole = WholeProblem(problem, start, by_gain=False)
    model = Model(problem, whole.start, whole.region, watched)
    whole.complete(model)
    guarded: dict[Literal, Requirement] = {}
    for requirement, terms in _requirements(model):
        guard = model.formula.boolean(False)
        model.formula.bound(terms, most=0, given=guard)
        guarded[guard] = requirement

    def core_of(guards: list[Literal], effort: float) -> tuple[list[Literal] | None, float]:
        model.formula.assume(guards)
        response = solve(model.formula, effort, repeatable(0), stop)
        proved = response.status == sat.CpSolverStatus.INFEASIBLE
        core = sorted(response.sufficient_assumptions_for_infeasibility) or guards
        return core if proved else None, response.deterministic_time

    core, _ = core_of(list(guarded), effort)
    if core is None:
        return None
    # Whole constraints are left out first, then single flights and conflicts.
    kinds = [{guard for guard in core if guarded[guard].constraint == kind} for kind in Constraint]
    left = effort
    for spared in [*kinds, *({guard} for guard in core)]:
        if left > 0 and not stop() and not spared.isdisjoint(core):
            smaller, spent = core_of([g for g in core if g not in spared], effort * _SHRINKING_SHARE)
            core, left = core if smaller is None else smaller, left - spent
    return [guarded[guard] for guard in core]


def _requirements(model: Model) -> list[tuple[Requirement, Terms]]:
    """Each with a sum that is zero where it is kept."""
    graph = model.problem.graph
    found = [
        (Requirement(Constraint.LOAD), model.overload(allowed=True)),
        (Requirement(Constraint.BALANCE), model.imbalance(allowed=True)),
    ]
    for breach in model.breaches:
        labels = (
            graph.clearances.labels if breach.constraint == Constraint.DISTANCE else graph.paths.flight_ids
        )
        if breach.violations:
            concerns = tuple(labels[each] for each in breach.concerns)
            found.append((Requirement(breach.constraint, concerns), [(1, breach.count)]))
    return found
