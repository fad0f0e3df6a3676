"""The depth-first walk of branch and bound. It can be stopped after any node, and resumed."""

from __future__ import annotations

from typing import Any

from mwtm_reduce.runtime.compiling import compiled, helper, inlined
from mwtm_reduce.solvers.sat.maxsat.bounding import is_out_of_reach
from mwtm_reduce.solvers.sat.maxsat.sets import write_sets
from mwtm_reduce.solvers.sat.maxsat.state import (
    BRANCH,
    CLOSE,
    FALSE,
    IS_FALSE,
    IS_OPEN,
    IS_TRUE,
    LONG,
    NO_SLOT,
    PROOF_BYTES,
    State,
    add_clause,
    pay,
    write,
)

FINISHED = -1
"""As the depth."""

# What a clause adds to the scores of its literals, times its weight. Short clauses count most,
# since the lower bound starts from them.
_UNIT, _BINARY, _LONGER = 4.0, 3.0, 1.0


@compiled
def search(s: State, path: Any, nodes: int) -> None:
    """Visit up to so many nodes. ``path`` holds those above the next, each with its branch."""
    for _ in range(nodes):
        if s.depth == FINISHED or s.written > PROOF_BYTES:
            return
        s.nodes += 1
        _enter_child(s, path[s.depth])
        literal = _visit(s, path[s.depth].first_set)
        if literal != FALSE:
            s.depth += 1
            node = path[s.depth]
            node.steps_end = s.written
            write(s, BRANCH)
            write(s, literal)
            node.first_child_at = node.child_at = s.written
            node.first, node.top, node.numbered = s.first, s.top, s.numbered
            node.first_set, node.top_set, node.cost = s.first_set, s.top_set, s.limit - s.slack
            node.literal, node.is_second = literal, False
            continue
        write(s, CLOSE)
        while s.depth > 0 and path[s.depth].is_second:
            s.value[path[s.depth].literal] = s.value[path[s.depth].literal ^ 1] = IS_OPEN
            s.depth -= 1
        path[s.depth].literal ^= 1
        path[s.depth].is_second, path[s.depth].child_at = True, s.written
        s.depth = s.depth if s.depth else FINISHED


@helper
def _enter_child(s: State, parent: Any) -> None:
    """Make the parent's branch literal true, and copy the clauses that this leaves open."""
    true, false = parent.literal, parent.literal ^ 1
    s.value[true], s.value[false] = IS_TRUE, IS_FALSE
    s.first = s.top = parent.top
    s.first_set = s.top_set = parent.top_set
    s.numbered, s.unit_count, s.slack = parent.numbered, 0, s.limit - parent.cost
    for literal in range(s.literal_count):
        s.binary_end[literal] = s.ternary_end[literal] = s.list_start[literal]
    for slot in range(parent.first, parent.top):
        if s.slack < 0:
            return
        a, b, c = s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2]
        if c == LONG:
            a, b, c, is_satisfied = _open_literals(s, s.number[slot])
        else:
            is_satisfied = (a == true) | (b == true) | (c == true)
            a, b, c = (b, c, FALSE) if a == false else (a, b, c)
            b, c = (c, FALSE) if b == false else (b, c)
            c = FALSE if c == false else c
        s.copy[slot] = NO_SLOT
        if is_satisfied | (s.weight[slot] == 0):
            continue
        if a == FALSE:
            pay(s, s.number[slot], s.weight[slot])
        else:
            s.copy[slot] = s.top
            add_clause(s, a, b, c, s.number[slot], s.weight[slot])


@inlined
def _open_literals(s: State, number: int) -> tuple[int, int, int, bool]:
    """Of a given clause, with ``LONG`` last if there are over three; and whether it holds."""
    a, b, c, count = FALSE, FALSE, FALSE, 0
    for at in range(s.given_starts[number], s.given_starts[number + 1]):
        literal = s.given_literals[at]
        if s.value[literal] == IS_TRUE:
            return a, b, c, True
        if s.value[literal] == IS_OPEN:
            a, b, c, count = literal, a, b, count + 1
    return a, b, LONG if count > 3 else c, False


@helper
def _visit(s: State, first_inherited: int) -> int:
    """The literal to branch on, or FALSE if the present node is closed."""
    if s.slack < 0:
        return FALSE
    for at in range(s.unit_count):
        if s.weight[s.units[at]] > s.slack:  # its negation will be closed at once
            return int(s.literals[s.units[at], 0] ^ 1)
    if is_out_of_reach(s, first_inherited):
        write_sets(s)
        return FALSE
    literal = _best_literal(s)
    if literal == FALSE:  # no clause is open, so this is a cheaper assignment
        for other in range(s.literal_count):
            s.best[other] = s.value[other] == IS_TRUE
        s.limit -= s.slack + 1
    return literal


@helper
def _best_literal(s: State) -> int:
    """The variable that scores well in both signs, with the sign that satisfies more."""
    for literal in range(s.literal_count):
        s.score[literal] = 0
    heaviest = s.slack + 1.0  # any more weight makes no difference
    for slot in range(s.first, s.top):
        a, b, c = s.literals[slot, 0], s.literals[slot, 1], s.literals[slot, 2]
        worth = _UNIT if b == FALSE else _BINARY if c == FALSE else _LONGER
        worth *= min(s.weight[slot], heaviest)
        s.score[a] += worth
        s.score[b] += worth
        s.score[c] += worth
    best, most = FALSE, 0.0
    for literal in range(2, s.literal_count, 2):
        positive, negative = s.score[literal], s.score[literal + 1]
        merit = positive * negative + positive + negative
        if merit > most:
            best, most = literal + (negative > positive), merit
    return best
