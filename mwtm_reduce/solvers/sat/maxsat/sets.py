"""The inconsistent sets of the nodes on the path: each a weight, a size, and that many steps.

A step is the slot of a clause that has become unit or false, or ``~literal`` for a probe.
"""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bits import has
from mwtm_reduce.solvers.sat.maxsat.state import (
    NODE_SETS,
    NOTES,
    SET,
    SETS,
    UNLIMITED,
    State,
    take_spare,
    write,
)

_LARGEST_INHERITED = 9  # a larger set ties up clauses from which the child could make several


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
            s.taken_at[slot] = s.stamp
            take_spare(s, slot, weight)
    s.top_set += 2 + s.found_size
    s.set_aside += min(weight, UNLIMITED - s.set_aside)


@helper
def inherit(s: State, start: int, stop: int) -> None:
    """Keep the parent's sets whose clauses the branch has not touched."""
    while start < stop and has_room_for_a_set(s):
        size, steps = s.sets[start + 1], start + 2
        start = steps + size
        if size > _LARGEST_INHERITED:
            continue
        is_whole = True
        for at in range(size):
            step = s.found[at] = s.sets[steps + at]
            is_whole &= (step < 0) | has(s.is_untouched, max(step, 0))
        s.found_size = size
        weight = least_spare(s) if is_whole else 0
        if weight > 0:
            set_aside(s, weight)


@helper
def write_sets(s: State) -> None:
    """The sets of a node join the proof only if they close it."""
    start = int(s.first_set)
    while s.written >= 0 and start < s.top_set:
        write(s, SET)
        write(s, s.sets[start])
        write(s, s.sets[start + 1])
        for step in s.sets[start + 2 : start + 2 + s.sets[start + 1]]:
            write(s, 2 * s.number[step] if step >= 0 else 2 * ~step + 1)
        start += 2 + s.sets[start + 1]
