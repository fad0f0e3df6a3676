"""best(a) from RC2, for a gadget whose fresh variables are too many and too closely joined."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, product

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.gadget_best import Best, Rule
from mwtm_reduce.errors import SolverError
from mwtm_reduce.solvers.sat import rc2
from mwtm_reduce.solvers.sat.clauses import HARD, WeightedClauses

_Clause = tuple[int, list[int]]
"""A weight, and literals."""


def best_table(values: int, primary: int, fresh: int, rules: Sequence[Rule]) -> list[Best]:
    """As the checker's, but a witness is said to be unique only if it keeps every constraint."""
    whole = sum(rule.weight for rule in rules)
    limits.require_within(whole, limits.SOFT_WEIGHT, "units of weight for a MaxSAT solver")
    encoding = _Encoding(values, primary + fresh, rules)
    table = []
    for assignment in product(range(values), repeat=primary):
        fixed = [(HARD, [encoding.literal(*pair)]) for pair in enumerate(assignment)]
        found = encoding.solve(encoding.clauses + fixed)
        if found is None:
            raise SolverError("found no assignment, though every one is allowed")
        row, cost = found
        weight = sum(
            rule.weight for rule in rules if rule.holds[tuple(row[v] for v in rule.variables)]
        )
        if row[:primary] != assignment or weight != whole - cost:
            raise SolverError("gave an assignment that does not have the weight it claimed")
        is_unique = False
        if weight == whole:
            all_hold = [(HARD, literals) for _, literals in encoding.clauses]
            another = (HARD, encoding.excluding(enumerate(row)))
            is_unique = encoding.solve([*all_hold, *fixed, another]) is None
        table.append(Best(weight, row[primary:], is_unique))
    return table


class _Encoding:
    """A Boolean variable stays one. Any other becomes one for each of its values."""

    def __init__(self, values: int, variables: int, rules: Sequence[Rule]) -> None:
        self.values, self.variables = values, variables
        self.top = variables if values == 2 else variables * values
        self.clauses: list[_Clause] = []
        if values > 2:
            for variable in range(variables):
                literals = [self.literal(variable, value) for value in range(values)]
                self.clauses.append((HARD, literals))
                self.clauses += [(HARD, [-x, -y]) for x, y in combinations(literals, 2)]
        for rule in rules:
            rows = np.argwhere(~rule.holds).tolist()
            clauses = [self.excluding(zip(rule.variables, row, strict=True)) for row in rows]
            if len(clauses) == 1:
                self.clauses.append((rule.weight, clauses[0]))
            else:
                self.top += 1  # a selector, which is true only if the constraint holds
                self.clauses.append((rule.weight, [self.top]))
                self.clauses += [(HARD, [-self.top, *clause]) for clause in clauses]

    def literal(self, variable: int, value: int) -> int:
        if self.values == 2:
            return variable + 1 if value else -(variable + 1)
        return variable * self.values + value + 1

    def excluding(self, assignment: Iterable[tuple[int, int]]) -> list[int]:
        return [-self.literal(variable, value) for variable, value in assignment]

    def solve(self, clauses: list[_Clause]) -> tuple[tuple[int, ...], int] | None:
        """The best values and their cost, or None if the hard clauses cannot hold."""
        weighted = WeightedClauses(
            self.top,
            np.array([literal for _, clause in clauses for literal in clause], dtype=np.int64),
            np.array([len(clause) for _, clause in clauses], dtype=np.int64),
            np.array([weight for weight, _ in clauses], dtype=np.int64),
        )
        found = rc2.optimise(weighted, None, lambda _: None)
        if found.values is None or found.cost is None:
            return None
        if self.values == 2:
            row = found.values[: self.variables].astype(int)
        else:
            row = found.values[: self.variables * self.values].reshape(-1, self.values).argmax(1)
        return tuple(row.tolist()), found.cost
