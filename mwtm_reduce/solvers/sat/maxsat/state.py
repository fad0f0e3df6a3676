"""The memory of one branch-and-bound search, and the small steps that all its loops share.

A literal is 2x for x, and 2x + 1 for not x, so ``literal ^ 1`` is its negation. Variable 0 is
always true, so the literal ``FALSE`` fills up a clause of fewer than three.

Each node of the search has its own copy of the clauses that are still open, above its parent's on
one stack. A clause goes by its *slot* there. Its *number* is what the proof calls it.

The state is one NumPy record of fixed size, which compiles as a C struct does. Pages that are never
touched cost nothing.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.clauses import WeightedClauses

State = Any

TRUE, FALSE = 0, 1
LONG = TRUE
"""As a clause's last literal: it has more than three open ones, and waits until it has fewer."""
NO_SLOT = -1
UNLIMITED = 2**63 - 1
"""The weight of a hard clause."""

# A literal's value. Two others of a clause add up to 3 if it is unit, and to 4 if it is false.
IS_TRUE, IS_OPEN, IS_FALSE = 0, 1, 2

# The steps of a proof.
CLOSE, BRANCH, RESOLVE, SET = range(4)

# These sizes are far past what branch and bound can finish.
LITERALS, _NODE_SLOTS, _SLOTS, _OCCURRENCES = 1 << 12, 1 << 16, 1 << 22, 1 << 19
NOTES, NODE_SETS, SETS = 1 << 16, 1 << 20, 1 << 23
PROOF_BYTES = 1 << 23  # a search stops once it has written this many
_SPARE_OCCURRENCES = 24  # resolution adds clauses; any that do not fit count only in later nodes

_I, _U = np.int64, np.uint32  # an index that cannot be negative is quicker
NODE = np.dtype(
    [
        ("first", _U),  # its first slot
        ("top", _U),  # the slot after its last
        ("first_set", _U),  # the same for its entries of ``sets``
        ("top_set", _U),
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
        ("literal_count", _I),
        ("node_slots", _I),  # the most that one node may use
        ("limit", _I),  # the highest cost of interest
        ("nodes", _I),  # visited so far
        ("depth", _I),
        ("written", _I),  # bytes of ``proof``; -1 if none is wanted
        ("stamp", _I),  # a fresh mark, which spares clearing the old ones
        ("probing_reach", np.float64),  # the widest gap that probing is expected to close
        # The present node, as in ``NODE``, and:
        *((name, _U) for name in ("first", "top", "first_set", "top_set")),
        ("numbered", _I),
        ("slack", _I),  # how much more it may cost and still be of interest
        ("set_aside", _I),  # the weight of its inconsistent sets
        *((name, _U) for name in ("unit_count", "trail_size", "noted", "found_size")),
        # By literal:
        ("value", np.uint8, LITERALS),
        ("best", np.uint8, LITERALS),  # whether it is true in the cheapest assignment found
        ("reason", np.int32, LITERALS),  # the slot that made it true; see ``bounding``
        ("place", _U, LITERALS),  # on the trail
        ("is_needed", np.uint8, LITERALS),
        ("cleared_at", _I, LITERALS),
        ("score", np.float64, LITERALS),
        *((name, _U, LITERALS + 1) for name in ("list_start", "binary_end", "ternary_end")),
        # Rows of a slot and its other literals, for each literal of each clause:
        ("binaries", _U, (_OCCURRENCES, 2)),
        ("ternaries", _U, (_OCCURRENCES, 3)),
        # By slot:
        ("literals", np.uint16, (_SLOTS, 3)),
        ("number", _U, _SLOTS),
        ("weight", _I, _SLOTS),
        ("spare", _I, _SLOTS),  # what the present node's sets have left of the weight
        ("taken_at", _I, _SLOTS),
        ("copy", np.int32, _SLOTS),  # its slot in the present child, if it is still open there
        # Lists:
        ("given_starts", _U, _NODE_SLOTS),
        ("given_literals", _U, _OCCURRENCES),
        ("units", _U, _NODE_SLOTS),
        ("trail", _U, LITERALS),  # the literals that the lower bound has supposed
        ("unit_at", _U, LITERALS),  # where to go on in ``units`` if that place is undone
        ("notes", np.int32, NOTES),
        ("found", np.int32, 2 * NOTES),  # the inconsistent set that was found last
        ("sets", _I, SETS),
        ("proof", np.uint8, PROOF_BYTES + 20 * NODE_SETS),
    ],
    align=True,
)


def fits(clauses: WeightedClauses) -> bool:
    depths, per_node = clauses.variables + 3, _node_slots(clauses)
    return bool(
        2 * depths <= LITERALS
        and per_node <= min(_NODE_SLOTS, _SLOTS // depths)
        and len(clauses.literals) + 2 * depths * _SPARE_OCCURRENCES <= _OCCURRENCES
        and clauses.soft_total < UNLIMITED
    )


def _node_slots(clauses: WeightedClauses) -> int:
    return 2 * len(clauses.widths) + 64  # with what resolution adds


def load(s: State, clauses: WeightedClauses) -> None:
    """Make a state ready for searches on these clauses."""
    starts, codes, _ = clauses.coded()
    literals = 2 * clauses.variables + 2
    s.literal_count, s.node_slots = literals, _node_slots(clauses)
    s.given_starts[: len(starts)], s.given_literals[: len(codes)] = starts, codes
    room = np.bincount(codes, minlength=literals) + _SPARE_OCCURRENCES
    s.list_start[1 : literals + 1] = np.cumsum(room)


@helper
def write(s: State, number: int) -> None:
    """Add a number to the proof, seven bits a byte, the lowest first."""
    at = s.written
    if at < 0:
        return
    while number > 127:
        s.proof[at] = number & 127 | 128
        at, number = at + 1, number >> 7
    s.proof[at] = number
    s.written = at + 1


@inlined
def less(weight: int, taken: int) -> int:
    return weight if weight == UNLIMITED else weight - taken


@helper
def pay(s: State, number: int, weight: int) -> None:
    """Count a clause that is false throughout the present node's subtree."""
    write(s, SET)
    write(s, weight)
    write(s, 1)
    write(s, 2 * number)
    s.slack -= weight


@inlined
def add_clause(s: State, a: int, b: int, c: int, number: int, weight: int) -> None:
    """Give the present node a clause, whose ``FALSE`` literals come last."""
    slot = s.top
    s.top += 1
    s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2] = a, b, c
    s.number[slot], s.weight[slot], s.spare[slot] = number, weight, weight
    if c == LONG:
        return
    if b == FALSE:
        s.units[s.unit_count] = slot
        s.unit_count += 1
    elif c == FALSE:
        _list_binary(s, slot, a, b)
        _list_binary(s, slot, b, a)
    else:
        _list_ternary(s, slot, a, b, c)
        _list_ternary(s, slot, b, a, c)
        _list_ternary(s, slot, c, a, b)


@inlined
def _list_binary(s: State, slot: int, own: int, other: int) -> None:
    at = s.binary_end[own]
    if at < s.list_start[own + 1]:
        s.binaries[at, 0], s.binaries[at, 1] = slot, other
        s.binary_end[own] += 1


@inlined
def _list_ternary(s: State, slot: int, own: int, one: int, other: int) -> None:
    at = s.ternary_end[own]
    if at < s.list_start[own + 1]:
        s.ternaries[at, 0], s.ternaries[at, 1], s.ternaries[at, 2] = slot, one, other
        s.ternary_end[own] += 1
