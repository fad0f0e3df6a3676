"""Branch-and-price, with best-first plunging and pseudo-cost branching.

Reference: Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, "Branch-and-Price" (1998).

It branches on a node that the LP uses together with nodes below it: either nothing at or above the
node is used, or nothing below it. A branch is thus a set of enabled nodes. Once the LP's nodes form
an antichain, what is left is an assignment problem, and the LP's solution is whole.
"""

from __future__ import annotations

import heapq
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual import cardinality
from mwtm_reduce.solvers.mwtm.auto.lp.column_generation import (
    ZERO,
    ColumnGeneration,
    PricedSolution,
)
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.proof_log import ProofNode
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.search import refine_scale

_PRIOR_BRANCHES = 4  # the mean of all branches counts as this many of a node's own


@dataclass(order=True)
class _Branch:
    priority: float
    """Minus the LP value of its parent."""
    bound: float = field(compare=False)
    enabled: bytes = field(compare=False)
    """A bit per node."""
    proof_node: ProofNode = field(compare=False)
    origin: tuple[int, int, float] | None = field(default=None, compare=False)
    """The side and node of the branch that made it, and what was at stake on that side."""


class _PseudoCosts:
    """For each side of each node's branch, the mean loss per unit of what was at stake."""

    def __init__(self, size: int) -> None:
        self._losses, self._counts = np.zeros((2, size)), np.zeros((2, size))

    def observe(self, side: int, node: int, stake: float, loss: float) -> None:
        self._losses[side, node] += loss / stake
        self._counts[side, node] += 1

    def expected(self, nodes: Ints, stakes: Floats) -> Floats:
        """A node's own few branches move it only part of the way from the mean of all."""
        usual = (self._losses.sum() + ZERO) / (self._counts.sum() + 1)
        rates = (self._losses[:, nodes] + _PRIOR_BRANCHES * usual) / (
            self._counts[:, nodes] + _PRIOR_BRANCHES
        )
        return np.asarray(stakes * rates)


class BranchAndPrice:
    """The open branches of a table. Several threads may work on them, each with its own LP."""

    def __init__(self, subproblem: Subproblem, refine: Callable[[Subproblem], None]) -> None:
        """``refine`` finishes a branch for which the working weights are too coarse."""
        table, proof_node = subproblem.table, subproblem.proof_node
        self._subproblem, self._table, self._refine = subproblem, table, refine
        self._costs = _PseudoCosts(len(table.forest))
        everything = np.packbits(np.ones(len(table.forest), dtype=bool)).tobytes()
        self._open = [_Branch(-subproblem.bound, subproblem.bound, everything, proof_node)]
        self._held: dict[ColumnGeneration, _Branch] = {}
        self._lock = threading.Lock()
        self._visits = 0
        self._cardinality_gain = 2 * params.CARDINALITY_PAYS  # its recent share of the gap

    @property
    def is_over(self) -> bool:
        with self._lock:
            return not self._open and not self._held

    def plunge(self, lp: ColumnGeneration) -> bool:
        """Follow the best branch down its better sides. Returns whether there was one."""
        with self._lock:
            if not self._open:
                return False
            self._held[lp] = heapq.heappop(self._open)
        while not self._subproblem.done:
            children = self._visit(lp, self._held[lp])
            with self._lock:
                if not children:
                    del self._held[lp]
                    break
                self._held[lp] = children[0]
                heapq.heappush(self._open, children[1])
        return True

    def _visit(self, lp: ColumnGeneration, current: _Branch) -> list[_Branch]:
        subproblem = self._subproblem
        if current.bound < subproblem.cutoff:
            return []
        self._visits += 1
        bits = np.frombuffer(current.enabled, dtype=np.uint8)
        enabled = np.unpackbits(bits, count=len(self._table.forest)).astype(bool)
        plain = lp.solve(enabled, subproblem.cutoff)
        if not plain:
            return []  # the engine has failed, so this branch keeps its parent's bound
        if current.origin:
            loss = min(
                -current.priority - plain.solution.value,
                2 * (current.bound - subproblem.cutoff + 1),
            )
            self._costs.observe(*current.origin, max(0, loss))
        subproblem.offer(plain.solution.placement)
        priced = self._with_cardinality(plain)
        bound = min(current.bound, priced.bound)
        cutoff, scale = subproblem.incumbent.cutoff, subproblem.scale
        proven = scale.exact(priced.bound)
        proof_node = current.proof_node.priced(
            scale.prices(priced.prices), proven, cutoff, priced.is_counted
        )
        if scale.exact(bound) < cutoff:
            return []
        enabled &= priced.worthwhile(scale.working(cutoff))
        needs_detail = subproblem.is_coarse(plain.bound) or not len(priced.conflicts)
        if needs_detail and refine_scale.can_refine(subproblem, plain.bound):
            inner = replace(
                subproblem, table=self._table.of(np.flatnonzero(enabled)), proof_node=proof_node
            )
            self._refine(replace(inner, prices=plain.prices, bound=plain.bound, is_branch=True))
            return []
        return self._branch(priced, enabled, bound, proof_node) if len(priced.conflicts) else []

    def _with_cardinality(self, priced: PricedSolution) -> PricedSolution:
        """Tighten the bound by the size of the antichain, for as long as that pays."""
        table, cutoff = self._table, self._subproblem.cutoff
        is_due = (
            self._cardinality_gain > params.CARDINALITY_PAYS
            or self._visits % params.CARDINALITY_EVERY == 0
        )
        if not is_due or priced.bound < cutoff or not cardinality.is_cheap(table):
            return priced
        counted = priced.with_cardinality(table)
        gain = min(1.0, (priced.bound - counted.bound) / (priced.bound - cutoff + 1))
        self._cardinality_gain += (gain - self._cardinality_gain) / 4
        return counted

    def _branch(
        self, priced: PricedSolution, enabled: Bools, bound: float, proof_node: ProofNode
    ) -> list[_Branch]:
        """Branch where both sides should lose most. The side that should lose less comes first."""
        forest = self._table.forest
        stakes = _stakes(forest, priced)
        losses = self._costs.expected(priced.conflicts, stakes)
        at = int(losses.prod(axis=0).argmax())
        node = int(priced.conflicts[at])
        marked = np.arange(len(forest)) == node
        sides = (
            enabled & ~marked & (forest.below(marked) == 0),
            enabled & (forest.above(marked) == 0),
        )
        proof_nodes = proof_node.branched(int(forest.nodes[node]))
        return [
            _Branch(
                -priced.solution.value,
                bound,
                np.packbits(sides[side]).tobytes(),
                proof_nodes[side],
                (side, node, float(stakes[side, at])),
            )
            for side in np.argsort(losses[:, at], kind="stable").tolist()
        ]


def _stakes(forest: Forest, priced: PricedSolution) -> Floats:
    """For each side of each conflict, a guess at its loss, up to a common factor.

    It grows with the share that is cut off, the node's margin, and the nodes in use below it.
    """
    use, nodes = priced.solution.use, priced.conflicts
    above = (forest.above(use) + use)[nodes]
    shares = np.array([above, np.minimum(1 - above, forest.below(use)[nodes])]).clip(0.01)
    margins = priced.margins[nodes].clip(0) + 1e-3
    return np.asarray(shares * np.sqrt(margins * forest.below(use > ZERO)[nodes].clip(1)))
