"""The memory of one branch-and-bound search, and the small steps that all its loops share.

A literal is 2x for x, and 2x + 1 for not x, so ``literal ^ 1`` is its negation. Variable 0 is
always true, so the literal ``FALSE`` fills up a clause of fewer than three.

A clause goes by its *slot*, and its *number* is what the proof calls it. A set of clauses is a
*row*, with a bit for each slot, so that one instruction deals with 64 clauses. A node changes its
clauses in place, and logs what they were. A new clause takes the slot of one that is closed.

The state is one NumPy record of fixed size, which compiles as a C struct does. Pages that are never
touched cost nothing.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.clauses import WeightedClauses
from mwtm_reduce.solvers.sat.maxsat.bits import exclude, include, lowest_bit, put

State = Any

TRUE, FALSE = 0, 1
LONG = TRUE
"""As a clause's last literal: it has more than three open ones, and waits until it has fewer."""
NO_SLOT = -1
UNLIMITED = 2**63 - 1
"""The weight of a hard clause."""

IS_TRUE, IS_OPEN, IS_FALSE = 0, 1, 2
"""A literal's value. Those of a clause add up to 5 if it is unit, and to 6 if it is false."""

# The steps of a proof.
CLOSE, BRANCH, RESOLVE, SET = range(4)

# These sizes are far past what branch and bound can finish.
_LITERALS, _SLOTS, _OCCURRENCES = 1 << 12, 1 << 15, 1 << 19
LOG, NOTES, NODE_SETS, SETS = 1 << 22, 1 << 16, 1 << 20, 1 << 23
PROOF_BYTES = 1 << 23  # a search stops once it has written this many
_DEPTHS = _LITERALS // 2 + 2
_WORDS = _SLOTS // 64 + 8  # the rest of a cache line more, or all rows would share the same few

_I, _U = np.int64, np.uint32  # an index that cannot be negative is quicker
NODE = np.dtype(
    [
        ("logged", _U),  # the size of the log after its own changes
        ("first_set", _U),  # where its entries of ``sets`` start
        ("top_set", _U),  # and end
        ("numbered", _I),  # clauses that have a number on the path to it
        ("cost", _I),  # of the clauses that are false there
        ("literal", _U),  # that is true in the child that is being searched
        ("is_second", _U),  # whether that is its last child
        ("steps_end", _I),  # the byte of ``proof`` after its own steps
        ("first_child_at", _I),  # where the steps of its first child start
        ("child_at", _I),  # and those of the child that is being searched
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("literal_count", _U),
        ("words", _U),  # that are in use in each row
        ("limit", _I),  # the highest cost of interest
        ("light", _I),  # clauses with no more spare weight than this are propagated last
        ("nodes", _I),  # visited so far
        ("depth", _I),  # of the present node's parent
        ("written", _I),  # bytes of ``proof``; -1 if none is wanted
        ("stamp", _I),  # a fresh mark, which spares clearing the old ones
        ("probing_reach", np.float64),  # the widest gap that probing is expected to close
        # The present node, as in ``NODE``, and:
        *((name, _U) for name in ("logged", "first_set", "top_set")),
        ("numbered", _I),
        ("slack", _I),  # how much more it may cost and still be of interest
        ("set_aside", _I),  # the weight of its inconsistent sets
        ("least_live", _I),  # the spare weight that a clause needs to be propagated
        *((name, _U) for name in ("free_slots", "unit_count", "trail_size", "noted", "found_size")),
        # By literal:
        ("value", np.uint8, _LITERALS),
        ("best", np.uint8, _LITERALS),  # whether it is true in the cheapest assignment found
        ("reason", np.int32, _LITERALS),  # the slot that made it true; see ``bounding``
        ("last_unit", np.int32, _LITERALS),  # the head of a list of its unit clauses
        ("needed_at", _I, _LITERALS),
        ("cleared_at", _I, _LITERALS),
        ("score", np.float32, _LITERALS),
        ("plain_score", np.float32, _LITERALS),
        # Rows:
        ("is_live", _I, _WORDS),  # open, and with enough spare weight
        ("is_taken", _I, _WORDS),  # not free for a new clause
        ("is_long", _I, _WORDS),  # it was when the search began, and so is never free
        ("is_untouched", _I, _WORDS),  # by the last branch
        ("holding", _I, (_LITERALS, _WORDS)),  # by literal: the clauses that have it
        ("is_open", _I, (_DEPTHS, _WORDS)),  # by depth
        ("is_unit", _I, (_DEPTHS, _WORDS)),  # by depth, of those that are open
        ("is_binary", _I, (_DEPTHS, _WORDS)),  # likewise
        ("is_short", _I, (_DEPTHS, _WORDS)),  # by place on the trail: it has a false literal
        # By slot:
        ("literals", np.uint16, (_SLOTS, 4)),  # the fourth is only there to align them
        ("number", _U, _SLOTS),
        ("weight", _I, _SLOTS),
        ("spare", _I, _SLOTS),  # what the present node's sets have left of the weight
        ("taken_at", _I, _SLOTS),
        ("unit_before", np.int32, _SLOTS),  # the next in its literal's list
        # By entry of the log: a slot, what it held, and whether a new clause then took it.
        ("logged_slot", _U, LOG),
        ("logged_literals", np.uint16, (LOG, 4)),
        ("logged_number", _U, LOG),
        ("logged_weight", _I, LOG),
        ("was_replaced", np.uint8, LOG),
        # Lists:
        ("given_starts", _U, _SLOTS),
        ("given_literals", _U, _OCCURRENCES),
        ("units", _U, _SLOTS),
        ("listed", _U, _SLOTS),  # the slots of some row, for a moment
        ("hit_bits", _I, _WORDS),
        ("hit_word", _U, _WORDS),
        ("trail", _U, _LITERALS),  # the literals that the lower bound has assumed or implied
        ("unit_at", _U, _LITERALS),  # where to go on in ``units`` if that place is undone
        ("notes", np.int32, NOTES),
        ("found", np.int32, 2 * NOTES),  # the inconsistent set that was found last
        ("sets", _I, SETS),
        ("proof", np.uint8, PROOF_BYTES + 20 * NODE_SETS),
    ],
    align=True,
)


def fits(clauses: WeightedClauses) -> bool:
    return bool(
        2 * (clauses.variables + 3) <= _LITERALS
        and 2 * len(clauses.widths) <= _SLOTS
        and len(clauses.literals) <= _OCCURRENCES
        and clauses.soft_total < UNLIMITED
    )


def words_for(clauses: int) -> int:
    """With some room for resolution, until branches free more."""
    return min(clauses + clauses // 16 + 96, _SLOTS) // 64


@helper
def write(s: State, number: int) -> None:
    """Add a number to the proof, seven bits a byte, the lowest first."""
    at = s.written
    if at < 0:
        return
    while number > 127:
        s.proof[at] = (number & 127) | 128
        number >>= 7
        at += 1
    s.proof[at] = number
    s.written = at + 1


@inlined
def less(weight: int, taken: int) -> int:
    return weight if weight == UNLIMITED else weight - taken


@inlined
def take_spare(s: State, slot: int, weight: int) -> None:
    s.spare[slot] = less(s.spare[slot], weight)
    put(s.is_live, slot, s.spare[slot] >= s.least_live)


@helper
def pay(s: State, number: int, weight: int) -> None:
    """Count a clause that is false throughout the present node's subtree."""
    write(s, SET)
    write(s, weight)
    write(s, 1)
    write(s, 2 * number)
    s.slack -= weight


@inlined
def set_literals(s: State, slot: int, a: int, b: int, c: int) -> None:
    """Of an open clause, with its ``FALSE`` literals last."""
    here = s.depth + 1
    s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2] = a, b, c
    put(s.is_unit[here], slot, b == FALSE)
    put(s.is_binary[here], slot, (b != FALSE) & (c == FALSE))


@inlined
def close_clause(s: State, slot: int) -> None:
    here = s.depth + 1
    exclude(s.is_open[here], slot)
    exclude(s.is_unit[here], slot)
    exclude(s.is_binary[here], slot)


@inlined
def log(s: State, slot: int, is_replaced: bool) -> None:
    """Keep what a slot holds, before it is changed."""
    entry = s.logged
    s.logged += 1
    s.logged_slot[entry], s.was_replaced[entry] = slot, is_replaced
    s.logged_number[entry], s.logged_weight[entry] = s.number[slot], s.weight[slot]
    for at in range(4):
        s.logged_literals[entry, at] = s.literals[slot, at]


@helper
def undo_log(s: State, size: int) -> None:
    for entry in range(s.logged - 1, size - 1, -1):
        slot = s.logged_slot[entry]
        if s.was_replaced[entry]:
            _set_holding(s, slot, False)
        s.number[slot], s.weight[slot] = s.logged_number[entry], s.logged_weight[entry]
        for at in range(4):
            s.literals[slot, at] = s.logged_literals[entry, at]
        if s.was_replaced[entry]:
            _set_holding(s, slot, True)
    s.logged = size


@inlined
def _set_holding(s: State, slot: int, is_held: bool) -> None:
    for at in range(3):
        put(s.holding[s.literals[slot, at]], slot, is_held)


@helper
def add_clause(s: State, a: int, b: int, c: int, number: int, weight: int) -> int:
    """Give the present node a clause, in a free slot, which is returned."""
    word = 0
    while s.is_taken[word] == -1:
        word += 1
    slot = 64 * word + lowest_bit(~s.is_taken[word])
    s.free_slots -= 1
    log(s, slot, True)
    _set_holding(s, slot, False)
    set_literals(s, slot, a, b, c)
    _set_holding(s, slot, True)
    s.number[slot], s.weight[slot], s.spare[slot] = number, weight, weight
    include(s.is_taken, slot)
    include(s.is_open[s.depth + 1], slot)
    put(s.is_live, slot, weight >= s.least_live)
    if b == FALSE:
        s.units[s.unit_count] = slot
        s.unit_count += 1
    elif c == FALSE:
        for place in range(s.trail_size + 1):
            include(s.is_short[place], slot)
    return int(slot)
