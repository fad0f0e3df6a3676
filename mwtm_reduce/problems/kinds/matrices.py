"""Matrices, as lists of rows: of 0 and 1, or of whole numbers with a bound for each row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import (
    Arguments,
    Chain,
    InstanceKind,
    mixed,
    whole_number_faults,
    without_some,
)

Matrix = list[list[int]]


def as_rows(matrix: Any) -> Matrix:
    """It may be a NumPy array, whose numbers would overflow."""
    return [[int(entry) for entry in row] for row in matrix]


def width(matrix: Any) -> int:
    return len(matrix[0]) if len(matrix) else int(getattr(matrix, "shape", (0, 0))[-1])


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def _matrix_faults(matrix: Any) -> Iterator[str]:
    if not _is_list(matrix) or not all(map(_is_list, matrix)):
        yield "the matrix must be a list of rows, each a list"
        return
    for at, row in enumerate(matrix):
        if len(row) != len(matrix[0]):
            yield f"row {at} has {len(row)} entries, and row 0 has {len(matrix[0])}"
        if set(map(type, row)) != {int}:
            yield from whole_number_faults("an entry", *row)


def _smaller_rows(rows: Matrix) -> Iterator[Matrix]:
    """With fewer columns, or an entry nearer to 0."""
    for kept in without_some(range(width(rows))):
        yield [[row[column] for column in kept] for row in rows]
    for at, row in enumerate(rows):
        for column, entry in enumerate(row):
            if entry:
                half = abs(entry) // 2 * (1 if entry > 0 else -1)
                yield [*rows[:at], [*row[:column], half, *row[column + 1 :]], *rows[at + 1 :]]


class Matrices(InstanceKind):
    """Those that are drawn have entries of 0 and 1. The items are the columns."""

    names = ("matrix",)

    def faults(self, *data: Any) -> Iterator[str]:
        return _matrix_faults(data[0])

    def size(self, *data: Any) -> int:
        return sum(1 + len(row) for row in data[0])

    def show(self, *data: Any) -> str:
        return "\n".join(["matrix:", *(f"  {row}" for row in as_rows(data[0]))])

    def items(self, *data: Any) -> Iterable[Any]:
        return range(width(data[0]))

    def is_usual(self, *data: Any) -> bool:
        return width(data[0]) > 0

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for columns, count in sorted(product(range(1, 4), range(1, 4 + thorough)), key=sum):
            for rows in combinations_with_replacement(product((0, 1), repeat=columns), count):
                yield (as_rows(rows),)

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        rows, columns = (range(rng.randint(n // 3 + 1, n // 2 + 2)) for _ in range(2))
        cells = mixed(rng, product(rows, columns))

        def build(count: int) -> Arguments:
            ones = set(cells[:count])
            return ([[int((row, column) in ones) for column in columns] for row in rows],)

        return Chain(len(cells) + 1, build)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        rows = as_rows(data[0])
        yield from zip(without_some(rows))
        yield from zip(_smaller_rows(rows))


class Inequalities(Matrices):
    """The system Ax ≤ b."""

    names = ("matrix", "bounds")  # type: ignore[assignment]

    def faults(self, *data: Any) -> Iterator[str]:
        matrix, bounds = data
        yield from _matrix_faults(matrix)
        if not _is_list(bounds) or len(bounds) != len(matrix):
            yield "the bounds must be a list with a number for each row"
        yield from whole_number_faults("a bound", *bounds)

    def size(self, *data: Any) -> int:
        rows = as_rows([*data[0], data[1]])
        return sum(1 + entry.bit_length() for row in rows for entry in row)

    def show(self, *data: Any) -> str:
        lines = (f"  {row} x ≤ {b}" for row, b in zip(as_rows(data[0]), data[1], strict=True))
        return "\n".join(["inequalities:", *lines])

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for columns, entries, count in ((1, range(-2, 3), 1), (2, range(-1, 2), 2 + thorough)):
            rows = product(product(entries, repeat=columns), entries)
            for chosen in combinations_with_replacement(rows, count):
                yield as_rows(row for row, _ in chosen), [bound for _, bound in chosen]

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """Each row holds at a point of its own, with nothing to spare."""
        largest, rows, bounds = rng.choice((1, 3, 9)), [], []
        for _ in range(4 * n + 4):
            row = [0] * n
            for column in rng.sample(range(n), min(n, rng.randint(2, 5))):
                row[column] = rng.choice((1, -1)) * rng.randint(1, largest)
            rows.append(row)
            bounds.append(max(sum(a for a in row if rng.random() < 0.5) for _ in range(2)))
        return Chain(len(rows), lambda step: (as_rows(rows[: step + 1]), bounds[: step + 1]))

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """It gains columns that no row uses."""
        order = mixed(rng, range(max(n, width(data[0]))))
        return [[row[c] if c < len(row) else 0 for c in order] for row in data[0]], data[1]

    def as_drawn(self, rng: Random, *data: Any) -> Arguments:
        return as_rows(data[0]), list(data[1])

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        rows, bounds = as_rows(data[0]), list(data[1])
        for kept in without_some(range(len(rows))):
            yield [rows[at] for at in kept], [bounds[at] for at in kept]
        yield from ((less, bounds) for less in _smaller_rows(rows))
