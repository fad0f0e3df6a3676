"""Whole numbers as the binary proof formats write them."""

import math

import numpy as np
from numpy.typing import NDArray

_CHUNK = 1 << 20


def to_varints(numbers: NDArray[np.integer]) -> bytes:
    """Seven bits a byte, the lowest first. A high bit says that more follow."""
    width = math.ceil(int(numbers.max(initial=1)).bit_length() / 7)  # bytes of the longest
    places = np.arange(width)
    pieces = []
    for start in range(0, len(numbers), _CHUNK):
        rest = numbers[start : start + _CHUNK, None] >> (7 * places)  # a row for each number
        codes = ((rest & 127) | ((rest > 127) << 7)).astype(np.uint8)
        is_written = (rest > 0) | (places == 0)
        pieces.append(codes[is_written].tobytes())
    return b"".join(pieces)
