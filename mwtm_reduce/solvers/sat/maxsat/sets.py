"""The inconsistent sets of the nodes on the path: each a weight, a size, and that many steps.

A step is the slot of a clause that has become unit or false, or ``~literal`` for a probe.
"""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.state import (
    NO_SLOT,
    NODE_SETS,
    NOTES,
    SET,
    SETS,
    UNLIMITED,
    State,
    less,
    write,
)

_LARGEST_INHERITED = 10  # a larger set ties up clauses from which the child could make several


@inlined
def has_room_for_a_set(s: State) -> bool:
    return bool(s.top_set + 2 * NOTES < min(SETS, s.first_set + NODE_SETS))


@inlined
def least_spare(s: State) -> int:
    """The weight of the set in ``found``."""
    least = UNLIMITED
    for at in range(s.found_size):
        if s.found[at] >= 0:
            least = min(least, s.spare[s.found[at]])
    return least


@helper
def set_aside(s: State, weight: int) -> None:
    """Keep the set in ``found``, and take a weight from each of its clauses, just once."""
    s.stamp += 1
    s.sets[s.top_set], s.sets[s.top_set + 1] = weight, s.found_size
    for at in range(s.found_size):
        slot = s.sets[s.top_set + 2 + at] = s.found[at]
        if slot >= 0 and s.taken_at[slot] != s.stamp:
            s.spare[slot], s.taken_at[slot] = less(s.spare[slot], weight), s.stamp
    s.top_set += 2 + s.found_size
    s.set_aside += min(weight, UNLIMITED - s.set_aside)


@helper
def inherit(s: State, start: int, stop: int) -> None:
    """Keep the parent's sets whose clauses are all still open.

    A set has each of its variables in both signs, so the branch has not touched those.
    """
    while start < stop and has_room_for_a_set(s):
        size, is_whole = s.sets[start + 1], s.sets[start + 1] <= _LARGEST_INHERITED
        for at in range(size * is_whole):
            step = s.sets[start + 2 + at]
            s.found[at] = step if step < 0 else s.copy[step]
            is_whole &= (step < 0) | (s.found[at] != NO_SLOT)
        s.found_size, start = size, start + 2 + size
        if is_whole and least_spare(s) > 0:
            set_aside(s, least_spare(s))


@helper
def write_sets(s: State) -> None:
    """The sets of a node join the proof only if they close it."""
    start = s.first_set + 0
    while s.written >= 0 and start < s.top_set:
        write(s, SET)
        write(s, s.sets[start])
        write(s, s.sets[start + 1])
        for step in s.sets[start + 2 : start + 2 + s.sets[start + 1]]:
            write(s, 2 * s.number[step] if step >= 0 else 2 * ~step + 1)
        start += 2 + s.sets[start + 1]
