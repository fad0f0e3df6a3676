"""Tabu search: flip the best variable of some false clauses, unless it was flipped of late.

A hard clause counts as a penalty, which grows while the search is stuck with that clause false.
Scores are doubles, so they only guide. The cost of an assignment is kept exactly.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.runtime.compiling import compiled, helper
from mwtm_reduce.solvers.sat.clauses import HARD, WeightedClauses

# The entries of ``Walk.count``.
_FLIPS, _FALSE, _FALSE_HARD, _COST, _BEST, _RANDOM = range(6)
_NONE = -1

_SAMPLE = 30  # false clauses that are looked at for one flip; more would not repay their time
_TENURE = 3, 10  # a flip stands for the first, plus up to the second, of further flips
_NOISE = 100  # one flip in so many is random, which breaks long cycles


class Walk(NamedTuple):
    count: Any
    # By clause:
    starts: Any
    literals: Any
    weight: Any
    penalty: Any
    true_count: Any
    true_variables: Any
    """Their exclusive or, which is the variable itself if just one literal is true."""
    false_clauses: Any
    """The hard ones from the start, and the soft ones from the end."""
    position: Any
    # By literal:
    occurrence_starts: Any
    occurrences: Any
    # By variable:
    value: Any
    best: Any
    gain: Any
    free_at: Any


class Tabu:
    def __init__(self, clauses: WeightedClauses, seed: int) -> None:
        starts, codes, weights = clauses.coded()
        size, variables = len(weights), clauses.variables + 1
        owners, is_empty = np.repeat(np.arange(size), np.diff(starts)), np.diff(starts) == 0
        self._is_hopeless = bool((weights[is_empty] == HARD).any())
        soft = weights[weights > 0]
        true_count, true_variables, false_clauses, position = np.zeros((4, size), dtype=np.int64)
        self._walk = walk = Walk(
            np.array([0, 0, 0, weights[is_empty].sum(), _NONE, seed % 2**31 + 1]),
            starts,
            codes,
            weights * ~is_empty,
            np.where(weights == HARD, soft.mean() if len(soft) else 1.0, weights),
            true_count,
            true_variables,
            false_clauses,
            position,
            np.append(0, np.cumsum(np.bincount(codes, minlength=2 * variables))),
            owners[np.argsort(codes, kind="stable")],
            np.random.default_rng(seed).random(variables) < 0.5,
            np.zeros(variables, dtype=bool),
            np.zeros(variables),
            np.zeros(variables, dtype=np.int64),
        )
        self.step = float(walk.penalty.mean()) if size else 1.0

    def run(self, flips: int) -> None:
        if not self._is_hopeless:
            _walk(self._walk, flips, self.step)

    @property
    def cost(self) -> int | None:
        """That of the best assignment so far that keeps the hard clauses."""
        return None if self._walk.count[_BEST] == _NONE else int(self._walk.count[_BEST])

    def values(self) -> Bools:
        return np.array(self._walk.best[1:])


@compiled
def _walk(w: Walk, flips: int, step: float) -> None:
    if w.count[_FLIPS] == 0:
        _start(w)
    for _ in range(flips):
        w.count[_FLIPS] += 1
        is_better = w.count[_BEST] == _NONE or w.count[_COST] < w.count[_BEST]
        variable = _choose(w, step) if w.count[_FALSE] else 0
        # Copying waits until the descent ends, since a large formula descends for long.
        is_descending = variable != 0 and w.gain[variable] > 0 and w.count[_FLIPS] % 1024 != 0
        if w.count[_FALSE_HARD] == 0 and is_better and not is_descending:
            w.count[_BEST] = w.count[_COST]
            for other in range(len(w.value)):
                w.best[other] = w.value[other]
        if variable == 0:
            return
        _flip(w, variable)
        w.free_at[variable] = w.count[_FLIPS] + _TENURE[0] + _random(w, _TENURE[1])


@helper
def _start(w: Walk) -> None:
    for clause in range(len(w.weight)):
        for literal in w.literals[w.starts[clause] : w.starts[clause + 1]]:
            if w.value[literal >> 1] != literal & 1:
                w.true_count[clause] += 1
                w.true_variables[clause] ^= literal >> 1
        if w.weight[clause] and w.true_count[clause] == 0:
            _turn(w, clause, 1)
        elif w.weight[clause] and w.true_count[clause] == 1:
            w.gain[w.true_variables[clause]] -= w.penalty[clause]


@helper
def _random(w: Walk, bound: int) -> int:
    """Lehmer's generator, with Park and Miller's constants."""
    w.count[_RANDOM] = w.count[_RANDOM] * 48271 % 2147483647
    return int(w.count[_RANDOM] * bound >> 31)


@helper
def _choose(w: Walk, step: float) -> int:
    """False hard clauses come first. If no flip gains, one of them gets a higher penalty."""
    hard = w.count[_FALSE_HARD]
    size = hard if hard else w.count[_FALSE]
    first = 0 if hard else len(w.weight) - size
    drawn = w.false_clauses[first + _random(w, size)]
    start, stop = w.starts[drawn], w.starts[drawn + 1]
    best, most = w.literals[start + _random(w, stop - start)] >> 1, -np.inf
    for at in range(min(size, _SAMPLE) if _random(w, _NOISE) else 0):
        clause = w.false_clauses[first + (at if size <= _SAMPLE else _random(w, size))]
        for place in range(w.starts[clause], w.starts[clause + 1]):
            variable = w.literals[place] >> 1
            is_older = w.gain[variable] == most and w.free_at[variable] < w.free_at[best]
            if (w.gain[variable] > most or is_older) and w.free_at[variable] < w.count[_FLIPS]:
                best, most = variable, w.gain[variable]
    if hard and most <= 0:
        w.penalty[drawn] += step
        for place in range(start, stop):
            w.gain[w.literals[place] >> 1] += step
    return int(best)


@helper
def _flip(w: Walk, variable: int) -> None:
    now_true = 2 * variable + w.value[variable]
    w.value[variable] = not w.value[variable]
    for literal, change in ((now_true, 1), (now_true ^ 1, -1)):
        for at in range(w.occurrence_starts[literal], w.occurrence_starts[literal + 1]):
            clause = w.occurrences[at]
            if w.weight[clause] == 0:
                continue
            if w.true_count[clause] == 1:
                w.gain[w.true_variables[clause]] += w.penalty[clause]
            w.true_count[clause] += change
            w.true_variables[clause] ^= variable
            if w.true_count[clause] == 1:
                w.gain[w.true_variables[clause]] -= w.penalty[clause]
            if w.true_count[clause] == (change > 0):
                _turn(w, clause, -change)


@helper
def _turn(w: Walk, clause: int, falseness: int) -> None:
    """Note that a clause has become false, for 1, or true, for -1."""
    for place in range(w.starts[clause], w.starts[clause + 1]):
        w.gain[w.literals[place] >> 1] += falseness * w.penalty[clause]
    is_hard = w.weight[clause] == HARD
    before = w.count[_FALSE_HARD] if is_hard else w.count[_FALSE] - w.count[_FALSE_HARD]
    last = before if falseness > 0 else before - 1
    last = last if is_hard else len(w.weight) - 1 - last
    if falseness > 0:
        w.false_clauses[last], w.position[clause] = clause, last
    else:
        moved = w.false_clauses[last]
        w.false_clauses[w.position[clause]], w.position[moved] = moved, w.position[clause]
    w.count[_FALSE] += falseness
    w.count[_FALSE_HARD if is_hard else _COST] += falseness * (1 if is_hard else w.weight[clause])
