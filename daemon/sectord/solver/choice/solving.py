"""Solving the model rank by rank."""

import math
from dataclasses import replace

from ortools.sat.python import cp_model as sat

from sectord.arrays import Bools
from sectord.solver.choice.model import ChoiceModel
from sectord.solver.choice.problem import Choice, Chosen
from sectord.solver.cp_sat import Stop, repeatable, solve

_MOST_WEIGHT = 10**9
"""Beyond this, the floats of the relaxation lose sight of the lowest rank."""


def improve(choice: Choice, start: Bools, effort: float, stop: Stop) -> Chosen:
    """The best that CP-SAT finds with so much effort for each rank, or else the start."""
    model, chosen = ChoiceModel(choice), Chosen(start, proved=True)
    for number, (price, unit) in enumerate(_objectives(model)):
        model.model.minimize(price)
        model.hint(chosen.scheme)
        response = solve(model.model, effort, _parameters(), stop)
        if not (values := list(response.solution)):
            return chosen._replace(proved=False)
        bound = chosen.bound if number else math.floor(response.best_objective_bound / unit + 1e-9)
        is_proved = chosen.proved and response.status == sat.OPTIMAL
        chosen = Chosen(
            model.scheme_of(values), is_proved, bound, chosen.effort + response.deterministic_time
        )
        model.model.add(price <= round(response.objective_value))
    return chosen


def any_scheme(choice: Choice) -> Bools | None:
    """None if no scheme keeps the rules. It looks for few sectors, so as to keep to a budget soon."""
    model, parameters = ChoiceModel(replace(choice, countings=())), _parameters()
    parameters.stop_after_first_solution = parameters.cp_model_presolve = True
    parameters.linearization_level = 2 * (choice.budget_seconds is not None)
    model.model.minimize(model.staffing())
    # A solution is a view, which does not keep its response alive.
    response = solve(model.model, math.inf, parameters)
    return model.scheme_of(list(response.solution)) if response.solution else None


def _objectives(model: ChoiceModel) -> list[tuple[sat.LinearExpr, int]]:
    """As many ranks as fit become one number, which is quicker. Each has the unit of its first rank."""
    first, *others = model.choice.ranks
    objectives = [(model.price(first), 1)]
    for rank in others:
        (above, unit), (least, most) = objectives[-1], model.choice.range_of(rank)
        if unit * (values := most - least + 1) > _MOST_WEIGHT or rank.has_memory:
            objectives.append((model.price(rank), 1))
        else:
            objectives[-1] = values * above + model.price(rank) - least, unit * values
    return objectives


def _parameters() -> sat.SatParameters:
    """The relaxation is tight. So it is solved to the end, and leads the search."""
    parameters = repeatable(0)
    parameters.cp_model_presolve = parameters.add_lp_constraints_lazily = False
    parameters.linearization_level, parameters.root_lp_iterations = 2, 10**6
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.search_branching = sat.LP_SEARCH
    return parameters
