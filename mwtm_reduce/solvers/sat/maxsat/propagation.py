"""Unit propagation, and the clauses that have led it to a conflict."""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bits import lowest_bit
from mwtm_reduce.solvers.sat.maxsat.state import IS_FALSE, IS_OPEN, IS_TRUE, NO_SLOT, State

PROBED = -(2**31)
"""The reason of the literal that is being probed. That of a failed literal's negation is ``~i``,
where ``notes`` has the size of the probe's set at i, and then its steps."""

_UNIT, _CONFLICT = 2 * IS_FALSE + IS_OPEN, 3 * IS_FALSE  # as sums of a clause's values


@inlined
def _assume(s: State, literal: int, reason: int, place: int) -> None:
    s.value[literal], s.value[literal ^ 1] = IS_TRUE, IS_FALSE
    s.reason[literal], s.trail[place] = reason, literal


@inlined
def undo(s: State, place: int) -> None:
    for at in range(place, s.trail_size):
        s.value[s.trail[at]] = s.value[s.trail[at] ^ 1] = IS_OPEN
    s.trail_size = place


@inlined
def _list_hits(s: State, place: int) -> int:
    """List the live clauses in which the literal at a place makes a second literal false.

    They go by words of a row, of which the number is returned.
    """
    true, size = s.trail[place], 0
    satisfied, shortened = s.holding[true], s.holding[true ^ 1]
    before, after = s.is_short[place], s.is_short[place + 1]
    for word in range(s.words):
        hits = shortened[word] & before[word] & s.is_live[word]
        after[word] = (before[word] | shortened[word]) & ~satisfied[word]
        s.hit_bits[size], s.hit_word[size] = hits, word
        size += hits != 0
    return size


@helper
def propagate(s: State, literal: int, reason: int) -> int:
    """Assume a literal, and all that follows. Returns the slot of a false clause, if one is.

    It goes breadth first, which makes small sets. Half of the search's time is spent here, so the
    inner loop computes with truth values where a branch would often be guessed wrong.
    """
    place = size = s.trail_size + 0
    _assume(s, literal, reason, size)
    size += 1
    while place < size:
        hit_words, at = _list_hits(s, place), 0
        place += 1
        while at < hit_words:
            bit = lowest_bit(s.hit_bits[at])
            slot = 64 * s.hit_word[at] + bit
            s.hit_bits[at] ^= 1 << bit
            at += s.hit_bits[at] == 0
            a, b, c = s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2]
            values = s.value[a] + s.value[b] + s.value[c]
            if values == _CONFLICT:
                s.trail_size = size
                return int(slot)
            # Only an open literal's value is odd. If the clause is no unit, this assumes TRUE.
            open_literal = a * (s.value[a] & 1) + b * (s.value[b] & 1) + c * (s.value[c] & 1)
            _assume(s, open_literal * (values == _UNIT), slot, size)
            size += values == _UNIT
    s.trail_size = size
    return NO_SLOT


@inlined
def _need_causes(s: State, slot: int) -> None:
    """Mark a clause's literals. Whatever has made one of them false is needed."""
    for at in range(3):
        s.needed_at[s.literals[slot, at]] = s.stamp


@helper
def collect(s: State, conflict: int, start: int) -> int:
    """Put in ``found`` the steps that lead to a conflict, from a place on the trail on.

    Returns the first place that they use.
    """
    s.stamp += 1
    s.found[0], size, first = conflict, 1, start
    _need_causes(s, conflict)
    for place in range(s.trail_size - 1, start - 1, -1):
        literal = s.trail[place]
        reason, is_needed = s.reason[literal], s.needed_at[literal ^ 1] == s.stamp
        first = place if is_needed else first
        if reason >= 0:
            s.found[size] = reason
            size += is_needed
            _need_causes(s, reason if is_needed else conflict)
        elif is_needed and reason != PROBED:
            note = ~reason
            for at in range(note + s.notes[note], note, -1):
                s.found[size] = s.notes[at]
                size += 1
                _need_causes(s, s.notes[at])
            s.found[size] = ~(literal ^ 1)
            size += 1
    for at in range(size // 2):
        s.found[at], s.found[size - 1 - at] = s.found[size - 1 - at], s.found[at]
    s.found_size = size
    return first
