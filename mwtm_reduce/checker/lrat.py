"""Clause proofs with hints (LRAT), in their binary form.

A step adds a clause, and lists the earlier ones that refute its negation by unit propagation. If
those run out first, the clause must be a resolution asymmetric tautology (RAT) on its first
literal: each clause with the opposite literal is named by a negative hint, followed by the hints
that refute the resolvent, or else the resolvent must hold already. ``check_hints``, within
``_replay``, is that rule.

The proof names a clause by a *number* of its own choice, and writes each number or literal as a
*code*: n as 2n, and -n as 2n + 1. A *clause* here is its position in the store.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Runner, interpreted
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import Clauses

_ADD, _DELETE = ord("a"), ord("d")
_LONGEST_NUMBER = 56  # bits
_PROVEN, _UNSOUND, _UNFINISHED, _BAD_NUMBER, _BAD_STEP, _CUT_OFF, _BAD_LITERAL = range(7)
_FAULTS = {
    _PROVEN: "",
    _UNSOUND: "clause {} does not follow from its hints",
    _UNFINISHED: "the proof does not reach the empty clause; it may be cut off",
    _BAD_NUMBER: "a number in the proof is cut off or too long",
    _BAD_STEP: "a step of the binary proof starts with neither a nor d",
    _CUT_OFF: "the proof is cut off, or a step has no number",
    _BAD_LITERAL: "clause {} has a literal past the limit on variables",
}

_END = 0  # the code that ends a list of literals or hints
_NO_NUMBER = -1  # what is read where a number is cut off or too long
_NO_LITERAL, _SEVERAL_LITERALS = 0, -1  # literals start from 2
_CONFLICT, _NO_CONFLICT, _WRONG = range(3)  # what following a list of hints comes to


class _Store(NamedTuple):
    """The clauses, in turn from 1. Variable x is the literal 2x, and its negation is 2x + 1."""

    starts: Any  # by clause: the place of its first literal
    literals: Any  # by place
    is_live: Any  # by clause: whether it has not been deleted. Clause 0 is never live
    resolved_for: Any  # by clause: the last RAT step that had hints for it


class _Numbering(NamedTuple):
    """A hash table from the proof's numbers, which may be any, to the clauses of the store."""

    numbers: Any  # by slot; 0 where it is free
    stored_as: Any  # by slot


class _Assignment(NamedTuple):
    """What is assumed or implied within one step."""

    is_false: Any  # by literal
    trail: Any  # the false literals, in the order in which they became so


class _Occurrences(NamedTuple):
    """For each literal, a linked list of its places. A link is a place plus 1, or 0 at the end."""

    last_link: Any  # by literal
    link_before: Any  # by place
    clause_at: Any  # by place


def check_lrat(formula: Clauses, proof: bytes, run: Runner = interpreted) -> None:
    """Return only if the proof derives the empty clause. The formula's clauses count from 1."""
    most_clauses = len(formula) + proof.count(b"\0") // 2 + 2  # a step that adds has two zeros
    most_places = len(formula.literals) + len(proof)
    most_literals = 2 * max(formula.variables, limits.PROOF_VARIABLES) + 2
    slots = 2 << most_clauses.bit_length()  # a power of two, of which over half stay free

    store = _Store(
        starts=np.zeros(most_clauses + 1, np.int64),
        literals=np.zeros(most_places, np.int32),
        is_live=np.zeros(most_clauses, np.bool_),
        resolved_for=np.zeros(most_clauses, np.int32),
    )
    store.starts[2 : len(formula) + 2] = np.cumsum(formula.widths)
    store.literals[: len(formula.literals)] = 2 * np.abs(formula.literals) + (formula.literals < 0)
    numbering = _Numbering(np.zeros(slots, np.int64), np.zeros(slots, np.int32))
    assignment = _Assignment(np.zeros(most_literals, np.bool_), np.zeros(most_literals, np.int32))
    occurrences = _Occurrences(
        last_link=np.zeros(most_literals, np.int64),
        link_before=np.zeros(most_places, np.int64),
        clause_at=np.zeros(most_places, np.int32),
    )
    steps = np.frombuffer(proof, dtype=np.uint8)
    fault, number = run(_replay, steps, len(formula), store, numbering, assignment, occurrences)
    require(fault == _PROVEN, _FAULTS[fault].format(number))


def _replay(
    proof: Any,
    given: int,
    store: _Store,
    numbering: _Numbering,
    assignment: _Assignment,
    occurrences: _Occurrences,
) -> tuple[int, int]:
    """Returns a fault, and the number of its clause. The store holds ``given`` clauses at first.

    It is one function, with its steps inside, so that it can be compiled as it stands.
    """
    starts, literals, is_live, resolved_for = store
    numbers, stored_as = numbering
    is_false, trail = assignment
    last_link, link_before, clause_at = occurrences
    at = 0  # the next byte of the proof
    trail_size = 0
    linked = 0  # how many clauses the lists of occurrences cover

    def read() -> int:
        """The next code. It has seven bits a byte, the lowest first."""
        nonlocal at
        code, shift = 0, 0
        while at < len(proof) and shift < _LONGEST_NUMBER:
            byte = proof[at]
            at += 1
            code |= (byte & 127) << shift
            shift += 7
            if byte < 128:
                return int(code)
        return _NO_NUMBER

    def is_positive(code: int) -> bool:
        return code > _END and code % 2 == 0

    def slot_of(number: int) -> int:
        """Where the number is, or else a free slot. The probes visit every slot in the end."""
        mask = len(numbers) - 1
        probe = number & mask
        while numbers[probe] != number and numbers[probe] != 0:
            probe = (5 * probe + 1) & mask
        return probe

    def clause_named(code: int) -> int:
        return int(stored_as[slot_of(code >> 1)])

    def falsify(literal: int) -> None:
        nonlocal trail_size
        if not is_false[literal]:
            is_false[literal] = True
            trail[trail_size] = literal
            trail_size += 1

    def undo(kept: int) -> None:
        nonlocal trail_size
        while trail_size > kept:
            trail_size -= 1
            is_false[trail[trail_size]] = False

    def only_literal(clause: int) -> int:
        """The one that is not false."""
        found = _NO_LITERAL
        for place in range(starts[clause], starts[clause + 1]):
            literal = literals[place]
            if not is_false[literal] and literal != found:
                found = literal if found == _NO_LITERAL else _SEVERAL_LITERALS
        return found

    def has_true_literal(clause: int, ignored: int) -> bool:
        found = False
        for place in range(starts[clause], starts[clause + 1]):
            found |= literals[place] != ignored and is_false[literals[place] ^ 1]
        return found

    def propagate() -> tuple[int, int]:
        """Follow the positive hints. Returns what they come to, and the code after them."""
        outcome, hint = _NO_CONFLICT, read()
        while is_positive(hint):
            if outcome == _NO_CONFLICT:
                clause = clause_named(hint)
                unit = only_literal(clause)
                if unit == _SEVERAL_LITERALS or not is_live[clause]:
                    outcome = _WRONG
                elif unit == _NO_LITERAL:
                    outcome = _CONFLICT
                else:
                    falsify(unit ^ 1)
            hint = read()
        return outcome, hint

    def refute_resolvents(new: int, opposite: int, hint: int) -> tuple[bool, int]:
        """Follow each negative hint. Returns whether all hold, and the code after the last read."""
        all_hold, kept = True, trail_size
        while hint > _END and all_hold:  # it is negative, since propagate has stopped at it
            other = clause_named(hint)
            resolved_for[other] = new
            holds_already = has_true_literal(other, opposite)
            for place in range(starts[other], starts[other + 1]):
                if literals[place] != opposite:
                    falsify(literals[place])
            outcome, hint = propagate()
            all_hold = holds_already or outcome == _CONFLICT
            undo(kept)
        return all_hold, hint

    def leaves_out_no_resolvent(new: int, opposite: int) -> bool:
        """Whether each clause with that literal had hints, or needs none."""
        nonlocal linked
        while linked < new - 1:  # most proofs have no RAT step, so the lists are made only now
            linked += 1
            for place in range(starts[linked], starts[linked + 1]):
                clause_at[place] = linked
                link_before[place] = last_link[literals[place]]
                last_link[literals[place]] = place + 1
        is_complete, link = True, last_link[opposite]
        while link != 0 and is_complete:
            other = clause_at[link - 1]
            if is_live[other] and resolved_for[other] != new:
                is_complete = has_true_literal(other, opposite)
            link = link_before[link - 1]
        return is_complete

    def check_hints(new: int, is_empty: bool) -> tuple[bool, int]:
        """Whether they refute the negation of the new clause, or else show it to be a RAT.

        Also returns the code that ended them.
        """
        outcome, hint = propagate()
        follows = outcome == _CONFLICT
        if outcome == _NO_CONFLICT and not is_empty:
            opposite = literals[starts[new]] ^ 1
            all_hold, hint = refute_resolvents(new, opposite, hint)
            follows = all_hold and leaves_out_no_resolvent(new, opposite)
        while hint > _END:
            hint = read()
        return follows, hint

    def give_number(clause: int, number: int) -> None:
        slot = slot_of(number)
        is_live[stored_as[slot]] = False  # a number that is used again forgets its old clause
        numbers[slot] = number
        stored_as[slot] = clause
        is_live[clause] = True

    for clause in range(1, given + 1):
        give_number(clause, clause)
    new = given + 1
    while at < len(proof):
        kind, code = read(), read()
        if kind == _DELETE:
            while code > _END:
                is_live[clause_named(code)] = False
                code = read()
            if code == _NO_NUMBER:
                return _CUT_OFF if at == len(proof) else _BAD_NUMBER, 0
            continue
        if kind != _ADD:
            return _BAD_STEP, 0
        if not is_positive(code):
            return _CUT_OFF, 0
        number = code >> 1

        # Store the clause, and assume that it is false.
        end, literal = starts[new], read()
        while literal > _END:
            if not 1 < literal < len(is_false):
                return _BAD_LITERAL, number
            literals[end] = literal
            end += 1
            falsify(literal)
            literal = read()
        is_empty = end == starts[new]

        follows, hint = check_hints(new, is_empty)
        if literal == _NO_NUMBER or hint == _NO_NUMBER:
            return _CUT_OFF if at == len(proof) else _BAD_NUMBER, 0
        if not follows:
            return _UNSOUND, number
        if is_empty:
            return _PROVEN, number

        undo(0)
        give_number(new, number)
        new += 1
        starts[new] = end
    return _UNFINISHED, 0
