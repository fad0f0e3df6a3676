"""Proofs by branch and bound that no assignment of a MaxSAT formula costs less than a bound.

Each step keeps this true of every assignment that agrees with the branches so far, and keeps the
hard clauses: its cost is at least what has been paid, plus the weight that its false clauses still
have. A branch may be closed once the bound has been paid. docs/reference/proofs.md has the format.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Runner, interpreted
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import PlainFormula

_CLOSE, _BRANCH, _RESOLVE, _SET = range(4)
_FALSE = 1  # a literal is 2x or 2x + 1, and variable 0 is true
_HARD = -1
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
)
_PROVEN, _MALFORMED, _UNPAID, _ASSIGNED, _OVERDRAWN, _OPEN, _CONSISTENT, _FULL, _SURPLUS = range(9)


def check_branches(
    formula: PlainFormula, bound: int, steps: bytes | memoryview, run: Runner = interpreted
) -> None:
    """Return only if the steps prove the bound, which is in units."""
    require(0 <= bound < 2**63 and formula.soft_total() < 2**63, "the bound is out of range")
    given, literal_count = formula.clauses, 2 * formula.clauses.variables + 2
    most_clauses = len(given) + min(len(steps), limits.CLAUSES)

    def padded(start: Any, size: int) -> Any:
        array = np.zeros(size, dtype=np.int64)
        array[: len(start)] = start
        return array

    codes = 2 * np.abs(given.literals) + (given.literals < 0)
    fault, at = run(
        _replay,
        np.frombuffer(steps, dtype=np.uint8),
        bound,
        len(given),
        padded(np.append(0, np.cumsum(given.widths)), most_clauses + 1),
        padded(codes, len(codes) + 3 * most_clauses),
        padded([_HARD if weight is None else weight for weight in formula.weights], most_clauses),
        padded([], most_clauses),
        padded([], 2 * min(len(steps), limits.LITERALS)),
        padded([1], literal_count),
        padded([], literal_count),
        padded([], 5 * literal_count),
    )
    require(fault == _PROVEN, f"the proof {_FAULTS[fault]}, at byte {at} of its steps")


def _replay(
    steps: Any,
    owed: int,
    clauses: int,
    starts: Any,
    literals: Any,
    weights: Any,
    last_charged: Any,
    history: Any,
    is_true: Any,
    supposed: Any,
    path: Any,
) -> tuple[int, int]:
    """Returns a fault, and where it is. ``history`` has each changed clause with its old weight.

    It is one function, with its steps inside, so that it can be compiled as it stands.
    """
    at, remembered, depth = 0, 0, 0

    def read() -> int:
        """The next number, or -1."""
        nonlocal at
        number, shift = 0, 0
        while at < len(steps) and shift < 63:
            byte, at = steps[at], at + 1
            number, shift = number | (byte & 127) << shift, shift + 7
            if byte < 128:
                return int(number)
        return -1

    def charge(clause: int, weight: int) -> int:
        nonlocal remembered
        if weights[clause] == _HARD:
            return _PROVEN
        if remembered == len(history):
            return _FULL
        history[remembered], history[remembered + 1] = clause, weights[clause]
        remembered += 2
        weights[clause] -= weight
        return _PROVEN if history[remembered - 1] >= weight else _OVERDRAWN

    def only_literal(clause: int, ignored: int) -> int:
        """Of those that are neither false nor ignored: FALSE if there is none, -1 if several."""
        found = _FALSE
        for place in range(starts[clause], starts[clause + 1]):
            literal = literals[place]
            if not is_true[literal ^ 1] and literal != ignored and literal != found:
                found = literal if found == _FALSE else -1
        return found

    def is_open(literal: int) -> bool:
        return not (is_true[literal] or is_true[literal ^ 1])

    while True:
        kind = read()
        if kind == _BRANCH:
            literal = read()
            if not 0 <= literal < len(is_true):
                return _MALFORMED, at
            if not is_open(literal):
                return _ASSIGNED, at
            path[depth], path[depth + 1], path[depth + 2] = literal, owed, clauses
            path[depth + 3], path[depth + 4] = remembered, False
            is_true[literal], depth = True, depth + 5

        elif kind == _CLOSE:
            if owed > 0:
                return _UNPAID, at
            while depth > 0 and path[depth - 1]:  # both sides of that branch are closed
                depth -= 5
                is_true[path[depth] ^ 1] = False
            if depth == 0:
                return (_PROVEN if at == len(steps) else _SURPLUS), at
            literal, owed, clauses = path[depth - 5], path[depth - 4], path[depth - 3]
            while remembered > path[depth - 2]:
                remembered -= 2
                weights[history[remembered]] = history[remembered + 1]
            is_true[literal], is_true[literal ^ 1], path[depth - 1] = False, True, True

        elif kind == _RESOLVE:
            weight, x, one, other = read(), read(), read(), read()
            if min(weight, x, one, other) < 0 or x >= len(is_true) or max(one, other) >= clauses:
                return _MALFORMED, at
            a, b = only_literal(one, x), only_literal(other, x ^ 1)
            if min(a, b) < 0:
                return _OPEN, at
            if clauses + 3 > len(weights):
                return _FULL, at
            for clause in (one, other):
                fault = charge(clause, weight)
                if fault:
                    return fault, at
            for first, second, third in ((_FALSE, a, b), (x, a, b ^ 1), (x ^ 1, a ^ 1, b)):
                start = starts[clauses]
                literals[start], literals[start + 1], literals[start + 2] = first, second, third
                starts[clauses + 1], weights[clauses], clauses = start + 3, weight, clauses + 1

        elif kind == _SET:
            weight, size, set_number = read(), read(), at
            if min(weight, size) < 0:
                return _MALFORMED, at
            count, probe, is_refuted = 0, -1, False
            for _ in range(size):
                item = read()
                if item < 0 or item >> 1 >= (len(is_true) if item & 1 else clauses):
                    return _MALFORMED, at
                if item & 1:
                    if not is_open(item >> 1) or probe >= 0:
                        return _ASSIGNED, at
                    literal, probe = item >> 1, count
                else:
                    clause, literal = item >> 1, only_literal(item >> 1, _FALSE)
                    if literal < 0:
                        return _OPEN, at
                    if last_charged[clause] != set_number:
                        fault, last_charged[clause] = charge(clause, weight), set_number
                        if fault:
                            return fault, at
                if literal == _FALSE and probe >= 0:  # the probe fails, so its negation holds
                    for place in range(probe, count):
                        is_true[supposed[place]] = False
                    literal, count, probe = supposed[probe] ^ 1, probe, -1
                if literal == _FALSE:
                    is_refuted = True
                elif not is_true[literal]:
                    is_true[literal], supposed[count], count = True, literal, count + 1
            for place in range(count):
                is_true[supposed[place]] = False
            if not is_refuted:
                return _CONSISTENT, at
            owed = max(0, owed - weight)

        else:
            return _MALFORMED, at
