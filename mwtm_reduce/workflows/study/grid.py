"""The cells of the study, and the instances in each."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple, TypeVar

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.problems.generators.instances import generate_instance, require_valid

_Value = TypeVar("_Value")


class Cell(NamedTuple):
    family: str
    nodes: int
    degree: float
    ratio: float

    @property
    def tasks(self) -> int:
        return max(1, round(self.nodes * self.ratio))


class Draw(NamedTuple):
    """One instance of a cell. ``generate`` makes it again from ``seed``."""

    cell: Cell
    seed: int

    def instance(self) -> Instance:
        family, nodes, degree, _ = self.cell
        return generate_instance(family, nodes, self.cell.tasks, degree=degree, seed=self.seed)


@dataclass(frozen=True)
class ParameterGrid:
    cells: list[Cell]
    instances: int
    seed: int

    @classmethod
    def parse(
        cls, families: str, nodes: str, degrees: str, ratios: str, instances: int, seed: int
    ) -> ParameterGrid:
        """Each axis is a list with commas."""
        axes = (
            _values(families, "--families", str),
            _values(nodes, "--nodes", int),
            _values(degrees, "--degrees", float),
            _values(ratios, "--ratios", lambda text: float(Fraction(text))),
        )
        cells = [Cell(*values) for values in product(*axes)]
        for cell in cells:
            if not 0 < cell.ratio <= 1:
                raise InputError(
                    f"a ratio of tasks to nodes is above 0 and up to 1, not {cell.ratio}"
                )
            require_valid(cell.family, cell.nodes, cell.tasks, cell.degree)
        return cls(cells, instances, seed)

    def draws(self) -> list[Draw]:
        """A draw's seed depends on nothing else in the grid, so a larger grid extends a smaller."""
        return [
            Draw(cell, zlib.crc32(repr((*cell, index, self.seed)).encode()))
            for index in range(self.instances)
            for cell in self.cells
        ]


def _values(text: str, flag: str, parse: Callable[[str], _Value]) -> Sequence[_Value]:
    try:
        return list(dict.fromkeys(parse(word.strip()) for word in text.split(",")))
    except (ValueError, ArithmeticError):
        raise InputError(f"{flag} takes values parted by commas, not {quoted(text)}") from None
