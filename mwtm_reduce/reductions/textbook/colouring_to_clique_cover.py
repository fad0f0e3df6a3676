"""The vertices of one colour are a clique of the complement.

Karp, Reducibility among combinatorial problems (1972).
"""

from typing import Any

from mwtm_reduce.problems.kinds.graphs import Graph
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import complement, same_number


def reduce(graph: Graph, k: int | None = None) -> Reduction:
    def decode(group: dict[Any, Any]) -> dict[Any, int]:
        number = {name: at for at, name in enumerate(dict.fromkeys(group.values()))}
        return {v: number[name] for v, name in group.items()}

    return Reduction(complement(graph), same_number(k), decode)
