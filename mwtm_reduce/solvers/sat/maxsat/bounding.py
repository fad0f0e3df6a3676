"""The lower bound of a node: inconsistent sets of clauses, each of which has a false one.

Unit propagation supposes that the unit clauses hold. A conflict shows a set, whose least weight is
then taken from all its clauses, so that no weight counts twice. When the units are spent, literals
are probed. One that *fails* has its negation supposed, and propagation goes on from there.
"""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.resolution import resolve, resolve_chains, resolve_triangle
from mwtm_reduce.solvers.sat.maxsat.sets import has_room_for_a_set, inherit, least_spare, set_aside
from mwtm_reduce.solvers.sat.maxsat.state import (
    FALSE,
    IS_FALSE,
    IS_OPEN,
    IS_TRUE,
    NO_SLOT,
    NOTES,
    State,
)

_PROBED = -(2**31)
"""The reason of the literal that is being probed. That of a failed literal's negation is ``~i``,
where ``notes`` has the size of the probe's set at i, and then its steps."""

# Probing is dear, and of use only if it closes the node. Its reach settles where it closes about a
# third of the nodes in the far half, and drifts up so that it cannot get stuck.
_REACH_GAIN, _REACH_LOSS, _REACH_DRIFT = 1.02, 0.99, 1.0001


@inlined
def _suppose(s: State, literal: int, reason: int, place: int) -> None:
    s.value[literal], s.value[literal ^ 1] = IS_TRUE, IS_FALSE
    s.reason[literal], s.place[literal], s.trail[place] = reason, place, literal


@inlined
def _undo(s: State, place: int) -> None:
    for at in range(place, s.trail_size):
        s.value[s.trail[at]] = s.value[s.trail[at] ^ 1] = IS_OPEN
    s.trail_size = place


@helper
def _propagate(s: State, literal: int, reason: int) -> int:
    """Suppose a literal, and all that follows. Returns the slot of a false clause, if one is.

    Binary clauses go first, since they make smaller sets.
    """
    next_binary = next_ternary = size = s.trail_size
    _suppose(s, literal, reason, size)
    size += 1
    while next_ternary < size:
        while next_binary < size:
            false = s.trail[next_binary] ^ 1
            next_binary += 1
            for at in range(s.list_start[false], s.binary_end[false]):
                slot, other = s.binaries[at, 0], s.binaries[at, 1]
                if (s.value[other] != IS_TRUE) & (s.spare[slot] > 0):
                    if s.value[other] == IS_FALSE:
                        s.trail_size = size
                        return int(slot)
                    _suppose(s, other, slot, size)
                    size += 1
        false = s.trail[next_ternary] ^ 1
        next_ternary += 1
        for at in range(s.list_start[false], s.ternary_end[false]):
            one, other = s.ternaries[at, 1], s.ternaries[at, 2]
            falseness = s.value[one] + s.value[other]
            if falseness >= IS_FALSE + IS_OPEN and s.spare[s.ternaries[at, 0]] > 0:
                if falseness == 2 * IS_FALSE:
                    s.trail_size = size
                    return int(s.ternaries[at, 0])
                _suppose(s, one if s.value[one] == IS_OPEN else other, s.ternaries[at, 0], size)
                size += 1
    s.trail_size = size
    return NO_SLOT


@inlined
def _need_causes(s: State, slot: int, start: int, stop: int) -> None:
    """Mark the literals, between two places on the trail, that make those of a clause false."""
    for at in range(3):
        cause = s.literals[slot, at] ^ 1
        is_on_trail = (s.value[cause] == IS_TRUE) & (cause > FALSE)
        s.is_needed[cause] |= is_on_trail & (start <= s.place[cause]) & (s.place[cause] < stop)


@helper
def _collect(s: State, conflict: int, start: int) -> int:
    """Put in ``found`` the steps that lead to a conflict, from a place on the trail on.

    Returns the first place that they use.
    """
    s.found[0], size, first = conflict, 1, start
    _need_causes(s, conflict, start, s.trail_size)
    for place in range(s.trail_size - 1, start - 1, -1):
        literal = s.trail[place]
        if not s.is_needed[literal]:
            continue
        s.is_needed[literal], reason, first = False, s.reason[literal], place
        if reason >= 0:
            s.found[size], size = reason, size + 1
            _need_causes(s, reason, start, place)
        elif reason != _PROBED:
            for at in range(~reason + s.notes[~reason], ~reason, -1):
                s.found[size], size = s.notes[at], size + 1
                _need_causes(s, s.notes[at], start, place)
            s.found[size], size = ~(literal ^ 1), size + 1
    for at in range(size // 2):
        s.found[at], s.found[size - 1 - at] = s.found[size - 1 - at], s.found[at]
    s.found_size = size
    return first


@helper
def _cancel_opposite_units(s: State) -> None:
    """Each literal has a list of its units so far. ``reason`` starts it, and ``copy`` links it."""
    for slot in s.units[: s.unit_count]:
        s.reason[s.literals[slot, 0]] = s.reason[s.literals[slot, 0] ^ 1] = NO_SLOT
    for slot in s.units[: s.unit_count]:
        literal = s.literals[slot, 0]
        while s.spare[slot] > 0 and s.reason[literal ^ 1] != NO_SLOT and s.slack >= 0:
            rival = s.reason[literal ^ 1]
            resolve(s, literal, slot, rival, min(s.spare[slot], s.spare[rival]))
            if s.spare[rival] == 0:
                s.reason[literal ^ 1] = s.copy[rival]
        if s.spare[slot] > 0:
            s.copy[slot], s.reason[literal] = s.reason[literal], slot


@inlined
def _is_open_question(s: State) -> bool:
    return bool(s.set_aside <= s.slack and has_room_for_a_set(s))


@helper
def _take_set(s: State, conflict: int) -> int:
    """Count the set that leads to a conflict. Returns where to go on among the units."""
    first = _collect(s, conflict, 0)
    weight = least_spare(s)
    if not resolve_chains(s, conflict, weight) and resolve_triangle(s, conflict) == NO_SLOT:
        set_aside(s, weight)
    _undo(s, first)
    s.stamp += 1
    return int(s.unit_at[first])


@helper
def _propagate_units(s: State, next_unit: int) -> None:
    while next_unit < s.unit_count and _is_open_question(s):
        slot, start = s.units[next_unit], s.trail_size
        literal, conflict = s.literals[slot, 0], NO_SLOT
        if s.spare[slot] > 0 and s.value[literal] != IS_TRUE:
            conflict = slot if s.value[literal] == IS_FALSE else _propagate(s, literal, slot)
        for at in range(start, s.trail_size):
            s.unit_at[at] = next_unit
        next_unit = next_unit + 1 if conflict == NO_SLOT else _take_set(s, conflict)


@helper
def _probe(s: State, literal: int) -> bool:
    """If the literal fails, suppose its negation. Returns whether that has led to a set."""
    start, units, note = s.trail_size, s.unit_count, s.noted
    conflict = _propagate(s, literal, _PROBED)
    if conflict == NO_SLOT:
        for at in range(start, s.trail_size):  # what it implies cannot fail either
            s.cleared_at[s.trail[at]] = s.stamp
        _undo(s, start)
        return False
    s.stamp += 1
    if resolve_triangle(s, conflict) != NO_SLOT:  # so its negation is now a unit clause
        _undo(s, start)
        _propagate_units(s, units)
        return True
    _collect(s, conflict, start)
    _undo(s, start)
    s.notes[note] = s.found_size
    for at in range(s.found_size):
        s.notes[note + 1 + at] = s.found[at]
    s.noted += 1 + s.found_size
    conflict = _propagate(s, literal ^ 1, -1 - note)
    for at in range(start, s.trail_size):
        s.unit_at[at] = units
    if conflict != NO_SLOT:
        _propagate_units(s, _take_set(s, conflict))
    return conflict != NO_SLOT


@helper
def _probe_variables(s: State) -> None:
    """A set needs both signs of a variable to fail, so the one that implies less is tried."""
    for positive in range(2, s.literal_count, 2):
        implied = s.binary_end[positive + 1] - s.list_start[positive + 1]
        by_negation = s.binary_end[positive] - s.list_start[positive]
        while (
            min(implied, by_negation) > 0
            and s.value[positive] == IS_OPEN
            and s.cleared_at[positive] != s.stamp
            and s.cleared_at[positive + 1] != s.stamp
            and s.noted + 2 * s.literal_count < NOTES
            and _is_open_question(s)
            and _probe(s, positive + (by_negation < implied))
        ):
            pass


@helper
def is_out_of_reach(s: State, first_inherited: int) -> bool:
    """Whether the present node's sets weigh more than its slack."""
    s.set_aside = s.noted = 0
    s.stamp += 1
    _cancel_opposite_units(s)
    inherit(s, first_inherited, s.first_set)
    _propagate_units(s, 0)
    gap = s.slack - s.set_aside + 1.0
    if s.set_aside <= s.slack and gap <= s.probing_reach:
        _probe_variables(s)
        if gap > s.probing_reach / 2:
            s.probing_reach *= _REACH_GAIN if s.set_aside > s.slack else _REACH_LOSS
    else:
        s.probing_reach *= _REACH_DRIFT
    s.probing_reach = min(s.probing_reach, 2.0 * s.limit + 2)
    _undo(s, 0)
    return bool(s.set_aside > s.slack)
