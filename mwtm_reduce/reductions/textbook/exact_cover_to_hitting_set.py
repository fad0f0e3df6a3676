"""Each set is taken or left. Of an element's sets, one is taken, and of any two, one is left.

With as many elements as there are sets, a hitting set makes just one choice for each.

In Karp, Reducibility among combinatorial problems (1972), a hitting set meets each set exactly
once, and it is enough that sets and elements change places. The choices to leave a set carry that
over to hitting sets of at most k elements.
"""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import Any

from mwtm_reduce.problems.kinds.sets import holders
from mwtm_reduce.reductions.reduction import Reduction


def reduce(universe: Collection[Any], sets: Sequence[Any]) -> Reduction:
    to_hit = [frozenset([("take", at), ("leave", at)]) for at in range(len(sets))]
    for positions in holders(universe, sets).values():
        to_hit.append(frozenset(("take", at) for at in positions))
        to_hit += [frozenset([("leave", i), ("leave", j)]) for i, j in combinations(positions, 2)]
    return Reduction(to_hit, len(sets), lambda chosen: {at for how, at in chosen if how == "take"})
