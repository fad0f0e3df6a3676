"""CaDiCaL's binary LRAT trace, cut down to what the empty clause needs, and renumbered.

A step is ``a``, its number, literals, 0, hints, 0; or ``d``, numbers, 0. Each number is written
doubled, seven bits a byte. So a zero byte is always the number 0.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce.errors import SolverError
from mwtm_reduce.runtime.compiling import compiled, runner

_ADD = ord("a")
_SHORTEST_STEP = 5


def trimmed(trace: Any, given: int, skipped: int = 0) -> bytes:
    """The formula has ``given`` clauses, which the proof numbers from ``skipped + 1``."""
    run = runner(len(trace), compiled)
    most = given + len(trace) // _SHORTEST_STEP + 2
    literals_at, new_number = np.zeros(most, dtype=np.int64), np.zeros(most, dtype=np.int64)
    # Only what is written takes memory, so there is room for numbers that grow.
    proof = np.zeros(5 * len(trace), dtype=np.uint8)
    if not (size := run(_trim, trace, given, skipped, literals_at, new_number, proof)):
        raise SolverError("wrote a proof that does not reach the empty clause")
    return proof[:size].tobytes()


def _trim(
    trace: Any, given: int, skipped: int, literals_at: Any, new_number: Any, proof: Any
) -> int:
    """Returns the size of the proof. Both tables go by the trace's numbers."""

    def read(at: int) -> tuple[int, int]:
        number, shift = 0, 0
        while trace[at] > 127:
            number |= (trace[at] & 127) << shift
            shift += 7
            at += 1
        number |= (trace[at] & 127) << shift
        return number >> 1, at + 1

    def past_zero(at: int) -> int:
        while trace[at]:
            at += 1
        return at + 1

    def write(at: int, number: int) -> int:
        number *= 2
        while number > 127:
            proof[at] = (number & 127) | 128
            at += 1
            number >>= 7
        proof[at] = number
        return at + 1

    # Find the added clauses, up to the empty one.
    at, empty, highest = 0, 0, 0
    while at < len(trace) and not empty:
        if trace[at] == _ADD:
            number, at = read(at + 1)
            literals_at[number] = at
            if trace[at] == 0:
                empty = number
            highest = max(highest, number)
            at = past_zero(at)
        at = past_zero(at)
    if not empty:
        return 0

    # Mark those that it needs. A hint has a lower number than its clause.
    new_number[empty] = 1
    for number in range(highest, 0, -1):
        if new_number[number] and literals_at[number]:
            at = past_zero(literals_at[number])
            while trace[at]:
                hint, at = read(at)
                new_number[hint] = 1

    # CaDiCaL numbers clauses as they come, so those that it derives while loading lie among the
    # given ones.
    last_given, last_added, size = skipped, skipped + given, 0
    for number in range(1, highest + 1):
        if not literals_at[number] and last_given < skipped + given:
            new_number[number] = last_given = last_given + 1
        elif new_number[number]:
            new_number[number] = last_added = last_added + 1
            proof[size] = _ADD
            size = write(size + 1, last_added)
            at = literals_at[number]
            while trace[at]:
                proof[size] = trace[at]
                size, at = size + 1, at + 1
            size, at = size + 1, at + 1
            while trace[at]:
                hint, at = read(at)
                size = write(size, new_number[hint])
            size += 1
    return size
