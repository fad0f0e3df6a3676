"""Every variant as the one problem that the models know: maximise, and place every task."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import DenseWeights, SparseWeights, Weights


def standard_form(instance: Instance, minimize: bool, optional_tasks: bool) -> Instance:
    """Negate the weights to minimise. For optional tasks, add a lone node of weight 0 per task.

    A task on one of the added nodes, which come last, is left out.
    """
    instance = instance.to_maximise(minimize)
    if optional_tasks:
        spare = np.full(len(instance.tasks), NO_NODE)
        tree = Tree(np.concatenate([instance.tree.parent, spare]))
        instance = replace(instance, tree=tree, weights=_with_spare_nodes(instance.weights))
    return instance


def _with_spare_nodes(weights: Weights) -> Weights:
    n, m = weights.shape
    if isinstance(weights, SparseWeights) and weights.default <= 0:
        own = np.arange(m)
        return SparseWeights(
            (n + m, m),
            np.concatenate([weights.nodes, n + own]),
            np.concatenate([weights.tasks, own]),
            np.concatenate([weights.units, np.zeros(m)]),
            weights.default,
        )
    if m > n:
        nodes, tasks, units = weights.above(np.zeros(m))
        return _with_spare_nodes(SparseWeights.from_pairs((n, m), nodes, tasks, units, FORBIDDEN))
    matrix = weights.matrix()
    spare = np.full((m, m), FORBIDDEN, dtype=matrix.dtype)
    np.fill_diagonal(spare, 0)
    return DenseWeights(np.vstack([matrix, spare]))
