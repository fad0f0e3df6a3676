"""The depth-first walk of branch and bound. It can be stopped after any node, and resumed."""

from __future__ import annotations

from typing import Any

from mwtm_reduce.runtime.compiling import compiled, helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bits import bit_count, include, list_slots
from mwtm_reduce.solvers.sat.maxsat.bounding import is_out_of_reach
from mwtm_reduce.solvers.sat.maxsat.choosing import best_literal
from mwtm_reduce.solvers.sat.maxsat.sets import write_sets
from mwtm_reduce.solvers.sat.maxsat.state import (
    BRANCH,
    CLOSE,
    FALSE,
    IS_FALSE,
    IS_OPEN,
    IS_TRUE,
    LONG,
    PROOF_BYTES,
    State,
    close_clause,
    log,
    pay,
    set_literals,
    undo_log,
    write,
)

FINISHED = -1
"""As the depth."""


@compiled
def search(s: State, path: Any, fresh_clauses: int, nodes: int) -> None:
    """Visit up to so many nodes. ``path`` holds those above the next, each with its branch.

    To start anew, put the clauses of the node at depth 0 in the first slots, and give their number.
    """
    if fresh_clauses >= 0:
        _index(s, fresh_clauses)
    for _ in range(nodes):
        if s.depth == FINISHED or s.written > PROOF_BYTES:
            return
        s.nodes += 1
        _enter_child(s, path[s.depth])
        literal = _visit(s, path[s.depth].first_set)
        if literal == FALSE:
            _backtrack(s, path)
        else:
            s.depth += 1
            _branch(s, path[s.depth], literal)


@helper
def _index(s: State, clauses: int) -> None:
    """Make the rows of the node at depth 0."""
    s.depth, s.logged = -1, 0
    for word in range(s.words):
        s.is_open[0, word] = s.is_unit[0, word] = s.is_binary[0, word] = s.is_long[word] = 0
        for literal in range(s.literal_count):
            s.holding[literal, word] = 0
    for slot in range(clauses):
        include(s.is_open[0], slot)
        set_literals(s, slot, s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2])
        if s.literals[slot, 2] == LONG:
            include(s.is_long, slot)
            for at in range(s.given_starts[s.number[slot]], s.given_starts[s.number[slot] + 1]):
                include(s.holding[s.given_literals[at]], slot)
        else:
            for at in range(3):
                include(s.holding[s.literals[slot, at]], slot)
    for slot in range(clauses, 64 * s.words):
        s.literals[slot, 0] = s.literals[slot, 1] = s.literals[slot, 2] = FALSE
    s.depth = 0


@inlined
def _branch(s: State, node: Any, literal: int) -> None:
    node.steps_end = s.written
    write(s, BRANCH)
    write(s, literal)
    node.first_child_at = node.child_at = s.written
    node.logged, node.numbered, node.cost = s.logged, s.numbered, s.limit - s.slack
    node.first_set, node.top_set = s.first_set, s.top_set
    node.literal, node.is_second = literal, False


@inlined
def _backtrack(s: State, path: Any) -> None:
    """Close the present node, and go on to the other side of the last branch that has one left."""
    write(s, CLOSE)
    while s.depth > 0 and path[s.depth].is_second:
        s.value[path[s.depth].literal] = s.value[path[s.depth].literal ^ 1] = IS_OPEN
        s.depth -= 1
    if s.depth == 0:
        s.depth = FINISHED
    else:
        node = path[s.depth]
        node.literal ^= 1
        node.is_second, node.child_at = True, s.written


@helper
def _enter_child(s: State, parent: Any) -> None:
    """Make the parent's branch literal true. That closes some clauses, and shortens others."""
    true, false, here = parent.literal, parent.literal ^ 1, s.depth + 1
    undo_log(s, parent.logged)
    s.value[true], s.value[false] = IS_TRUE, IS_FALSE
    s.first_set = s.top_set = parent.top_set
    s.numbered, s.slack = parent.numbered, s.limit - parent.cost
    shortened = 0
    for word in range(s.words):
        is_open = s.is_open[here, word] = s.is_open[s.depth, word] & ~s.holding[true, word]
        s.is_unit[here, word] = s.is_unit[s.depth, word] & is_open
        s.is_binary[here, word] = s.is_binary[s.depth, word] & is_open
        s.is_untouched[word] = is_open & ~s.holding[false, word]
        shortened = list_slots(is_open & s.holding[false, word], word, s.listed, shortened)
    for slot in s.listed[:shortened]:
        if s.slack >= 0:
            _shorten(s, slot, false)

    s.least_live, units, taken = 1, 0, 0
    for word in range(s.words):
        s.is_live[word], s.is_short[0, word] = s.is_open[here, word], s.is_binary[here, word]
        s.is_taken[word] = s.is_open[here, word] | s.is_long[word]
        taken += bit_count(s.is_taken[word])
        units = list_slots(s.is_unit[here, word], word, s.units, units)
    s.unit_count, s.free_slots = units, 64 * s.words - taken
    for slot in range(64 * s.words):
        s.spare[slot] = s.weight[slot]


@inlined
def _shorten(s: State, slot: int, false: int) -> None:
    a, b, c = s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2]
    if c == LONG:
        a, b, c = _open_literals(s, s.number[slot])
    else:
        a, b, c = (b if a == false else a), (c if false in (a, b) else b), FALSE
    if a == FALSE:
        pay(s, s.number[slot], s.weight[slot])
        close_clause(s, slot)
    else:
        log(s, slot, False)
        set_literals(s, slot, a, b, c)


@helper
def _open_literals(s: State, number: int) -> tuple[int, int, int]:
    """Of a given clause, with ``LONG`` last if there are over three."""
    a, b, c, count = FALSE, FALSE, FALSE, 0
    for literal in s.given_literals[s.given_starts[number] : s.given_starts[number + 1]]:
        if s.value[literal] == IS_OPEN:
            a, b, c = literal + 0, a, b
            count += 1
    return a, b, LONG if count > 3 else c


@helper
def _visit(s: State, first_inherited: int) -> int:
    """The literal to branch on, or FALSE if the present node is closed."""
    if s.slack < 0:
        return FALSE
    for slot in s.units[: s.unit_count]:
        if s.weight[slot] > s.slack:  # its negation will be closed at once
            return int(s.literals[slot, 0] ^ 1)
    if is_out_of_reach(s, first_inherited):
        write_sets(s)
        return FALSE
    literal = best_literal(s)
    if literal == FALSE:  # no clause is open, so this is a cheaper assignment
        for other in range(s.literal_count):
            s.best[other] = s.value[other] == IS_TRUE
        s.limit -= s.slack + 1
    return literal
