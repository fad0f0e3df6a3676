"""What every reduction returns: an instance, a target weight and a map back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from mwtm_reduce.errors import InputError
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.plain import checked_weight, placement_of
from mwtm_reduce.problem.result import Result
from mwtm_reduce.problem.units import Number

Decoder = Callable[[Mapping[str, str]], Iterable[int]]


class Reduction:
    """An instance that reaches ``target`` exactly when all of a formula's clauses can hold.

    ``decode`` takes a solution as ``{task: node}`` and returns the literals that are true.
    """

    def __init__(self, instance: Instance, target: Number, decode: Decoder | None = None) -> None:
        self.instance = instance
        self.target = target
        self._decode = decode

    @property
    def can_extract(self) -> bool:
        return self._decode is not None

    def extract(self, solution: Result | Mapping[str, str]) -> tuple[int, ...]:
        """The truth assignment that a solution stands for, as DIMACS literals."""
        if not isinstance(solution, Result):
            placement = placement_of(self.instance, solution)
        elif solution.placement is None:
            raise InputError("the result holds no solution to extract an assignment from")
        elif solution.instance is self.instance:
            placement = solution.placement
        else:
            placement = placement_of(self.instance, solution.assignment)
        checked_weight(self.instance, placement)
        return self.model_for(placement)

    def model_for(self, placement: Ints) -> tuple[int, ...]:
        if self._decode is None:
            raise InputError("this reduction has no decode function")
        nodes = [self.instance.nodes[node] for node in placement.tolist()]
        return tuple(map(int, self._decode(dict(zip(self.instance.tasks, nodes, strict=True)))))
