"""Branch and bound on nodes: either nothing at or above a node is used, or nothing below it.

A subproblem is thus a set of enabled nodes. Once the LP's nodes are independent, it is an
assignment problem, and the LP's solution is whole.
"""

from __future__ import annotations

import heapq
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.dual import cardinality
from mwtm_reduce.solvers.auto.lp.column_generation import ZERO, Relaxed, Relaxer
from mwtm_reduce.solvers.auto.model.forest import Forest
from mwtm_reduce.solvers.auto.model.proof_log import Claim
from mwtm_reduce.solvers.auto.model.subproblem import Part
from mwtm_reduce.solvers.auto.model.table import Table
from mwtm_reduce.solvers.auto.primal import rounding
from mwtm_reduce.solvers.auto.search import refine_scale

_ROUND_EVERY = 4
_COUNT_EVERY = 50
_COUNTING_PAYS = 0.15
_DOUBT = 4


@dataclass(order=True)
class _Subproblem:
    priority: float
    """Minus the LP value of its parent."""
    bound: float = field(compare=False)
    enabled: bytes = field(compare=False)
    """A bit per node."""
    claim: Claim = field(compare=False)
    branch: tuple[int, int, float] | None = field(default=None, compare=False)
    """The side and node of the branch that made it, and what was at stake on that side."""


class _PseudoCosts:
    """For each side of each node's branch, the mean loss per unit of what was at stake."""

    def __init__(self, size: int) -> None:
        self._losses, self._counts = np.zeros((2, size)), np.zeros((2, size))

    def record(self, side: int, node: int, stake: float, loss: float) -> None:
        self._losses[side, node] += loss / stake
        self._counts[side, node] += 1

    def expected(self, nodes: Ints, stakes: Floats) -> Floats:
        """A node's own few branches move it only part of the way from the mean of all."""
        usual = (self._losses.sum() + ZERO) / (self._counts.sum() + 1)
        rates = (self._losses[:, nodes] + _DOUBT * usual) / (self._counts[:, nodes] + _DOUBT)
        return np.asarray(stakes * rates)


class Search:
    """The open subproblems of a table. Several threads may work on them, each with its own LP."""

    def __init__(
        self, part: Part, table: Table, claim: Claim, zoom_in: Callable[[Part], None] | None
    ) -> None:
        """``zoom_in`` finishes a subproblem for which the working weights are too coarse."""
        self._part, self.table, self._zoom_in = part, table, zoom_in
        self._costs = _PseudoCosts(len(table.forest))
        everything = np.packbits(np.ones(len(table.forest), dtype=bool)).tobytes()
        self._open = [_Subproblem(-part.bound, part.bound, everything, claim)]
        self._held: dict[Relaxer, _Subproblem] = {}
        self._lock = threading.Lock()
        self.visits = 0
        self._counting_gain = 2 * _COUNTING_PAYS  # its recent share of the gap

    @property
    def is_over(self) -> bool:
        with self._lock:
            return not self._open and not self._held

    def plunge(self, relaxer: Relaxer) -> bool:
        """Follow the best subproblem down its better sides. Returns whether there was one."""
        with self._lock:
            if not self._open:
                return False
            self._held[relaxer] = heapq.heappop(self._open)
        while not self._part.done:
            children = self._visit(relaxer, self._held[relaxer])
            with self._lock:
                if not children:
                    del self._held[relaxer]
                    break
                self._held[relaxer] = children[0]
                heapq.heappush(self._open, children[1])
        return True

    def _visit(self, relaxer: Relaxer, current: _Subproblem) -> list[_Subproblem]:
        part = self._part
        if current.bound < part.cutoff:
            return []
        self.visits += 1
        bits = np.frombuffer(current.enabled, dtype=np.uint8)
        enabled = np.unpackbits(bits, count=len(self.table.forest)).astype(bool)
        plain = relaxer.solve(enabled, part.cutoff)
        if not plain:
            return []  # the engine has failed, so this subproblem keeps its parent's bound
        if current.branch:
            loss = min(
                -current.priority - plain.vertex.value, 2 * (current.bound - part.cutoff + 1)
            )
            self._costs.record(*current.branch, max(0, loss))
        part.offer(plain.vertex.placement)
        relaxed = self._with_counting(plain)
        bound = min(current.bound, relaxed.bound)
        if bound >= part.cutoff and self.visits % _ROUND_EVERY == 1:
            part.offer(rounding.from_use(self.table, relaxed.vertex.use, relaxed.regrets))
        cutoff, scale = part.record.cutoff, part.scale
        proven = scale.exact(relaxed.bound)
        claim = current.claim.priced(
            scale.prices(relaxed.prices), proven, cutoff, relaxed.is_counted
        )
        if scale.exact(bound) < cutoff:
            return []
        enabled &= relaxed.worthwhile(scale.working(cutoff))
        needs_detail = part.is_coarse(plain.bound) or not len(relaxed.conflicts)
        if self._zoom_in and needs_detail and refine_scale.can_zoom(part, plain.bound):
            inner = replace(part, table=self.table.of(np.flatnonzero(enabled)), claim=claim)
            self._zoom_in(replace(inner, prices=plain.prices, bound=plain.bound, is_branch=True))
            return []
        return self._split(relaxed, enabled, bound, claim) if len(relaxed.conflicts) else []

    def _with_counting(self, relaxed: Relaxed) -> Relaxed:
        """Counting costs about as much as an LP, so it goes on only for as long as it pays."""
        table, part, cutoff = self.table, self._part, self._part.cutoff
        is_due = self._counting_gain > _COUNTING_PAYS or self.visits % _COUNT_EVERY == 0
        if not is_due or relaxed.bound < cutoff or not cardinality.is_cheap(table):
            return relaxed
        counted = relaxed.counted(table)
        gain = min(1.0, (relaxed.bound - counted.bound) / (relaxed.bound - cutoff + 1))
        self._counting_gain += (gain - self._counting_gain) / 4
        if gain > _COUNTING_PAYS and counted.bound >= cutoff:
            chosen = table.forest.topmost(counted.regrets < ZERO)
            part.offer(rounding.place(table, chosen, -counted.regrets))
        return counted

    def _split(
        self, relaxed: Relaxed, enabled: Bools, bound: float, claim: Claim
    ) -> list[_Subproblem]:
        """Branch where both sides should lose most. The side that should lose less comes first."""
        forest = self.table.forest
        stakes = _stakes(forest, relaxed)
        losses = self._costs.expected(relaxed.conflicts, stakes)
        at = int(losses.prod(axis=0).argmax())
        node = int(relaxed.conflicts[at])
        marked = np.arange(len(forest)) == node
        sides = (
            enabled & ~marked & (forest.below(marked) == 0),
            enabled & (forest.above(marked) == 0),
        )
        claims = claim.branched(int(forest.nodes[node]))
        return [
            _Subproblem(
                -relaxed.vertex.value,
                bound,
                np.packbits(sides[side]).tobytes(),
                claims[side],
                (side, node, float(stakes[side, at])),
            )
            for side in np.argsort(losses[:, at], kind="stable").tolist()
        ]


def _stakes(forest: Forest, relaxed: Relaxed) -> Floats:
    """For each side of each conflict, a guess at its loss, up to a common factor.

    It grows with the share that is cut off, the node's margin, and the nodes in use below it.
    """
    use, nodes = relaxed.vertex.use, relaxed.conflicts
    above = (forest.above(use) + use)[nodes]
    shares = np.array([above, np.minimum(1 - above, forest.below(use)[nodes])]).clip(0.01)
    margins = relaxed.margins[nodes].clip(0) + 1e-3
    return np.asarray(shares * np.sqrt(margins * forest.below(use > ZERO)[nodes].clip(1)))
