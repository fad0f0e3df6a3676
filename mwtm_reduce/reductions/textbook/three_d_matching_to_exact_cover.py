"""Each triple is a set of three, whose elements are marked with their sides.

Garey and Johnson, Computers and Intractability (1979), section 3.1.2.
"""

from collections.abc import Collection, Sequence
from typing import Any

from mwtm_reduce.reductions.reduction import Reduction


def reduce(
    xs: Collection[Any], ys: Collection[Any], zs: Collection[Any], triples: Sequence[Any]
) -> Reduction:
    sides = {"x": xs, "y": ys, "z": zs}
    universe = {(side, element) for side, elements in sides.items() for element in elements}
    sets = [frozenset(zip(sides, triple, strict=True)) for triple in triples]
    return Reduction((universe, sets), None, set)
