"""The paper's integer program, and a compact one with the same optimum and LP value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.model.formulations.pairs import Pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN

_Terms = tuple[Ints, Ints, Ints | int]


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise ``gain @ x`` over x in [0, 1], where each row's sum equals or is at most its limit.

    The columns are the pairs, then the loads of ``loaded`` nodes, then the ``floating`` tasks.
    The first rows are the tasks, and the first ``equalities`` rows are equalities.
    """

    pairs: Pairs
    loaded: Ints
    floating: Ints
    gain: Floats
    rows: Ints
    columns: Ints
    values: Ints
    limit: Ints
    equalities: int

    def by_row(self) -> Iterator[tuple[list[int], list[int]]]:
        """Each row's columns and their coefficients."""
        return _grouped(self.rows, len(self.limit), self.columns, self.values)

    def by_column(self) -> Iterator[tuple[list[int], list[int]]]:
        """Each column's rows and their coefficients."""
        return _grouped(self.columns, len(self.gain), self.rows, self.values)


def _grouped(
    keys: Ints, count: int, others: Ints, values: Ints
) -> Iterator[tuple[list[int], list[int]]]:
    order = np.argsort(keys, kind="stable")
    ends = np.searchsorted(keys[order], np.arange(count + 1)).tolist()
    indices, coefficients = others[order].tolist(), values[order].tolist()
    for key in range(count):
        yield indices[ends[key] : ends[key + 1]], coefficients[ends[key] : ends[key + 1]]


def _stack(terms: list[_Terms]) -> tuple[Ints, Ints, Ints]:
    return (
        np.concatenate([rows for rows, _, _ in terms]),
        np.concatenate([columns for _, columns, _ in terms]),
        np.concatenate([np.broadcast_to(values, len(rows)) for rows, _, values in terms]),
    )


def compact_program(tree: Tree, pairs: Pairs, leaves: Bools | None = None) -> Program:
    """A node's load is the load above it plus its own use, and is at most 1.

    Only nodes with a listed pair get a load. Floating tasks, which have a fallback, share one
    more row: they must fit in what the loads leave free of ``leaves``.
    """
    m, k = len(pairs.fallback), len(pairs)
    loaded, load_of_pair = np.unique(pairs.nodes, return_inverse=True)
    floating = np.flatnonzero(pairs.fallback != FORBIDDEN)
    load = np.arange(len(loaded))
    carrier = load_carriers(tree, loaded)
    parents = tree.parent[loaded]
    above = np.where(parents == NO_NODE, NO_NODE, carrier[parents])
    has_above = above != NO_NODE
    floats = k + len(loaded) + np.arange(len(floating))
    terms: list[_Terms] = [
        (pairs.tasks, np.arange(k), 1),
        (floating, floats, 1),
        (m + load_of_pair, np.arange(k), 1),
        (m + load[has_above], k + above[has_above], 1),
        (m + load, k + load, -1),
    ]
    limit = [np.ones(m, dtype=np.int64), np.zeros(len(loaded), dtype=np.int64)]
    if len(floating):
        carriers = carrier[tree.is_leaf if leaves is None else leaves]
        blocking, blocked = np.unique(carriers[carriers != NO_NODE], return_counts=True)
        room = m + len(loaded)
        terms.append((np.full(len(floats), room), floats, 1))
        terms.append((np.full(len(blocking), room), k + blocking, blocked))
        limit.append(np.array([len(carriers)]))
    gain = np.concatenate([pairs.units, np.zeros(len(loaded)), pairs.fallback[floating]])
    return Program(
        pairs, loaded, floating, gain, *_stack(terms), np.concatenate(limit), m + len(loaded)
    )


def load_carriers(tree: Tree, loaded: Ints) -> Ints:
    """For every node, the position in ``loaded`` of itself or its nearest ancestor there, or -1."""
    position = np.full(len(tree) + 1, NO_NODE)
    position[loaded] = np.arange(len(loaded))
    return np.where(position[:-1] != NO_NODE, position[:-1], position[tree.nearest_above(loaded)])


def paper_program(instance: Instance) -> Program:
    """A row per task (= 1), per node (<= 1) and per path from the root to a leaf (<= 1)."""
    tree, matrix = instance.tree, instance.weights.matrix()
    (n, m), leaves = matrix.shape, np.flatnonzero(tree.is_leaf)
    size = int((tree.depth[leaves] + 1).sum()) * m
    limits.require_within(size, limits.TEXT_WEIGHTS, "terms for the paper's ILP")
    pairs = Pairs.without_fallback(matrix, matrix != FORBIDDEN)
    columns = np.arange(len(pairs))
    first = np.searchsorted(pairs.nodes, np.arange(n + 1))
    terms: list[_Terms] = [(pairs.tasks, columns, 1), (m + pairs.nodes, columns, 1)]
    for row, leaf in enumerate(leaves.tolist(), start=m + n):
        on_path = np.concatenate([columns[first[i] : first[i + 1]] for i in tree.path(leaf)])
        terms.append((np.full(len(on_path), row), on_path, 1))
    none = np.zeros(0, dtype=np.int64)
    limit = np.ones(m + n + len(leaves), dtype=np.int64)
    return Program(pairs, none, none, pairs.units, *_stack(terms), limit, m)
