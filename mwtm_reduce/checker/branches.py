"""Proofs by branch and bound that no assignment of a MaxSAT formula costs less than a bound.

Each step keeps this true of every assignment that agrees with the branches so far, and keeps the
hard clauses: its cost is at least what has been paid, plus the weight that its false clauses still
have. A branch may be closed once the bound has been paid. docs/reference/proofs.md has the format.

A proof can also be replayed in parts. Each part is for one *cube*, which is a list of literals that
are taken to be true, and ``Cases`` tells when the cubes leave out no assignment.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Runner, interpreted
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import PlainFormula

Cube = tuple[int, ...]
"""Its literals are written as in a proof: x is 2x, and its negation is 2x + 1."""

_CLOSE, _BRANCH, _RESOLVE, _SET = range(4)
_FIELD_COUNTS = (0, 1, 4, 2)  # how many numbers follow each of those; a set then has its items
_TRUE, _FALSE = 0, 1  # the literals of variable 0
_HARD = -1  # as a weight
_NO_NUMBER = -1  # what is read where a number is cut off or too long
_SEVERAL_LITERALS = -1
_NO_PROBE = -1
_LONGEST_NUMBER = 63  # bits
_USUAL_ROOM = 1 << 13  # for what one path adds and changes; more takes long to allocate

_FAULTS = (
    "",
    "is cut off, or has a number that is out of range",
    "closes a branch before the bound is paid",
    "branches on or probes a variable that has a value",
    "takes more weight than a clause has",
    "uses a clause that has too many literals that are not false",
    "has a set that does not end in a conflict",
    "holds too much on one path",
    "goes on after its last branch is closed",
    "branches away from its cube",
)
_SOUND, _MALFORMED, _UNPAID, _ASSIGNED, _OVERDRAWN = range(5)
_OPEN, _CONSISTENT, _FULL, _SURPLUS, _ASTRAY = range(5, 10)


class _Store(NamedTuple):
    """The formula's clauses, and then those that the present path has added."""

    starts: Any  # by clause: the place of its first literal
    literals: Any  # by place
    weights: Any  # by clause: what it has left
    charged_for: Any  # by clause: the last set that took weight from it


class _History(NamedTuple):
    """Each change of a weight on the present path, so that it can be undone."""

    changed_clause: Any
    old_weight: Any


class _Assignment(NamedTuple):
    is_true: Any  # by literal: on the path, or within the present set
    trail: Any  # the literals that the present set has made true, in order


class _Path(NamedTuple):
    """By depth: each open branch, and how things stood before it."""

    branch_literal: Any  # the one that is true now
    is_last_side: Any
    owed_before: Any
    clauses_before: Any
    changes_before: Any


class Cases:
    """The cubes on which a bound has been proven. Two halves of a cube prove it for the whole.

    >>> cases = Cases()
    >>> cases.add((2,), bound=7)
    >>> cases.add((3, 4), bound=6)
    >>> cases.bound
    0
    >>> cases.add((3, 5), bound=9)
    >>> cases.bound
    6
    """

    def __init__(self) -> None:
        self._bounds: dict[Cube, int] = {}

    def add(self, cube: Cube, bound: int) -> None:
        while cube and (other_half := (*cube[:-1], cube[-1] ^ 1)) in self._bounds:
            bound = min(bound, self._bounds.pop(other_half))
            cube = cube[:-1]
        self._bounds[cube] = bound

    @property
    def bound(self) -> int:
        """What is proven of every assignment."""
        return self._bounds.get((), 0)


def check_branches(
    formula: PlainFormula,
    bound: int,
    steps: bytes | memoryview,
    run: Runner = interpreted,
    cube: Cube = (),
) -> None:
    """Return only if the steps prove the bound, which is in units, wherever the cube is true.

    The proof's first branches are on the cube's literals, and their other sides are left out.
    """
    require(0 <= bound < 2**63 and formula.soft_total() < 2**63, "the bound is out of range")
    proof, assumed = np.frombuffer(steps, dtype=np.uint8), np.array(cube, dtype=np.int64)
    fields = np.zeros(max(_FIELD_COUNTS), np.int64)
    for room in (min(_USUAL_ROOM, len(steps)), len(steps)):
        memory = _memory(formula, room)
        fault, at = run(_replay, proof, bound, len(formula.clauses), assumed, *memory, fields)
        if fault != _FULL:
            break
    require(fault == _SOUND, f"the proof {_FAULTS[fault]}, at byte {at} of its steps")


def _memory(formula: PlainFormula, room: int) -> tuple[_Store, _History, _Assignment, _Path]:
    """With room for so many new clauses, and as many changes of weight."""
    given, variables = formula.clauses, formula.clauses.variables + 1
    new_clauses, changes = min(room, limits.CLAUSES), min(room, limits.LITERALS)
    most_clauses = len(given) + new_clauses
    store = _Store(
        starts=np.zeros(most_clauses + 1, np.uint32),
        literals=np.zeros(len(given.literals) + 3 * new_clauses, np.uint32),
        weights=np.zeros(most_clauses, np.int64),
        charged_for=np.zeros(most_clauses, np.int64),
    )
    store.starts[1 : len(given) + 1] = np.cumsum(given.widths)
    store.literals[: len(given.literals)] = 2 * np.abs(given.literals) + (given.literals < 0)
    store.weights[: len(given)] = [_HARD if w is None else w for w in formula.weights]
    history = _History(np.zeros(changes, np.uint32), np.zeros(changes, np.int64))
    assignment = _Assignment(np.zeros(2 * variables, np.bool_), np.zeros(2 * variables, np.uint32))
    assignment.is_true[_TRUE] = True
    path = _Path(*(np.zeros(variables, np.int64) for _ in _Path._fields))
    return store, history, assignment, path


def _replay(
    proof: Any,
    owed: int,
    clauses: int,
    cube: Any,
    store: _Store,
    history: _History,
    assignment: _Assignment,
    path: _Path,
    fields: Any,
) -> tuple[int, int]:
    """Returns a fault, and its byte. At first the bound is owed, and there are so many clauses.

    It is one function, with its steps inside, so that it can be compiled as it stands.
    """
    starts, literals, weights, charged_for = store
    changed_clause, old_weight = history
    is_true, trail = assignment
    branch_literal, is_last_side, owed_before, clauses_before, changes_before = path
    at = 0  # the next byte of the proof
    changes = 0
    depth = 0

    def read() -> int:
        """Seven bits a byte, the lowest first."""
        nonlocal at
        number, shift = 0, 0
        while at < len(proof) and shift < _LONGEST_NUMBER:
            byte = proof[at]
            at += 1
            number |= (byte & 127) << shift
            shift += 7
            if byte < 128:
                return int(number)
        return _NO_NUMBER

    def is_open(literal: int) -> bool:
        return not (is_true[literal] or is_true[literal ^ 1])

    def only_literal(clause: int, ignored: int) -> int:
        """The one that is neither false nor ignored. It is FALSE if there is none."""
        found, count = _FALSE, 0
        for place in range(starts[clause], starts[clause + 1]):
            literal = literals[place]
            # Unlike "and", & makes no branch, which the processor would often guess wrong.
            counts = (not is_true[literal ^ 1]) & (literal != ignored) & (literal != found)
            found = literal if counts else found
            count += counts
        return found if count <= 1 else _SEVERAL_LITERALS

    def charge(clause: int, weight: int) -> int:
        """Take weight from a clause. A hard one has any weight to give."""
        nonlocal changes
        if weights[clause] == _HARD:
            return _SOUND
        if changes == len(old_weight):
            return _FULL
        if weights[clause] < weight:
            return _OVERDRAWN
        changed_clause[changes], old_weight[changes] = clause, weights[clause]
        changes += 1
        weights[clause] -= weight
        return _SOUND

    def branch(literal: int) -> int:
        nonlocal depth
        if literal >= len(is_true):
            return _MALFORMED
        if not is_open(literal):
            return _ASSIGNED
        if depth < len(cube) and literal != cube[depth]:
            return _ASTRAY
        is_true[literal] = True
        branch_literal[depth], is_last_side[depth] = literal, depth < len(cube)
        owed_before[depth], clauses_before[depth], changes_before[depth] = owed, clauses, changes
        depth += 1
        return _SOUND

    def backtrack() -> bool:
        """Go to the other side of the last branch that has one left. Returns whether any has."""
        nonlocal owed, clauses, changes, depth
        while depth > 0 and is_last_side[depth - 1]:
            depth -= 1
            is_true[branch_literal[depth]] = False
        if depth == 0:
            return False
        last = depth - 1
        owed, clauses = owed_before[last], clauses_before[last]
        while changes > changes_before[last]:
            changes -= 1
            weights[changed_clause[changes]] = old_weight[changes]
        is_true[branch_literal[last]] = False
        branch_literal[last] ^= 1
        is_true[branch_literal[last]] = is_last_side[last] = True
        return True

    def resolve(weight: int, x: int, one: int, other: int) -> int:
        """(x or a) and (not x or b) give weight to three clauses that cost the same together."""
        nonlocal clauses
        if x >= len(is_true) or max(one, other) >= clauses:
            return _MALFORMED
        a, b = only_literal(one, x), only_literal(other, x ^ 1)
        if a == _SEVERAL_LITERALS or b == _SEVERAL_LITERALS:
            return _OPEN
        if clauses + 3 > len(weights):
            return _FULL
        for clause in (one, other):
            fault = charge(clause, weight)
            if fault != _SOUND:
                return fault
        for first, second, third in ((_FALSE, a, b), (x, a, b ^ 1), (x ^ 1, a ^ 1, b)):
            start = starts[clauses]
            literals[start], literals[start + 1], literals[start + 2] = first, second, third
            starts[clauses + 1], weights[clauses] = start + 3, weight
            clauses += 1
        return _SOUND

    def undo(start: int, stop: int) -> None:
        for place in range(start, stop):
            is_true[trail[place]] = False

    def pay_for_set(weight: int, size: int) -> int:
        """Unit propagation must show that one of the set's clauses is false."""
        nonlocal owed
        this_set = at  # no other set starts at this byte
        trail_size, probe_place, is_refuted = 0, _NO_PROBE, False
        for _ in range(size):
            item = read()
            is_probe, number = item & 1, item >> 1
            if item < 0 or number >= (len(is_true) if is_probe else clauses):
                return _MALFORMED
            if is_probe:
                if not is_open(number) or probe_place != _NO_PROBE:
                    return _ASSIGNED
                literal, probe_place = number, trail_size
            else:
                literal = only_literal(number, _FALSE)
                if literal == _SEVERAL_LITERALS:
                    return _OPEN
                if charged_for[number] != this_set:
                    charged_for[number] = this_set
                    fault = charge(number, weight)
                    if fault != _SOUND:
                        return fault
            if literal == _FALSE and probe_place != _NO_PROBE:  # so the probe's negation holds
                undo(probe_place, trail_size)
                literal = trail[probe_place] ^ 1
                trail_size, probe_place = probe_place, _NO_PROBE
            if literal == _FALSE:
                is_refuted = True
            elif not is_true[literal]:
                is_true[literal], trail[trail_size] = True, literal
                trail_size += 1
        undo(0, trail_size)
        owed = max(0, owed - weight)
        return _SOUND if is_refuted else _CONSISTENT

    fault = _SOUND
    while fault == _SOUND:
        kind = read()
        if not _CLOSE <= kind <= _SET:
            return _MALFORMED, at
        for field in range(_FIELD_COUNTS[kind]):
            fields[field] = read()
            if fields[field] == _NO_NUMBER:
                return _MALFORMED, at
        if kind == _BRANCH:
            fault = branch(fields[0])
        elif kind == _RESOLVE:
            fault = resolve(fields[0], fields[1], fields[2], fields[3])
        elif kind == _SET:
            fault = pay_for_set(fields[0], fields[1])
        elif owed > 0:
            fault = _UNPAID
        elif not backtrack():
            return (_SOUND if at == len(proof) else _SURPLUS), at
    return fault, at
