"""Sets and elements change places: each element becomes the set of the positions of its sets.

Folklore.
"""

from collections.abc import Collection, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import holders
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number


def reduce(universe: Collection[Any], sets: Sequence[Any], k: int | None = None) -> Reduction:
    dual = [frozenset(positions) for positions in holders(universe, sets).values()]
    return Reduction(dual, same_number(k), set)
