"""Sets of clauses as rows of 64-bit words, with a bit for each slot."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from mwtm_reduce.runtime.compiling import inlined

_numba: Any = import_module("numba")
_ON_A_WORD = _numba.int64(_numba.int64)


def _lowest_bit(_context: Any, _word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(_numba.boolean, True))

    return _ON_A_WORD, generate


def _bit_count(_context: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return _ON_A_WORD, generate


# Each of these compiles to one machine instruction.
lowest_bit = _numba.extending.intrinsic(_lowest_bit)
"""Its position, in a word that is not 0."""
bit_count = _numba.extending.intrinsic(_bit_count)


@inlined
def has(row: Any, slot: int) -> bool:
    return bool(row[slot >> 6] >> (slot & 63) & 1)


@inlined
def include(row: Any, slot: int) -> None:
    row[slot >> 6] |= 1 << (slot & 63)


@inlined
def exclude(row: Any, slot: int) -> None:
    row[slot >> 6] &= ~(1 << (slot & 63))


@inlined
def put(row: Any, slot: int, is_in: bool) -> None:
    """Include or exclude, with no branch for the processor to guess at."""
    row[slot >> 6] = row[slot >> 6] & ~(1 << (slot & 63)) | int(is_in) << (slot & 63)


@inlined
def list_slots(bits: int, word: int, slots: Any, size: int) -> int:
    """Append the slots of one word of a row to a list of that size. Returns its new size."""
    while bits:
        bit = lowest_bit(bits)
        bits ^= 1 << bit
        slots[size] = 64 * word + bit
        size += 1
    return size
