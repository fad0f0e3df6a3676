"""Branch and bound on nodes: either nothing at or above a node is used, or nothing below it.

A subproblem is thus a set of enabled nodes. Once the LP's nodes are independent, it is an
assignment problem, and the LP's solution is whole.
"""

from __future__ import annotations

import heapq
import math
import threading
from dataclasses import dataclass, field

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto import rounding
from mwtm_reduce.solvers.auto.relaxation import ZERO, Relaxed, Relaxer
from mwtm_reduce.solvers.auto.table import Table
from mwtm_reduce.solvers.progress import Progress

_ROUND_EVERY = 4
_COUNTED_CELLS = 20_000_000
_COUNT_EVERY = 50
_COUNTING_PAYS = 0.15


@dataclass(order=True)
class _Subproblem:
    priority: float
    """Minus the LP value of its parent."""
    bound: float = field(compare=False)
    enabled: bytes = field(compare=False)
    """A bit per node."""
    branch: tuple[int, int, float] | None = field(default=None, compare=False)
    """The side and node of the branch that made it, and the share that the branch cut off."""


class _PseudoCosts:
    """For each side of each node's branch, the mean loss per unit of share that was cut off."""

    def __init__(self, size: int) -> None:
        self._losses, self._counts = np.zeros((2, size)), np.zeros((2, size))

    def record(self, side: int, node: int, share: float, loss: float) -> None:
        self._losses[side, node] += loss / max(share, 0.01)
        self._counts[side, node] += 1

    def expected(self, nodes: Ints, shares: Floats) -> Floats:
        counts = self._counts[:, nodes]
        usual = (self._losses.sum() + ZERO) / (self._counts.sum() + 1)
        known = self._losses[:, nodes] / np.maximum(counts, 1)
        return np.asarray(shares * np.where(counts, np.maximum(known, usual / 100), usual))


class Search:
    """The open subproblems of a table. Several threads may work on them, each with its own LP."""

    def __init__(self, progress: Progress, table: Table, bound: float) -> None:
        self._progress, self.table = progress, table
        self._costs = _PseudoCosts(len(table.forest))
        everything = np.packbits(np.ones(len(table.forest), dtype=bool)).tobytes()
        self._open = [_Subproblem(-bound, bound, everything)]
        self._held: dict[Relaxer, _Subproblem] = {}
        self._lock = threading.Lock()
        self._unsettled = -math.inf  # the highest bound that the LP was too imprecise to lower
        self.visits = 0
        self._counting_gain = 2 * _COUNTING_PAYS  # its recent share of the gap

    @property
    def is_over(self) -> bool:
        with self._lock:
            return not self._open and not self._held

    def bound(self) -> int:
        """No solution on this table's nodes weighs more."""
        with self._lock:
            bounds = [subproblem.bound for subproblem in (*self._open, *self._held.values())]
            return math.floor(max(self._progress.cutoff - 1, self._unsettled, *bounds))

    def plunge(self, relaxer: Relaxer) -> bool:
        """Follow the best subproblem down its better sides. Returns whether there was one."""
        with self._lock:
            if not self._open:
                return False
            self._held[relaxer] = heapq.heappop(self._open)
        while not self._progress.done:
            children = self._visit(relaxer, self._held[relaxer])
            with self._lock:
                if not children:
                    del self._held[relaxer]
                    break
                self._held[relaxer] = children[0]
                heapq.heappush(self._open, children[1])
        return True

    def _visit(self, relaxer: Relaxer, current: _Subproblem) -> list[_Subproblem]:
        progress, bound = self._progress, current.bound
        if bound < progress.cutoff:
            return []
        self.visits += 1
        bits = np.frombuffer(current.enabled, dtype=np.uint8)
        enabled = np.unpackbits(bits, count=len(self.table.forest)).astype(bool)
        if relaxed := relaxer.solve(enabled, progress.cutoff):
            if current.branch:
                loss = min(
                    -current.priority - relaxed.vertex.value, 2 * (bound - progress.cutoff + 1)
                )
                self._costs.record(*current.branch, max(0, loss))
            progress.offer(relaxed.vertex.placement)
            relaxed = self._with_counting(relaxed)
            bound = min(bound, relaxed.bound)
            if bound >= progress.cutoff and self.visits % _ROUND_EVERY == 1:
                progress.offer(rounding.from_use(self.table, relaxed.vertex.use, relaxed.regrets))
        if bound < progress.cutoff:
            return []
        if not relaxed or not len(relaxed.conflicts):
            with self._lock:
                self._unsettled = max(self._unsettled, bound)
            return []
        return self._split(relaxed, enabled & relaxed.worthwhile(progress.cutoff), bound)

    def _with_counting(self, relaxed: Relaxed) -> Relaxed:
        """Counting costs about as much as an LP, so it goes on only for as long as it pays."""
        table, progress, cutoff = self.table, self._progress, self._progress.cutoff
        is_due = self._counting_gain > _COUNTING_PAYS or self.visits % _COUNT_EVERY == 0
        if not is_due or relaxed.bound < cutoff or table.cells > _COUNTED_CELLS:
            return relaxed
        counted = relaxed.counted(table)
        gain = min(1.0, (relaxed.bound - counted.bound) / (relaxed.bound - cutoff + 1))
        self._counting_gain += (gain - self._counting_gain) / 4
        if gain > _COUNTING_PAYS and counted.bound >= cutoff:
            chosen = table.forest.topmost(counted.regrets < ZERO)
            progress.offer(rounding.place(table, chosen, -counted.regrets))
        return counted

    def _split(self, relaxed: Relaxed, enabled: Bools, bound: float) -> list[_Subproblem]:
        """Branch where both sides should lose most. The side that should lose less comes first."""
        forest = self.table.forest
        losses = self._costs.expected(relaxed.conflicts, relaxed.shares)
        at = int(losses.prod(axis=0).argmax())
        node = int(relaxed.conflicts[at])
        marked = np.arange(len(forest)) == node
        sides = (
            enabled & ~marked & (forest.below(marked) == 0),
            enabled & (forest.above(marked) == 0),
        )
        return [
            _Subproblem(
                -relaxed.vertex.value,
                bound,
                np.packbits(sides[side]).tobytes(),
                (side, node, float(relaxed.shares[side, at])),
            )
            for side in np.argsort(losses[:, at], kind="stable").tolist()
        ]
