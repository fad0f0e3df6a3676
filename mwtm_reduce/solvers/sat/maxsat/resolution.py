"""MaxSAT resolution, on clauses of up to two literals. Every assignment keeps its cost:

    (x or a), (not x or b)   become   (a or b), (x or a or not b), (not x or not a or b).

Setting an inconsistent set aside raises the bound of one node. Resolving it down to the empty
clause raises that of the whole subtree, and leaves clauses that later sets can use. That pays for
two shapes of set, which leave few and short ones: chains from unit clauses, and triangles.
"""

from __future__ import annotations

from mwtm_reduce.runtime.compiling import helper, inlined
from mwtm_reduce.solvers.sat.maxsat.state import (
    FALSE,
    IS_TRUE,
    LOG,
    NO_SLOT,
    RESOLVE,
    TRUE,
    UNLIMITED,
    State,
    add_clause,
    close_clause,
    less,
    log,
    pay,
    take_spare,
    write,
)


@inlined
def _beside(s: State, slot: int, literal: int) -> int:
    """The other literal of a binary clause; FALSE for a unit."""
    return int(s.literals[slot, 1 if s.literals[slot, 0] == literal else 0])


@helper
def resolve(s: State, pivot: int, one: int, other: int, weight: int) -> int:
    """Slot ``one`` has the literal ``pivot``, and ``other`` its negation.

    Returns the slot of the resolvent. If that is empty, it is paid for.
    """
    a, b = _beside(s, one, pivot), _beside(s, other, pivot ^ 1)
    write(s, RESOLVE)
    write(s, weight)
    write(s, pivot)
    write(s, s.number[one])
    write(s, s.number[other])
    _spend(s, one, weight)
    _spend(s, other, weight)
    number = s.numbered
    s.numbered += 3
    if a != b:  # or these always hold
        _add_short(s, pivot, a, b ^ 1, number + 1, weight)
        _add_short(s, pivot ^ 1, a ^ 1, b, number + 2, weight)
    elif a == FALSE:
        pay(s, number, weight)
        return NO_SLOT
    return _add_short(s, max(a, b), min(a, b), FALSE, number, weight)


@helper
def _spend(s: State, slot: int, weight: int) -> None:
    log(s, slot, False)
    s.weight[slot] = less(s.weight[slot], weight)
    take_spare(s, slot, weight)
    if s.weight[slot] == 0:
        close_clause(s, slot)


@helper
def _add_short(s: State, own: int, a: int, b: int, number: int, weight: int) -> int:
    """Returns the clause's slot. One that always holds is left out."""
    if a == TRUE or b == TRUE:
        return NO_SLOT
    if a == own:
        a = FALSE
    if b in (a, own):
        b = FALSE
    return add_clause(s, own, max(a, b), min(a, b), number, weight)


@inlined
def _has_room(s: State, steps: int) -> bool:
    """Most of the log is kept for what later steps do to the new clauses."""
    return bool(s.free_slots >= 3 * steps and s.logged < LOG // 8)


@inlined
def _cause(s: State, literal: int) -> int:
    """The true literal that made this one true through a binary clause; TRUE after a unit."""
    return _beside(s, s.reason[literal], literal) ^ 1


@helper
def resolve_triangle(s: State, conflict: int) -> int:
    """If one literal implies two that a binary clause excludes, derive its negation as a unit.

    Returns the slot of that unit, if the conflict has this shape.
    """
    one, other = s.literals[conflict, 0] ^ 1, s.literals[conflict, 1] ^ 1
    if s.literals[conflict, 2] != FALSE or other == TRUE or not _has_room(s, 2):
        return NO_SLOT
    first, second = s.reason[one], s.reason[other]
    if min(first, second) < 0 or s.literals[first, 2] != FALSE or s.literals[second, 2] != FALSE:
        return NO_SLOT
    weight = min(s.spare[conflict], s.spare[first], s.spare[second])
    if _cause(s, one) != _cause(s, other) or _cause(s, one) == TRUE or weight == UNLIMITED:
        return NO_SLOT
    return resolve(s, other, second, resolve(s, one, first, conflict, weight), weight)


@helper
def resolve_chains(s: State, conflict: int, weight: int) -> bool:
    """If the set in ``found`` is made of chains of binary clauses from units, resolve it away.

    Each chain is resolved forwards, so that all that it leaves behind is binary.
    """
    units, size = 0, s.found_size
    for at in range(size):
        slot = s.found[at]
        if slot < 0 or s.literals[slot, 2] != FALSE:
            return False
        units += s.literals[slot, 1] == FALSE
    if units != 2 or weight == UNLIMITED or not _has_room(s, size):
        return False  # with one unit, the two chains start together
    for at in range(size - 1):
        slot = s.found[at]
        literal = s.literals[slot, 0 if s.value[s.literals[slot, 0]] == IS_TRUE else 1]
        cause = _cause(s, literal)
        if cause != TRUE:
            s.reason[literal] = resolve(s, cause, s.reason[cause], slot, weight)
    for at in range(2):
        cause = s.literals[s.found[size - 1], at] ^ 1
        if cause != TRUE:
            conflict = resolve(s, cause, s.reason[cause], conflict, weight)
    return True
