"""The LP's constraints that keep each path's total share at 1 or less."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest

_MOST_PATHS = 8  # a node with more leaves under it gets a load


class PathConstraints:
    """Constraints are made as nodes come into use. A node goes by its row in the forest.

    Near the roots:  load[v] = load[v's parent] + use[v] <= 1, for fewer entries.
    Lower down:      the use of a path's nodes + the nearest load above <= 1, for fewer pivots.
    """

    def __init__(self, lp: Any, forest: Forest, top: Any) -> None:
        """The variable ``top`` is the load above the roots."""
        self._lp, self._parents = lp, forest.parents
        self._has_load = [*(forest.below(forest.is_leaf) > _MOST_PATHS).tolist(), True]
        children = np.full(len(forest) + 1, NO_NODE)
        children[forest.parent] = np.arange(len(forest))
        self._a_child = children.tolist()
        self._loads = {NO_NODE: top}
        self._constraints: dict[int, list[Any]] = defaultdict(list)
        self._uses: dict[int, list[Any]] = defaultdict(list)

    def occupy(self, node: int, variable: Any) -> None:
        """Count a variable as use of a node."""
        if node not in self._constraints:
            (self._load if self._has_load[node] else self._add_path)(node)
        for constraint in self._constraints[node]:
            constraint.SetCoefficient(variable, 1)
        self._uses[node].append(variable)

    def _add_path(self, node: int) -> None:
        constraint = self._lp.Constraint(-np.inf, 1)
        while self._a_child[node] != NO_NODE:
            node = self._a_child[node]
        while not self._has_load[node]:
            self._constraints[node].append(constraint)
            for variable in self._uses[node]:
                constraint.SetCoefficient(variable, 1)
            node = self._parents[node]
        constraint.SetCoefficient(self._load(node), 1)

    def _load(self, node: int) -> Any:
        missing = [node]
        while missing[-1] not in self._loads:
            missing.append(self._parents[missing[-1]])
        for lower in reversed(missing[:-1]):
            constraint, self._loads[lower] = self._lp.Constraint(0, 0), self._lp.NumVar(0, 1, "")
            constraint.SetCoefficient(self._loads[lower], -1)
            constraint.SetCoefficient(self._loads[self._parents[lower]], 1)
            self._constraints[lower].append(constraint)
        return self._loads[node]
