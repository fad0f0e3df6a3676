"""Weighted clauses, and what an engine reports of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.outcome import Stage

HARD = -1
"""As a weight: the clause must hold."""
_BLOCK = 1 << 12


@dataclass(frozen=True, eq=False)
class WeightedClauses:
    variables: int
    literals: Ints
    """Those of all clauses in order, as in DIMACS."""
    widths: Ints
    weights: Ints
    """The soft ones add up to less than 2**63."""

    @classmethod
    def all_hard(cls, variables: int, literals: Ints, widths: Ints) -> WeightedClauses:
        return cls(variables, literals, widths, np.full(len(widths), HARD, dtype=np.int8))

    def __iter__(self) -> Iterator[list[int]]:
        """A block at a time, since a Python number takes several times an array's memory."""
        starts = np.append(0, np.cumsum(self.widths))
        for first in range(0, len(self.widths), _BLOCK):
            ends = starts[first : first + _BLOCK + 1]
            flat = self.literals[ends[0] : ends[-1]].tolist()
            yield from [flat[a:b] for a, b in pairwise((ends - ends[0]).tolist())]

    @property
    def soft_total(self) -> int:
        return int(self.weights[self.weights != HARD].sum())

    def coded(self) -> tuple[Ints, Ints, Ints]:
        """Each clause's start, the literals with x as 2x and not x as 2x + 1, and the weights.

        Repeated literals are dropped, and a clause that always holds weighs 0.
        """
        codes, slots = 2 * np.abs(self.literals) + (self.literals < 0), 2 * self.variables + 2
        owners = np.repeat(np.arange(len(self.widths)), self.widths)
        owners, codes = np.divmod(np.unique(owners * slots + codes), slots)
        has_both_signs = (np.diff(owners) == 0) & (np.diff(codes // 2) == 0)
        weights = self.weights.astype(np.int64)
        weights[owners[1:][has_both_signs]] = 0
        return np.searchsorted(owners, np.arange(len(weights) + 1)), codes, weights


@dataclass(frozen=True, eq=False)
class Bounds:
    """What an engine knows of the least cost."""

    values: Bools | None = None
    """The best assignment so far, for the variables from 1, if one keeps the hard clauses."""
    cost: int | None = None
    bound: int = 0
    """No assignment costs less. Above the soft total, none keeps the hard clauses."""
    proof: bytes | None = None
    """The proof of a new bound, if one was asked for. Each is reported just once."""
    no_proof: Exception | None = None
    """Why a proof that was asked for could not be written."""
    stage: Stage = Stage.SEARCHING


OnBounds = Callable[[Bounds], None]
