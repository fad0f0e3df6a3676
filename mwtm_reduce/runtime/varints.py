"""Whole numbers as the binary proof formats write them."""

import numpy as np
from numpy.typing import NDArray

_CHUNK = 1 << 20


def to_varints(numbers: NDArray[np.integer]) -> bytes:
    """Seven bits a byte, the lowest first. A high bit says that more follow."""
    pieces, width = [], -(-int(numbers.max(initial=1)).bit_length() // 7)
    for start in range(0, len(numbers), _CHUNK):
        shifted = numbers[start : start + _CHUNK, None] >> 7 * np.arange(width)
        codes = (shifted & 127 | (shifted > 127) << 7).astype(np.uint8)
        pieces.append(codes[(shifted > 0) | (np.arange(width) == 0)].tobytes())
    return b"".join(pieces)
