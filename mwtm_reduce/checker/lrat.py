"""Clause proofs with hints (LRAT), in their binary form.

A step adds a clause, and lists the earlier ones that refute its negation by unit propagation. If
those run out first, the clause must be a resolution asymmetric tautology (RAT) on its first
literal: each clause with the opposite literal is named by a negative hint, followed by the hints
that refute the resolvent, or else the resolvent must hold already.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Runner, interpreted
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import Clauses

_ADD, _DELETE = ord("a"), ord("d")
_LONGEST_NUMBER = 56  # bits
_FAULTS = (
    "",
    "clause {} does not follow from its hints",
    "the proof does not reach the empty clause; it may be cut off",
    "a number in the proof is cut off or too long",
    "a step of the binary proof starts with neither a nor d",
    "the proof is cut off, or a step has no number",
    "clause {} has a literal past the limit on variables",
)
_PROVEN, _UNSOUND, _UNFINISHED, _BAD_NUMBER, _BAD_STEP, _CUT_OFF, _BAD_LITERAL = range(7)


def check_lrat(formula: Clauses, proof: bytes, run: Runner = interpreted) -> None:
    """Return only if the proof derives the empty clause. The formula's clauses count from 1."""
    most_clauses = len(formula) + proof.count(b"\0") // 2 + 2  # a step that adds has two zeros
    most_literals = len(formula.literals) + len(proof)
    literal_count = 2 * max(formula.variables, limits.PROOF_VARIABLES) + 2
    starts, literals = np.zeros(most_clauses + 1, np.int64), np.zeros(most_literals, np.int32)
    starts[2 : len(formula) + 2] = np.cumsum(formula.widths)
    literals[: len(formula.literals)] = 2 * np.abs(formula.literals) + (formula.literals < 0)
    table_size = 2 << most_clauses.bit_length()
    fault, number = run(
        _replay,
        np.frombuffer(proof, dtype=np.uint8),
        len(formula),
        starts,
        literals,
        np.zeros(table_size, np.int64),
        np.zeros(table_size, np.int32),
        np.zeros(most_clauses, np.bool_),
        np.zeros(most_clauses, np.int32),
        np.zeros(literal_count, np.bool_),
        np.zeros(literal_count, np.int32),
        np.zeros(literal_count, np.int64),
        np.zeros(most_literals + 1, np.int64),
        np.zeros(most_literals, np.int32),
    )
    require(fault == _PROVEN, _FAULTS[fault].format(number))


def _replay(
    proof: Any,
    given: int,
    starts: Any,
    literals: Any,
    numbers: Any,
    stored_as: Any,
    is_live: Any,
    resolved_for: Any,
    is_false: Any,
    trail: Any,
    last_place: Any,
    place_before: Any,
    owner: Any,
) -> tuple[int, int]:
    """Returns a fault, and the number of its clause.

    Literals are 2x or 2x + 1. Clauses are stored in turn from 1, and a hash table, ``numbers`` and
    ``stored_as``, finds them. The last three arrays link each literal's places, counted from 1.
    They are filled in only when a RAT step needs them.
    """
    at, size, linked = 0, 0, 0

    def read() -> int:
        """The next number, or -1."""
        nonlocal at
        number, shift = 0, 0
        while at < len(proof) and shift < _LONGEST_NUMBER:
            byte, at = proof[at], at + 1
            number, shift = number | (byte & 127) << shift, shift + 7
            if byte < 128:
                return int(number)
        return -1

    def entry(number: int) -> int:
        place = number & len(numbers) - 1
        while numbers[place] != number and numbers[place] != 0:
            place = 5 * place + 1 & len(numbers) - 1  # this visits every place
        return place

    def falsify(literal: int) -> None:
        nonlocal size
        if not is_false[literal]:
            is_false[literal], trail[size], size = True, literal, size + 1

    def undo(kept: int) -> None:
        nonlocal size
        while size > kept:
            size -= 1
            is_false[trail[size]] = False

    def propagate() -> tuple[int, int]:
        """Follow hints. Returns 1 for a conflict, 0 for none, or -1; and the number after them."""
        outcome, hint = 0, read()
        while hint > 0 and not hint & 1:
            if outcome == 0:
                clause, left = stored_as[entry(hint >> 1)], 0
                for place in range(starts[clause], starts[clause + 1]):
                    if not is_false[literals[place]] and literals[place] != left:
                        left = literals[place] if left == 0 else -1
                if left < 0 or not is_live[clause]:
                    outcome = -1
                elif left == 0:
                    outcome = 1
                else:
                    falsify(left ^ 1)
            hint = read()
        return outcome, hint

    def has_true_literal(clause: int, ignored: int) -> bool:
        found = False
        for place in range(starts[clause], starts[clause + 1]):
            found |= literals[place] != ignored and is_false[literals[place] ^ 1]
        return found

    for clause in range(1, given + 1):
        numbers[clause], stored_as[clause], is_live[clause] = clause, clause, True
    new = given + 1
    while at < len(proof):
        kind, code = read(), read()
        if kind == _DELETE:
            while code > 0:
                is_live[stored_as[entry(code >> 1)]] = False
                code = read()
            if code < 0:
                return _CUT_OFF if at == len(proof) else _BAD_NUMBER, 0
            continue
        if kind != _ADD:
            return _BAD_STEP, 0
        if code < 2 or code & 1:
            return _CUT_OFF, 0

        # Suppose that the clause is false.
        number, end, literal = code >> 1, starts[new], read()
        while literal > 0:
            if not 1 < literal < len(is_false):
                return _BAD_LITERAL, number
            literals[end], end = literal, end + 1
            falsify(literal)
            literal = read()
        outcome, hint = propagate()
        if outcome == 0 and end > starts[new]:
            opposite, outcome, kept = literals[starts[new]] ^ 1, 1, size
            while hint > 0 and outcome == 1:
                other = stored_as[entry(hint >> 1)]
                resolved_for[other], holds = new, has_true_literal(other, opposite)
                for place in range(starts[other], starts[other + 1]):
                    if literals[place] != opposite:
                        falsify(literals[place])
                outcome, hint = propagate()
                outcome = 1 if holds else outcome
                undo(kept)
            while linked < new - 1:
                linked += 1
                for place in range(starts[linked], starts[linked + 1]):
                    place_before[place + 1], owner[place] = last_place[literals[place]], linked
                    last_place[literals[place]] = place + 1
            place = last_place[opposite]
            while place and outcome == 1:
                other, place = owner[place - 1], place_before[place]
                is_settled = resolved_for[other] == new or has_true_literal(other, opposite)
                outcome = 1 if is_settled or not is_live[other] else -1
        while hint > 0:
            hint = read()
        if min(literal, hint) < 0:
            return _CUT_OFF if at == len(proof) else _BAD_NUMBER, 0
        if outcome != 1:
            return _UNSOUND, number
        if end == starts[new]:
            return _PROVEN, number
        undo(0)
        place = entry(number)
        is_live[stored_as[place]] = False  # a number that is used again forgets its old clause
        numbers[place], stored_as[place], is_live[new] = number, new, True
        starts[new + 1], new = end, new + 1
    return _UNFINISHED, 0
