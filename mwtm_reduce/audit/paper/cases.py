"""The cases for the paper's claims: all of them up to a size, and then drawn ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from random import Random
from typing import Any

import numpy as np

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.kinds.formula_families import every_formula
from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.problems.problem import Problem


@dataclass(frozen=True)
class Domain:
    problem: Problem
    scope: Callable[[bool], str]
    """Its tiny cases in words, by whether the audit is thorough."""


class _WithEmptyClauses(Formulas):
    def is_usual(self, *data: Any) -> bool:
        return bool(data[0].variables)


def _formulas(name: str, widths: range, *sizes: list[tuple[int, int]]) -> Domain:
    """``sizes`` pair numbers of variables with the most clauses: as usual, and if thorough."""

    def scope(thorough: bool) -> str:
        bounds = ", ".join(f"n = {n} with m <= {m}" for n, m in sizes[thorough])
        return f"every {name} formula, order aside, of {bounds}"

    def tiny(thorough: bool) -> Iterator[Arguments]:
        return zip(every_formula(widths, sizes[thorough]))

    kind = _WithEmptyClauses(widths[0], widths[-1])
    return Domain(replace(built_in("sat"), instance=kind, tiny=tiny), scope)


def _most_nodes(thorough: bool) -> int:
    return 9 if thorough else 7


class _Hierarchies(Trees):
    """As the paper has them: one root, which earns nothing, and two tasks or more."""

    def is_usual(self, *data: Any) -> bool:
        return len(data[0].tasks) >= 2

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        rng = np.random.default_rng(0)
        for nodes in range(1, _most_nodes(thorough) + 1):
            # In breadth-first order the parents never decrease, and each tree has such an order.
            for parents in combinations_with_replacement(range(nodes - 1), nodes - 1):
                if all(parent <= at for at, parent in enumerate(parents)):
                    for tasks in range(2, 5):
                        weights = rng.integers(1, 10, (nodes, tasks))
                        weights[0] = 0
                        yield (Instance.from_table([-1, *parents], weights),)

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """It has up to 2n nodes, and gains a task at a time."""
        parents = [rng.randint(0, node) for node in range(rng.randint(n, 2 * n) - 1)]
        rows = [[0] * (n + 1)] + [[rng.randint(0, 20) for _ in range(n + 1)] for _ in parents]
        return [
            (Instance.from_table([-1, *parents], [row[:tasks] for row in rows]),)
            for tasks in range(2, min(n + 1, 7) + 1)
        ]


E3 = _formulas("E3", range(3, 4), [(1, 5), (2, 3), (3, 2)], [(1, 6), (2, 4), (3, 3)])
SHORT = _formulas("3-SAT", range(4), [(1, 3), (2, 2)], [(1, 4), (2, 3), (3, 2)])
WIDE = _formulas("5-SAT", range(6), [(1, 3), (2, 1)], [(1, 4), (2, 2)])
TREES = Domain(
    replace(built_in("mwtm"), instance=_Hierarchies()),
    lambda thorough: f"every tree of up to {_most_nodes(thorough)} nodes, with 2 to 4 tasks",
)
