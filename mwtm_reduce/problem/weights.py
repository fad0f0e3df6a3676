"""The weights of an instance in units, stored as a matrix or as a list of pairs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.problem.arrays import Floats, Ints, frozen, row_blocks
from mwtm_reduce.problem.units import FORBIDDEN


def _negated(units: Floats) -> Floats:
    flipped = np.negative(units)
    flipped[units == FORBIDDEN] = FORBIDDEN
    return flipped


@dataclass(frozen=True, eq=False)
class DenseWeights:
    """A row per node and a column per task."""

    units: Floats

    def __post_init__(self) -> None:
        frozen(self.units)

    @property
    def shape(self) -> tuple[int, int]:
        return self.units.shape[0], self.units.shape[1]

    def at(self, nodes: Ints, tasks: Ints) -> Floats:
        return self.units[nodes, tasks].astype(np.float64)

    def rows(self, nodes: slice) -> Floats:
        return self.units[nodes]

    def matrix(self) -> Floats:
        return self.units

    def best(self) -> Floats:
        """Each task's greatest weight."""
        return self._extremes[1]

    def spans(self) -> Floats:
        """Each task's range of weights, with 0 included. No weight or difference is larger."""
        return np.maximum(self._extremes[1], 0) - self._extremes[0]

    @cached_property
    def _extremes(self) -> tuple[Floats, Floats]:
        """Each task's least allowed weight, or 0 if that is less, and its greatest."""
        lowest = self.units.min(axis=0, initial=0)
        if (lowest == FORBIDDEN).any():
            lowest = self.units.min(axis=0, where=self.units != FORBIDDEN, initial=0)
        return lowest.astype(np.float64), frozen(self.units.max(axis=0).astype(np.float64))

    def negated(self) -> DenseWeights:
        return DenseWeights(_negated(self.units))

    def forbidden_count(self) -> int:
        blocks = row_blocks(*self.shape)
        return sum(int(np.count_nonzero(self.units[rows] == FORBIDDEN)) for rows in blocks)


@dataclass(frozen=True, eq=False)
class SparseWeights:
    """Distinct listed pairs, sorted by node and then task. Every other pair has ``default``."""

    shape: tuple[int, int]
    nodes: Ints
    tasks: Ints
    units: Floats
    default: float

    def __post_init__(self) -> None:
        for array in (self.nodes, self.tasks, self.units):
            frozen(array)

    @classmethod
    def from_pairs(
        cls, shape: tuple[int, int], nodes: Ints, tasks: Ints, units: Floats, default: float
    ) -> SparseWeights:
        order = np.argsort(nodes * shape[1] + tasks, kind="stable")
        return cls(shape, nodes[order], tasks[order], units[order].astype(np.float64), default)

    def at(self, nodes: Ints, tasks: Ints) -> Floats:
        keys = np.append(self.nodes * self.shape[1] + self.tasks, self.shape[0] * self.shape[1])
        wanted = nodes * self.shape[1] + tasks
        found = np.searchsorted(keys, wanted)
        return np.where(keys[found] == wanted, np.append(self.units, 0.0)[found], self.default)

    def rows(self, nodes: slice) -> Floats:
        listed = slice(*np.searchsorted(self.nodes, [nodes.start, nodes.stop]))
        block = np.full((nodes.stop - nodes.start, self.shape[1]), self.default)
        block[self.nodes[listed] - nodes.start, self.tasks[listed]] = self.units[listed]
        return block

    def matrix(self) -> Floats:
        cells = self.shape[0] * self.shape[1]
        limits.require_within(cells, limits.DENSE_WEIGHTS, "weights for a nodes x tasks table")
        return self.rows(slice(0, self.shape[0]))

    def best(self) -> Floats:
        """Each task's greatest weight."""
        fully_listed = np.bincount(self.tasks, minlength=self.shape[1]) == self.shape[0]
        best = np.where(fully_listed, FORBIDDEN, self.default)
        np.maximum.at(best, self.tasks, self.units)
        return best

    def spans(self) -> Floats:
        """As for dense weights, with the default included too."""
        lowest = np.full(self.shape[1], 0.0 if self.default == FORBIDDEN else min(self.default, 0))
        np.minimum.at(lowest, self.tasks, np.nan_to_num(self.units, neginf=0))
        return np.asarray(np.maximum(self.best(), max(self.default, 0)) - lowest)

    def negated(self) -> SparseWeights:
        default = FORBIDDEN if self.default == FORBIDDEN else -self.default
        return SparseWeights(self.shape, self.nodes, self.tasks, _negated(self.units), default)

    def forbidden_count(self) -> int:
        unlisted = self.shape[0] * self.shape[1] - len(self.units)
        listed = int(np.count_nonzero(self.units == FORBIDDEN))
        return listed + (unlisted if self.default == FORBIDDEN else 0)


Weights = DenseWeights | SparseWeights
