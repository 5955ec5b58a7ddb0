"""A thin layer over CP-SAT's model, made for building many small ones.

It folds constants, shares equal gates, and knows each variable's value in the incumbent: that is the hint.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ortools.sat.python import cp_model
from ortools.sat.python import cp_model_helper as sat

Literal = int
"""A variable's number, or `~number` for its negation."""
Terms = list[tuple[int, Literal]]
"""A sum, as pairs of a factor and a literal or an integer variable."""

TRUE: Literal = 0
FALSE: Literal = ~TRUE
HUGE = 2**60


class Formula:
    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self.proto = self.model.proto
        self.hints: list[int] = []
        self._add_variable = self.proto.variables.add
        self._add_constraint = self.proto.constraints.add
        self._gates: dict[tuple[Literal, Literal] | frozenset[Literal], Literal] = {}
        self.integer(1, 1, 1)

    def integer(self, least: int, most: int, hint: int) -> int:
        self.hints.append(hint)
        self._add_variable().domain.extend((least, most))
        return len(self.hints) - 1

    def boolean(self, hint: bool) -> Literal:
        return self.integer(0, 1, int(hint))

    def hint(self, literal: Literal) -> int:
        return self.hints[literal] if literal >= 0 else 1 - self.hints[~literal]

    def hint_of(self, terms: Terms) -> int:
        return sum(factor * self.hint(literal) for factor, literal in terms)

    def differ(self, one: Literal, other: Literal) -> Literal:
        """A literal that is true if exactly one of two is."""
        a, b = sorted((max(one, ~one), max(other, ~other)))
        if a == b:
            gate = FALSE
        elif a == TRUE:
            gate = ~b
        elif (a, b) in self._gates:
            gate = self._gates[a, b]
        else:
            gate = self._gates[a, b] = self.boolean(self.hints[a] != self.hints[b])
            for clause in ([~gate, a, b], [~gate, ~a, ~b], [gate, ~a, b], [gate, a, ~b]):
                self._add_constraint().bool_or.literals.extend(clause)
        return gate if (one < 0) == (other < 0) else ~gate

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        """A literal that is true if any of some is."""
        inputs = frozenset(literals) - {FALSE}
        if TRUE in inputs or any(~literal in inputs for literal in inputs):
            return TRUE
        if len(inputs) <= 1:
            return min(inputs, default=FALSE)
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.boolean(any(map(self.hint, inputs)))
            self.require([~gate, *inputs])
            none = self._add_constraint()
            none.enforcement_literal.append(~gate)
            none.bool_and.literals.extend([~literal for literal in inputs])
        return self._gates[inputs]

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        return ~self.any_of(~literal for literal in literals)

    def require(self, clause: Sequence[Literal]) -> None:
        """At least one of the literals is true."""
        if TRUE not in clause:
            self._add_constraint().bool_or.literals.extend([each for each in clause if each != FALSE])

    def exactly_one(self, literals: list[Literal]) -> None:
        self._add_constraint().exactly_one.literals.extend(literals)

    def bound(self, terms: Terms, least: int = -HUGE, most: int = HUGE, *, given: Literal = TRUE) -> None:
        """Keep a sum within a range, if a literal is true."""
        constraint = self._add_constraint()
        if given != TRUE:
            constraint.enforcement_literal.append(given)
        constant = _write(terms, constraint.linear)
        constraint.linear.domain.extend((least - constant, most - constant))

    def total(self, terms: Terms, least: int, most: int) -> int:
        """A variable that equals a sum."""
        variable = self.integer(least, most, self.hint_of(terms))
        self.bound([*terms, (-1, variable)], 0, 0)
        return variable

    def surplus(self, sums: Sequence[Terms], most: int, *, unit: int = 1, given: Literal = TRUE) -> int:
        """A count of units that is at least zero and each of the sums, for an objective to press down."""
        needed = max(0, *map(self.hint_of, sums)) * self.hint(given)
        variable = self.integer(0, most, -(-needed // unit))
        for terms in sums:
            self.bound([*terms, (-unit, variable)], most=0, given=given)
        return variable

    def minimize(self, terms: Terms) -> None:
        self.proto.clear_objective()
        self.proto.objective.offset = _write(terms, self.proto.objective)

    def suggest_hints(self) -> None:
        self.proto.solution_hint.vars.extend(range(len(self.hints)))
        self.proto.solution_hint.values.extend(self.hints)

    def assume(self, literals: list[Literal]) -> None:
        self.proto.assumptions.clear()
        self.proto.assumptions.extend(literals)

    def branch_on(self, literals: Iterable[Literal]) -> None:
        """Have the search make these true, one after the other."""
        strategy = self.proto.search_strategy.add()
        for literal in literals:
            choice = strategy.exprs.add()
            choice.offset = _write([(-1, literal)], choice)  # the least value is tried first


def _write(
    terms: Terms, into: sat.LinearConstraintProto | sat.CpObjectiveProto | sat.LinearExpressionProto
) -> int:
    """Write a sum with each variable once and none negated. Gives the constant that is left over."""
    factors: defaultdict[int, int] = defaultdict(int)
    for factor, literal in terms:
        if literal < 0:
            factors[TRUE] += factor
            factors[~literal] -= factor
        else:
            factors[literal] += factor
    constant = factors.pop(TRUE, 0)
    used = [variable for variable, factor in factors.items() if factor]
    into.vars.extend(used)
    into.coeffs.extend([factors[variable] for variable in used])
    return constant
