"""The lower bound of a node: inconsistent sets of clauses, each of which has a false one.

Unit propagation assumes that the unit clauses hold. A conflict shows a set, whose least weight is
then taken from all its clauses, so that no weight counts twice. When the units are spent, literals
are probed. One that *fails* has its negation assumed, and propagation goes on from there.
"""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bits import bit_count
from mwtm_reduce.solvers.sat.maxsat.propagation import PROBED, collect, propagate, undo
from mwtm_reduce.solvers.sat.maxsat.resolution import resolve, resolve_chains, resolve_triangle
from mwtm_reduce.solvers.sat.maxsat.sets import has_room_for_a_set, inherit, least_spare, set_aside
from mwtm_reduce.solvers.sat.maxsat.state import IS_FALSE, IS_OPEN, IS_TRUE, NO_SLOT, NOTES, State

# Probing is dear, and of use only if it closes the node. Its reach settles where it closes about
# half of the nodes in the far half, and drifts up so that it cannot get stuck.
_REACH_GAIN, _REACH_LOSS, _REACH_DRIFT = 1.012, 0.99, 1.0001


@helper
def is_out_of_reach(s: State, first_inherited: int) -> bool:
    """Whether the present node's sets weigh more than its slack."""
    s.set_aside = s.noted = 0
    _cancel_opposite_units(s)
    inherit(s, first_inherited, s.first_set)
    if s.light:  # a set of heavy clauses adds much at once, so those go first
        _sort_units(s)
        _let_live(s, s.light + 1)
        _propagate_units(s, 0)
        undo(s, 0)
        _let_live(s, 1)
    _propagate_units(s, 0)
    gap = s.slack - s.set_aside + 1.0
    if s.set_aside <= s.slack and gap <= s.probing_reach:
        _probe_variables(s)
        if gap > s.probing_reach / 2:
            s.probing_reach *= _REACH_GAIN if s.set_aside > s.slack else _REACH_LOSS
    else:
        s.probing_reach *= _REACH_DRIFT
    s.probing_reach = min(s.probing_reach, 2.0 * s.limit + 2)
    undo(s, 0)
    return bool(s.set_aside > s.slack)


@helper
def _cancel_opposite_units(s: State) -> None:
    """Each literal has a list of its units so far, from ``last_unit`` through ``unit_before``."""
    for slot in s.units[: s.unit_count]:
        s.last_unit[s.literals[slot, 0]] = s.last_unit[s.literals[slot, 0] ^ 1] = NO_SLOT
    for slot in s.units[: s.unit_count]:
        literal = s.literals[slot, 0]
        while s.spare[slot] > 0 and s.last_unit[literal ^ 1] != NO_SLOT and s.slack >= 0:
            rival = s.last_unit[literal ^ 1]
            resolve(s, literal, slot, rival, min(s.spare[slot], s.spare[rival]))
            if s.spare[rival] == 0:
                s.last_unit[literal ^ 1] = s.unit_before[rival]
        if s.spare[slot] > 0:
            s.unit_before[slot], s.last_unit[literal] = s.last_unit[literal], slot


@helper
def _sort_units(s: State) -> None:
    """The heaviest first, by insertion. Those with no spare weight are dropped."""
    size = 0
    for at in range(s.unit_count):
        slot, place = s.units[at], size
        if s.spare[slot] > 0:
            while place > 0 and s.spare[s.units[place - 1]] < s.spare[slot]:
                s.units[place] = s.units[place - 1]
                place -= 1
            s.units[place] = slot
            size += 1
    s.unit_count = size


@helper
def _let_live(s: State, least_spare_weight: int) -> None:
    s.least_live = least_spare_weight
    for word in range(s.words):
        has_enough = 0
        for bit in range(64):
            has_enough |= int(s.spare[64 * word + bit] >= least_spare_weight) << bit
        s.is_live[word] = has_enough & s.is_open[s.depth + 1, word]


@inlined
def _is_open_question(s: State) -> bool:
    return bool(s.set_aside <= s.slack and has_room_for_a_set(s))


@helper
def _propagate_units(s: State, next_unit: int) -> None:
    while next_unit < s.unit_count and _is_open_question(s):
        slot = s.units[next_unit]
        literal, conflict = s.literals[slot, 0], NO_SLOT
        s.unit_at[s.trail_size] = next_unit
        if s.spare[slot] >= s.least_live and s.value[literal] != IS_TRUE:
            conflict = slot if s.value[literal] == IS_FALSE else propagate(s, literal, slot)
        next_unit = next_unit + 1 if conflict == NO_SLOT else _take_set(s, conflict)


@helper
def _take_set(s: State, conflict: int) -> int:
    """Count the set that leads to a conflict. Returns where to go on among the units."""
    first = collect(s, conflict, 0)
    weight = least_spare(s)
    if not resolve_chains(s, conflict, weight) and resolve_triangle(s, conflict) == NO_SLOT:
        set_aside(s, weight)
    undo(s, first)
    return int(s.unit_at[first])


@helper
def _probe_variables(s: State) -> None:
    """A set needs both signs of a variable to fail, so the one that implies less is tried."""
    s.stamp += 1
    for positive in range(2, s.literal_count, 2):
        if s.value[positive] != IS_OPEN or not _is_open_question(s):
            continue
        implied, by_negation = _implied(s, positive), _implied(s, positive + 1)
        literal = positive + 1 if by_negation < implied else positive
        may_fail = min(implied, by_negation) > 0
        while may_fail and _is_worth_probing(s, positive):
            may_fail = _probe(s, literal)


@inlined
def _implied(s: State, literal: int) -> int:
    """How many clauses a literal would make unit."""
    count = 0
    for word in range(s.words):
        is_short = s.is_short[s.trail_size, word] & s.is_live[word]
        count += bit_count(s.holding[literal ^ 1, word] & is_short)
    return count


@inlined
def _is_worth_probing(s: State, positive: int) -> bool:
    """Not if a probe that did not fail has implied either sign, and nothing has changed since."""
    is_cleared = s.stamp in (s.cleared_at[positive], s.cleared_at[positive + 1])
    has_room = s.noted + 2 * s.literal_count < NOTES
    return bool(
        s.value[positive] == IS_OPEN and not is_cleared and has_room and _is_open_question(s)
    )


@helper
def _probe(s: State, literal: int) -> bool:
    """If the literal fails, assume its negation. Returns whether that has led to a set."""
    start, units, note = s.trail_size, s.unit_count, s.noted
    conflict = propagate(s, literal, PROBED)
    if conflict == NO_SLOT:
        for at in range(start, s.trail_size):  # what it implies cannot fail either
            s.cleared_at[s.trail[at]] = s.stamp
        undo(s, start)
        return False
    s.stamp += 1
    if resolve_triangle(s, conflict) != NO_SLOT:  # so its negation is now a unit clause
        undo(s, start)
        _propagate_units(s, units)
        return True
    collect(s, conflict, start)
    undo(s, start)
    s.notes[note] = s.found_size
    for at in range(s.found_size):
        s.notes[note + 1 + at] = s.found[at]
    s.noted += 1 + s.found_size
    s.unit_at[start] = units
    conflict = propagate(s, literal ^ 1, -1 - note)
    if conflict != NO_SLOT:
        _propagate_units(s, _take_set(s, conflict))
    return conflict != NO_SLOT
