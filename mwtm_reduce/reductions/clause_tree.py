"""The construction that both of the paper's reductions share.

With n variables and m clauses, and nodes and tasks numbered from 1 as in the paper:

* Node 1 is the root. Its children 2i and 2i + 1 are the variable nodes of x_i and not x_i.
* From 2n + 2 on, each literal of each clause has a literal node, under its variable node.
* Any dummy nodes come last, under the root.
* Task j, up to m, is the clausal task of clause j. It earns on that clause's literal nodes.
* Task m + i is the enforcement task of x_i. It earns on 2i and 2i + 1, and by taking one of
  them it blocks the literal nodes below: it sits on the literal that is false.

Every other pair has weight 0. In arrays, each of these numbers is one less.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Numbered
from mwtm_reduce.model.scaling import scale
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.reductions.normalise import clause_origins, dummy_count, extend_model
from mwtm_reduce.reductions.reduction import Reduction

_ROOT = 0


class ClauseTreeReduction(Reduction):
    """The tree built on ``encoded``, which is ``formula`` itself or its normal form."""

    enforcement = "paper"

    def __init__(
        self,
        formula: Formula,
        encoded: Formula,
        clause_weights: Ints,
        enforcement_weights: Ints,
        dummy_nodes: int,
    ) -> None:
        self.formula = formula
        self.encoded = encoded
        self.has_dummy_nodes = dummy_nodes > 0
        n, m = encoded.variables, len(encoded)
        under_root = [np.full(2 * n, _ROOT), np.full(dummy_nodes, _ROOT)]
        parent = np.concatenate(
            [[NO_NODE], under_root[0], _variable_node(encoded.literals), under_root[1]]
        )
        clause = encoded.clause_of_literal()
        tasks = np.concatenate([m + np.arange(2 * n) // 2, clause])
        units = np.concatenate([np.repeat(enforcement_weights, 2), clause_weights[clause]])
        total = int(enforcement_weights.sum() + clause_weights.sum())
        stored, decimals, doubles = units.astype(float), formula.decimals, None
        if total > limits.TOTAL_WEIGHT:
            distinct, which = np.unique(units, return_inverse=True)
            numbers = np.array([*map(formula.number, distinct.tolist())], dtype=object)
            scaled = scale(numbers, whole=False)
            stored, doubles = scaled.stored[which], scaled.doubles
            decimals = max(decimals, scaled.decimals)
        weights = SparseWeights(
            (len(parent), m + n), np.arange(1, len(tasks) + 1), tasks, stored, 0.0
        )
        tree = Tree(parent, Numbered("n", len(parent), first=1))
        instance = Instance(tree, Numbered("t", m + n, first=1), weights, decimals, (), doubles)
        super().__init__(instance, formula.number(total))

    @property
    def can_extract(self) -> bool:
        return True

    def model_for(self, placement: Ints) -> tuple[int, ...]:
        return model_of(self.truth_values(placement))

    def truth_values(self, placement: Ints) -> Bools:
        """A variable is true when its enforcement task sits on its negation."""
        variables = np.arange(1, self.formula.variables + 1)
        enforced = placement[len(self.encoded) + variables - 1]
        return np.equal(enforced, _variable_node(-variables))

    @property
    def origins(self) -> Ints:
        """For each encoded clause, the user's clause that it is part of, or -1 for padding."""
        is_own = self.encoded is self.formula
        return np.arange(len(self.formula)) if is_own else clause_origins(self.formula)

    @property
    def dummies(self) -> range:
        """The variables that padding added. Those of splitting come after them."""
        count = 0 if self.encoded is self.formula else dummy_count(self.formula)
        return range(self.formula.variables + 1, self.formula.variables + 1 + count)

    def tasks_of(self, clauses: Sequence[int]) -> list[int]:
        """The tasks that stand for some of the user's clauses, and for the variables in them."""
        encoded, owners = self.encoded, self.encoded.clause_of_literal()
        is_named = np.isin(self.origins, clauses)
        if np.isin(encoded.literals[is_named[owners]], self.dummies).any():
            is_named |= self.origins < 0
        variables = np.unique(np.abs(encoded.literals[is_named[owners]]))
        return [*np.flatnonzero(is_named).tolist(), *(len(encoded) + variables - 1).tolist()]

    def embed(self, model: Iterable[int]) -> dict[str, str]:
        """The solution, as ``{task: node}``, that a truth assignment stands for.

        It has the target weight if ``model`` satisfies the formula. The tasks of false clauses
        go to dummy nodes, so without those the model must satisfy it.
        """
        encoded, instance = self.encoded, self.instance
        model = tuple(model) if encoded is self.formula else extend_model(self.formula, model)
        false_literals = -np.array(encoded.full_model(model), dtype=np.int64)
        first_literal_node = 2 * encoded.variables + 1
        clausal = first_literal_node + len(encoded.literals) + np.arange(len(encoded))
        true = np.flatnonzero(encoded.true_literals(model))
        np.minimum.at(clausal, encoded.clause_of_literal()[true], first_literal_node + true)
        if (clausal >= len(instance.tree)).any():
            raise ValueError("the assignment does not satisfy the formula")
        nodes = np.concatenate([clausal, _variable_node(false_literals)]).tolist()
        return {
            task: instance.nodes[node] for task, node in zip(instance.tasks, nodes, strict=True)
        }


def _variable_node(literals: Ints) -> Ints:
    nodes: Ints = 2 * np.abs(literals) - (literals > 0)
    return nodes
