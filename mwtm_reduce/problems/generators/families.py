"""Weight families. Each takes a tree, and returns a function that makes a block of rows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.tree import Tree

Rows = Callable[[slice], Floats | Ints]
_SKILLS = 8


def _subtree_sums(tree: Tree, at_leaves: Floats) -> Floats:
    sums = at_leaves * tree.is_leaf[:, None]
    for node in tree.top_down[:0:-1].tolist():
        sums[tree.parent[node]] += sums[node]
    return sums


def team_sizes(tree: Tree) -> Floats:
    return _subtree_sums(tree, np.ones((len(tree), 1)))


def _shape(rows: slice, tasks: int) -> tuple[int, int]:
    return rows.stop - rows.start, tasks


def _random(tree: Tree, tasks: int, rng: Generator) -> Rows:
    return lambda rows: rng.integers(1, max(1, len(tree) // 2) + 1, _shape(rows, tasks))


def _banded(tree: Tree, tasks: int, rng: Generator, rising: bool) -> Rows:
    bands = max(1, int(tree.depth.max()))
    band = (tree.depth - 1 if rising else bands - tree.depth)[:, None]
    width = (max(1, len(tree) // 2) - 1) / bands
    return lambda rows: 1 + width * (band[rows] + rng.random(_shape(rows, tasks)))


def _team(tree: Tree, tasks: int, rng: Generator) -> Rows:
    size = team_sizes(tree)
    return lambda rows: size[rows] * rng.uniform(1, 100, _shape(rows, tasks))


def _skills(tree: Tree, tasks: int, rng: Generator) -> Rows:
    has = _subtree_sums(tree, rng.exponential(1, (len(tree), _SKILLS)))
    needs = rng.exponential(1, (_SKILLS, tasks)) * rng.lognormal(1, 1, tasks)
    return lambda rows: 100 * np.minimum(has[rows, :, None], needs).sum(axis=1)


def _rank_one(tree: Tree, tasks: int, rng: Generator) -> Rows:
    strength = team_sizes(tree) ** 0.7 * rng.uniform(0.5, 1.5, (len(tree), 1))
    stake = rng.uniform(10, 1000, tasks)
    return lambda rows: strength[rows] * stake * rng.normal(1, 0.01, _shape(rows, tasks))


def _distance(tree: Tree, tasks: int, rng: Generator) -> Rows:
    size = team_sizes(tree)
    centres = _subtree_sums(tree, rng.random((len(tree), 2))) / size
    sites = rng.random((2, tasks))
    reward = 100 * np.log2(size)
    return lambda rows: reward[rows] - 1000 * np.linalg.norm(centres[rows, :, None] - sites, axis=1)


def _ties(tree: Tree, tasks: int, rng: Generator) -> Rows:
    level = np.floor(np.log2(team_sizes(tree)))
    return lambda rows: level[rows] + rng.binomial(3, 0.15, _shape(rows, tasks))


FAMILIES: dict[str, Callable[[Tree, int, Generator], Rows]] = {
    "random": _random,
    "increasing": partial(_banded, rising=True),
    "decreasing": partial(_banded, rising=False),
    "team": _team,
    "skills": _skills,
    "rank-one": _rank_one,
    "distance": _distance,
    "ties": _ties,
}
