"""LRAT and DRAT files, as text or in their binary form."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from mwtm_reduce.checker.drat import Unhinted
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.text import LENIENT, decode
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.runtime.varints import to_varints

ADD, DELETE = -(ord("a") // 2), ord("d") // 2
"""The bytes that open a binary step, as ``signed`` reads them."""

OnProgress = Callable[[float], None]

_CHUNK = 1 << 20
_LAST_BYTE = re.compile(b"[\x00-\x7f]")
_LONGEST_NUMBER = 8


def from_varints(data: bytes) -> Ints:
    """Whole numbers of seven bits a byte, the lowest first. A high bit says that more follow."""
    codes = np.frombuffer(data, dtype=np.uint8)
    ends = np.flatnonzero(codes < 128)
    lengths = np.diff(ends, prepend=-1)
    if len(codes) and (codes[-1] >= 128 or lengths.max() > _LONGEST_NUMBER):
        raise InputError("a number in the proof is cut off or too long")
    numbers = codes[ends].astype(np.int64)
    for back in range(1, int(lengths.max(initial=0))):
        longer = np.flatnonzero(lengths > back)
        numbers[longer] = numbers[longer] << 7 | codes[ends[longer] - back] & 127
    return numbers


def signed(numbers: Ints) -> Ints:
    """The binary forms write x as 2x, and -x as 2x + 1."""
    return np.where(numbers & 1, -(numbers >> 1), numbers >> 1)


def binary_lrat(data: bytes, on_progress: OnProgress) -> bytes:
    """The binary form, which is what the checker replays."""
    if _is_binary(data):
        return data
    pieces: list[bytes] = []
    numbers: list[int] = []
    runs = _runs(data, on_progress)
    for run in runs:
        if run[1:2] == [None]:
            numbers += [DELETE, *run[2:], 0]
        elif (hints := next(runs, None)) is None or not run:
            raise InputError("the proof is cut off, or a step has no number")
        else:
            numbers += [ADD, *run, 0, *hints, 0]
        if len(numbers) > _CHUNK:
            pieces.append(_encoded(numbers))
            numbers = []
    return b"".join([*pieces, _encoded(numbers)])


def _encoded(numbers: list[Any]) -> bytes:
    if None in numbers:
        raise InputError("a d stands where a number belongs")
    if max(map(abs, numbers), default=0) >= 2 ** (7 * _LONGEST_NUMBER - 1):
        raise InputError("a number in the proof is too long")
    array = np.array(numbers, dtype=np.int64)
    return to_varints(2 * np.abs(array) + (array < 0))


def read_drat(data: bytes, on_progress: OnProgress) -> Iterator[Unhinted]:
    for run in _runs(data, on_progress):
        if _is_binary(data):
            yield _opening(run), run[1:]
        elif None in run[1:]:
            raise InputError("a d stands where a number belongs")
        else:
            yield (True, run[1:]) if run[:1] == [None] else (False, run)


def _is_binary(data: bytes) -> bool:
    """A binary step ends in a zero byte. UTF-16 has those too, but starts otherwise."""
    return data[:1] == b"a" or (data[:1] == b"d" and data[1:2] != b"\0" and data.endswith(b"\0"))


def _opening(run: list[Any]) -> bool:
    """Whether a binary step deletes."""
    if not run or run[0] not in (ADD, DELETE):
        raise InputError("a step of the binary proof starts with neither a nor d")
    return bool(run[0] == DELETE)


def _runs(data: bytes, on_progress: OnProgress) -> Iterator[list[Any]]:
    """The numbers up to each 0, with None for a d in text."""
    pending: list[Any] = []
    for done, numbers in _binary_numbers(data) if _is_binary(data) else _text_numbers(data):
        on_progress(done)
        start = 0
        for _ in range(numbers.count(0)):
            stop = numbers.index(0, start)
            yield pending + numbers[start:stop]
            pending, start = [], stop + 1
        pending += numbers[start:]
    if pending:
        raise InputError("the last step has no closing 0; the proof may be cut off")


def _binary_numbers(data: bytes) -> Iterator[tuple[float, list[Any]]]:
    start = 0
    while start < len(data):
        last = _LAST_BYTE.search(data, start + _CHUNK)
        stop = last.end() if last else len(data)
        yield start / len(data), signed(from_varints(data[start:stop])).tolist()
        start = stop


def _text_numbers(data: bytes) -> Iterator[tuple[float, list[Any]]]:
    text, start = decode(data, "the proof", encoding=LENIENT).text + "\n", 0
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) + 1 or len(text)
        words = re.sub(r"(?m)^[ \t]*+c.*", "", text[start:stop]).split()
        try:
            yield start / len(text), [None if word == "d" else int(word) for word in words]
        except ValueError:
            bad = next((w for w in words if not re.fullmatch(r"d|-?\d{1,99}", w)), "")
            raise InputError(f"found {quoted(bad)}, which has no place in a proof") from None
        start = stop
