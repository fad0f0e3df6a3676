"""What every reduction returns: an instance, a target weight and a map back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from textwrap import shorten
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.display import Displayed
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.model.result import Result
from mwtm_reduce.model.units import Number


class Reduction(Displayed):
    """What a reduction returns: an instance, a number, and a map back.

    Args:
        instance: Of the target problem. For MWTM, one that reaches ``target`` exactly when all of
            the formula's clauses can hold.
        target: That weight, or the k or total of another problem. None where there is none.
        decode: Takes a solution of the target problem, and returns one of the source. From MWTM
            to a formula, it takes ``{task: node}`` and returns the literals that are true.

    Attributes:
        instance, target: As above.

    Example:
        >>> instance = Instance.from_table([-1], [[1]])
        >>> Reduction(instance, 1, lambda solution: [1]).target
        1
    """

    def __init__(
        self, instance: Any, target: Any = None, decode: Callable[[Any], Any] | None = None
    ) -> None:
        self.instance: Instance = instance
        self.target: Number = target
        self._decode = decode

    def __repr__(self) -> str:
        instance = shorten(str(self.instance).strip("<>"), 80, placeholder=" ...")
        return (
            f"<Reduction to {instance}{'' if self.target is None else f', target {self.target}'}>"
        )

    @property
    def can_extract(self) -> bool:
        return self._decode is not None

    def decoded(self, solution: Any) -> Any:
        """For any two problems. A subclass for MWTM has ``model_for`` in place of a decoder."""
        return self._decode(solution) if self._decode else self.extract(solution)

    def extract(self, solution: Result | Mapping[str, str]) -> tuple[int, ...]:
        """Map a solution back to the formula.

        Args:
            solution: A ``Result``, or ``{task: node}``.

        Returns:
            The truth assignment that it stands for, as DIMACS literals.

        Raises:
            ValueError: There is no solution or no decoder, or the solution breaks a rule.

        Example:
            >>> from mwtm_reduce import Formula, reduce_e3sat, solve
            >>> reduction = reduce_e3sat(Formula([[1, 2], [-1]]))
            >>> reduction.extract(solve(reduction.instance, target=reduction.target))
            (-1, 2)
        """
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
