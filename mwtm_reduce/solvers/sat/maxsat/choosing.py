"""Which literal to branch on."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bits import list_slots
from mwtm_reduce.solvers.sat.maxsat.state import FALSE, State

# What a clause adds to the scores of its literals, times its weight. Short clauses count most,
# since the lower bound starts from them.
_UNIT, _BINARY, _LONGER = 4.0, 2.3, 1.0
_LOOKAHEAD = 0.9  # how much of a binary clause's part depends on what it would imply


@helper
def best_literal(s: State) -> int:
    """The variable that scores well in both signs, with the sign that satisfies more.

    It is FALSE if no clause is open.
    """
    here = s.depth + 1
    for literal in range(s.literal_count):
        s.score[literal] = 0
    size = 0
    for word in range(s.words):
        is_longer = s.is_open[here, word] & ~s.is_unit[here, word] & ~s.is_binary[here, word]
        size = list_slots(is_longer, word, s.listed, size)
    _add_scores(s, size, 3, _LONGER)
    size = 0
    for word in range(s.words):
        size = list_slots(s.is_unit[here, word], word, s.listed, size)
    _add_scores(s, size, 1, _UNIT)
    size = 0
    for word in range(s.words):
        size = list_slots(s.is_binary[here, word], word, s.listed, size)
    _add_scores(s, size, 2, _BINARY)
    _look_ahead(s, size)

    best, most = FALSE, 0.0
    for literal in range(2, s.literal_count, 2):
        positive, negative = float(s.score[literal]), float(s.score[literal + 1])
        merit = positive * negative + positive + negative
        if merit > most:
            best, most = literal + 1 if negative > positive else literal, merit
    return best


@inlined
def _weight(s: State, slot: int) -> np.float32:
    """Any weight past the slack makes no difference."""
    return np.float32(min(s.weight[slot], s.slack + 1))


@inlined
def _add_scores(s: State, listed: int, width: int, worth: float) -> None:
    for slot in s.listed[:listed]:
        part = np.float32(worth) * _weight(s, slot)
        for at in range(width):
            s.score[s.literals[slot, at]] += part


@inlined
def _look_ahead(s: State, binaries: int) -> None:
    """If a of (a or b) is made false, then so is not b. The clause counts by the score of that."""
    total, scored = 0.0, 0
    for literal in range(2, s.literal_count):
        s.plain_score[literal] = s.score[literal]
        total += s.score[literal]
        scored += s.score[literal] > 0
    per_score = np.float32(scored / max(total, 1.0))
    for slot in s.listed[:binaries]:
        a, b = s.literals[slot, 0], s.literals[slot, 1]
        part = np.float32(_LOOKAHEAD * _BINARY) * _weight(s, slot)
        s.score[a] += part * s.plain_score[b ^ 1] * per_score - part
        s.score[b] += part * s.plain_score[a ^ 1] * per_score - part
