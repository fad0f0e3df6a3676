"""Sets and elements change places: each element covers the positions of the sets that it meets.

Folklore.
"""

from collections.abc import Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import elements_of, holders
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import at_positions, same_number


def reduce(sets: Sequence[Any], k: int | None = None) -> Reduction:
    met = holders(elements_of(sets), sets)
    dual = [frozenset(positions) for positions in met.values()]
    return Reduction((set(range(len(sets))), dual), same_number(k), at_positions(met))
