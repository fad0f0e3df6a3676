"""The cases of an audit: all of them up to a size, and then ones that Hypothesis makes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import Any

import numpy as np
from hypothesis import strategies as st

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.problems.formulas import every_formula


@dataclass(frozen=True)
class Cases:
    """Each function takes whether the audit is thorough."""

    scope: Callable[[bool], str]
    every: Callable[[bool], Iterator[Any]]
    drawn: Callable[[bool], st.SearchStrategy[Any]]


def _literals(variables: int) -> list[int]:
    return [sign * variable for variable in range(1, variables + 1) for sign in (1, -1)]


def _formula_cases(kind: str, widths: range, sizes: dict[bool, list[tuple[int, int]]]) -> Cases:
    """``sizes`` holds pairs of a number of variables and the most clauses to go with it."""

    def scope(thorough: bool) -> str:
        bounds = ", ".join(f"n = {n} with m <= {m}" for n, m in sizes[thorough])
        return f"every {kind} formula, order aside, of {bounds}"

    def every(thorough: bool) -> Iterator[Formula]:
        return every_formula(widths, sizes[thorough])

    return Cases(scope, every, lambda thorough: formulas(8 if thorough else 5, widths))


@st.composite
def formulas(draw: st.DrawFn, most_variables: int, widths: range = range(3, 4)) -> Formula:
    """Random clauses are nearly always satisfiable, so half of the formulas get a core as well.

    A core has every sign pattern over up to three variables, which no assignment satisfies. With
    one pattern left out, exactly one assignment of those variables does.
    """
    n = draw(st.integers(1, most_variables))
    clause = st.lists(st.sampled_from(_literals(n)), min_size=widths[0], max_size=widths[-1])
    clauses = draw(st.lists(clause, max_size=4 * n))
    if draw(st.booleans()):
        core = draw(st.lists(st.integers(1, n), min_size=1, max_size=3, unique=True))
        for signs in list(product((1, -1), repeat=len(core)))[draw(st.integers(0, 3)) // 3 :]:
            literals = [sign * variable for sign, variable in zip(signs, core, strict=True)]
            clauses.append(literals + literals[-1:] * (widths[0] - len(literals)))
        clauses = draw(st.permutations(clauses))
    return Formula(clauses, n)


def _every_instance(thorough: bool) -> Iterator[Instance]:
    rng = np.random.default_rng(0)
    for nodes in range(1, _most_nodes(thorough) + 1):
        # In breadth-first order the parents never decrease, and each tree has such an order.
        for parents in combinations_with_replacement(range(nodes - 1), nodes - 1):
            if all(parent <= at for at, parent in enumerate(parents)):
                for tasks in range(2, 5):
                    weights = rng.integers(1, 10, (nodes, tasks))
                    weights[0] = 0
                    yield Instance.from_table([-1, *parents], weights)


def _most_nodes(thorough: bool) -> int:
    return 9 if thorough else 7


@st.composite
def _instances(draw: st.DrawFn, most_nodes: int) -> Instance:
    nodes, tasks = draw(st.integers(1, most_nodes)), draw(st.integers(2, most_nodes // 2))
    parents = [draw(st.integers(0, node)) for node in range(nodes - 1)]
    row = st.lists(st.integers(0, 20), min_size=tasks, max_size=tasks)
    return Instance.from_table([-1, *parents], [[0] * tasks, *(draw(row) for _ in parents)])


E3 = _formula_cases(
    "E3", range(3, 4), {False: [(1, 5), (2, 3), (3, 2)], True: [(1, 6), (2, 4), (3, 3)]}
)
SHORT = _formula_cases("3-SAT", range(4), {False: [(1, 3), (2, 2)], True: [(1, 4), (2, 3), (3, 2)]})
WIDE = _formula_cases("5-SAT", range(6), {False: [(1, 3), (2, 1)], True: [(1, 4), (2, 2)]})
TREES = Cases(
    lambda thorough: f"every tree of up to {_most_nodes(thorough)} nodes, with 2 to 4 tasks",
    _every_instance,
    lambda thorough: _instances(24 if thorough else 14),
)
