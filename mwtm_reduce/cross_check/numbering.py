"""The tree's clauses under the formula's numbers, so that a proof for them fits the formula too.

Nothing here is trusted. With wrong numbers, the checker refuses the proof.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.solvers.sat.clauses import HARD, Bounds, WeightedClauses


@dataclass(frozen=True, eq=False)
class Numbering:
    clauses: WeightedClauses
    """The tree's. Where the formula has a clause that the tree lacks, this has one of weight 0."""
    literals: Ints
    """The formula's literal for each variable of the tree's clauses."""
    scale: int
    """The formula's weights are so many times the tree's."""
    spare_values: Bools
    """For a variable that the tree lacks. It is true if the formula has it with that sign."""

    @classmethod
    def between(cls, tree: WeightedClauses, tasks: Ints, formula: Formula) -> Numbering | None:
        """None unless task j has the formula's clause j, but for the names of the variables."""
        if len(tasks) != len(tree.widths) or (np.diff(tasks, append=len(formula)) <= 0).any():
            return None
        if not np.array_equal(tree.widths, formula.widths[tasks]):
            return None
        own_literals = formula.literals[np.isin(formula.clause_of_literal(), tasks)]
        variables, signs = np.abs(tree.literals) - 1, np.sign(tree.literals)
        literals = np.zeros(tree.variables, dtype=np.int64)
        literals[variables] = signs * own_literals
        renamed = signs * literals[variables]
        is_one_to_one = len(np.unique(np.abs(literals))) == len(literals)

        own_weights = formula.weight_array()[tasks]
        scale = int(np.gcd.reduce(own_weights[own_weights != HARD])) or 1
        scaled = np.where(tree.weights == HARD, HARD, tree.weights * scale)
        are_alike = np.array_equal(renamed, own_literals) and np.array_equal(scaled, own_weights)
        if not (is_one_to_one and are_alike):
            return None

        widths, weights = np.zeros((2, len(formula)), dtype=np.int64)
        widths[tasks], weights[tasks] = tree.widths, scaled
        earning = formula.literals[formula.weight_array()[formula.clause_of_literal()] != 0]
        spare_values = np.isin(1 + np.arange(formula.variables), earning)
        clauses = WeightedClauses(formula.variables, renamed, widths, weights)
        return cls(clauses, literals, scale, spare_values)

    def for_the_tree(self, bounds: Bounds) -> Bounds:
        """What a search on ``clauses`` says of the tree's clauses as they were."""
        values = bounds.values
        if values is not None:
            values = values[np.abs(self.literals) - 1] == (self.literals > 0)
        rounded_up = -(-bounds.bound // self.scale)
        return replace(bounds, values=values, cost=None, bound=rounded_up)

    def for_the_formula(self, values: Bools | None) -> Bools | None:
        if values is None:
            return None
        is_in_tree = np.isin(1 + np.arange(len(values)), np.abs(self.literals))
        return np.where(is_in_tree, values, self.spare_values)
