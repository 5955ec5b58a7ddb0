"""Whether a strict problem has an answer, and if not, which constraints no partition keeps together."""

from dataclasses import dataclass

from ortools.sat.python import cp_model as sat

from sectord.graph.block_graph import Partition
from sectord.solver.cp_sat import Stop, never, repeatable, solve
from sectord.solver.exact.cp_model import Model
from sectord.solver.exact.cp_search import crowded_moments
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.proof import WholeProblem
from sectord.solver.exact.violations import Constraint
from sectord.solver.formula import Literal, Terms

_SHRINKING_SHARE = 0.1
"""Of the effort for explaining a clash, what each attempt to leave something out of it may take."""


@dataclass(frozen=True)
class Requirement:
    constraint: Constraint
    concerns: tuple[str, ...] = ()
    """The flights, or a conflict with its vertex."""


class Decision:
    """With neither a `partition` nor `impossible`, time ran out."""

    def __init__(
        self, problem: PartitionProblem, start: Partition, effort: float, stop: Stop = never
    ) -> None:
        self.partition: Partition | None = None
        """One that keeps every constraint."""
        self.impossible = False
        self._whole = WholeProblem(problem, start, by_gain=False)
        self._problem, self._effort, self._stop = problem, effort, stop
        self._watched: set[int] = set()
        while effort > 0 and self.partition is None:
            model = self._model()
            for _, terms in _requirements(model):
                model.formula.bound(terms, most=0)
            response = solve(model.formula.model, effort, repeatable(0), stop)
            self.impossible = response.status == sat.INFEASIBLE
            if not response.solution:
                return
            found = model.assignment.read(list(response.solution))
            crowded = crowded_moments(problem, found, range(problem.sectors))
            self.partition = None if crowded else found
            self._watched |= crowded
            effort -= response.deterministic_time

    def core(self) -> list[Requirement]:
        """Where it is impossible: requirements that rule out every partition, as few as time allows."""
        model = self._model()
        guarded: dict[Literal, Requirement] = {}
        for requirement, terms in _requirements(model):
            guard = model.formula.boolean(False)
            model.formula.bound(terms, most=0, given=guard)
            guarded[guard] = requirement

        # Whole constraints are left out first, then single flights and conflicts.
        core, left = list(guarded), self._effort
        kinds = [{guard for guard in core if guarded[guard].constraint == kind} for kind in Constraint]
        for spared in [*kinds, *({guard} for guard in core)]:
            if left > 0 and not spared.isdisjoint(core) and not self._stop():
                rest = [guard for guard in core if guard not in spared]
                model.formula.assume(rest)
                response = solve(
                    model.formula.model, self._effort * _SHRINKING_SHARE, repeatable(0), self._stop
                )
                left -= response.deterministic_time
                if response.status == sat.INFEASIBLE:
                    core = sorted(response.sufficient_assumptions_for_infeasibility) or rest
        return [guarded[guard] for guard in core]

    def _model(self) -> Model:
        model = Model(self._problem, self._whole.start, self._whole.region, self._watched)
        self._whole.complete(model)
        return model


def _requirements(model: Model) -> list[tuple[Requirement, Terms]]:
    """Each with a sum that is zero where it is kept."""
    graph = model.problem.graph
    found = [
        (Requirement(Constraint.LOAD), model.overload(allowed=True)),
        (Requirement(Constraint.BALANCE), model.imbalance(allowed=True)),
    ]
    for kind, times, concerns, _, violations in model.breaches:
        labels = graph.groups.labels if kind == Constraint.DISTANCE else graph.paths.flight_ids
        if violations:
            found.append((Requirement(kind, tuple(labels[each] for each in concerns)), [(1, times)]))
    return found
