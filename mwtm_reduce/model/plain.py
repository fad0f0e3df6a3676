"""An instance as the plain data that the checker is given. Nothing here is derived."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.checker import solutions
from mwtm_reduce.checker.claims import Claims
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.judge import claimed_placement
from mwtm_reduce.checker.weights import Matrix, PairList
from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import DenseWeights


def plain_instance(
    instance: Instance, minimize: bool = False, optional_tasks: bool = False
) -> PlainInstance:
    stored = instance.weights
    written = instance.doubles.written if instance.doubles else {}

    def exact(doubles: Floats) -> Any:
        """The doubles themselves, unless some stand for a longer number than they print as."""
        if not written:
            return doubles
        codes = doubles.ravel().tolist()
        numbers = {x: Fraction(written.get(x, repr(x))) for x in set(codes) - {FORBIDDEN}}
        values = [numbers.get(x, FORBIDDEN) for x in codes]
        return np.array(values, dtype=object).reshape(doubles.shape)

    weights: Matrix | PairList
    if isinstance(stored, DenseWeights):
        weights = Matrix(exact(stored.units))
    else:
        default = exact(np.array([stored.default], dtype=np.float64))
        weights = PairList(stored.shape, stored.nodes, stored.tasks, exact(stored.units), default)
    return PlainInstance(
        instance.tree.parent,
        weights,
        instance.nodes,
        instance.tasks,
        shift=0 if instance.doubles else instance.decimals,
        minimize=minimize,
        optional_tasks=optional_tasks,
    )


def placement_of(instance: Instance, assignment: Mapping[str, str]) -> Ints:
    """Each task's node, from names. A task that is not mentioned gets -1."""
    claims = Claims([(task, node, None) for task, node in assignment.items()])
    return claimed_placement(instance.nodes, instance.tasks, claims)


def checked_weight(instance: Instance, placement: Ints, optional_tasks: bool = False) -> int:
    """A solution's weight in the instance's units. One that breaks a rule raises ``FaultError``."""
    plain = plain_instance(instance, optional_tasks=optional_tasks)
    return int(plain.number(solutions.solution_weight(plain, placement)) * 10**instance.decimals)
