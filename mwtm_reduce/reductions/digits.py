"""Numbers that a reduction builds digit by digit."""

from __future__ import annotations

from collections.abc import Iterable

from mwtm_reduce.errors import InputError


class Digits(list[int]):
    """A list of numbers that also says how a picture is to set them out, as a table of digits.

    Args:
        numbers: The list itself.
        base: That of the digits.
        rows: A name for each number.
        columns: A name for each digit, the most significant first.

    Example:
        >>> numbers = Digits([0b10, 0b01], base=2, rows=["a", "b"], columns=["x", "y"])
        >>> numbers, numbers.base
        ([2, 1], 2)
    """

    def __init__(
        self,
        numbers: Iterable[int] = (),
        base: int = 10,
        rows: Iterable[object] = (),
        columns: Iterable[object] = (),
    ) -> None:
        super().__init__(numbers)
        self.base, self.rows, self.columns = base, list(map(str, rows)), list(map(str, columns))
        if base < 2:
            raise InputError(f"the base of the digits must be 2 or more, not {base}")
        if self.rows and len(self.rows) != len(self):
            raise InputError(f"{len(self.rows)} rows are named, but there are {len(self)} numbers")
