"""Many whole numbers as text, without a Python loop."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mwtm_reduce.model.arrays import Ints

_BLOCK = 1 << 16


def lines(*parts: bytes | Ints | tuple[Sequence[bytes], Ints]) -> bytes:
    """For each row in turn, all parts: fixed text, a column of numbers, or a choice of texts.

    >>> lines(b"x", np.array([7, -20]), ([b", ", b"."], np.array([0, 1])))
    b'x7, x-20.'
    """
    columns = [part[1] if isinstance(part, tuple) else part for part in parts]
    count = next(len(column) for column in columns if not isinstance(column, bytes))
    pieces = []
    for start in range(0, count, _BLOCK):
        rows = slice(start, min(start + _BLOCK, count))
        cells = []
        for part in parts:
            if isinstance(part, bytes):
                cells.append(np.tile(np.frombuffer(part, np.uint8), (rows.stop - start, 1)))
            elif isinstance(part, tuple):
                texts = np.array(part[0], dtype=bytes)
                cells.append(texts.view(np.uint8).reshape(len(texts), -1)[part[1][rows]])
            else:
                cells.append(_numerals(part[rows]))
        pieces.append(np.hstack(cells).tobytes().replace(b"\0", b""))
    return b"".join(pieces)


def _numerals(numbers: Ints) -> np.typing.NDArray[np.uint8]:
    """A row of characters per number, padded with zero bytes."""
    rest = np.abs(numbers)
    width = len(str(rest.max()))
    rest = rest.astype(np.uint32 if width < 10 else np.uint64)
    cells = np.zeros((len(numbers), width + 1), dtype=np.uint8)
    cells[numbers < 0, 0] = ord("-")
    for place in range(width, 0, -1):
        higher = rest // 10
        digit = rest - 10 * higher + ord("0")
        cells[:, place] = digit if place == width else digit * (rest > 0)
        rest = higher
    return cells
