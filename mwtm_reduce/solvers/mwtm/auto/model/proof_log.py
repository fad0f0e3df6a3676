"""The proof as it grows. The solver's bound is whatever this tree of steps comes to.

So a search that is stopped at any moment has a proof of the bound that it last reported.
docs/reference/proofs.md describes the steps.
"""

from __future__ import annotations

import itertools
import math
import threading
from collections.abc import Mapping, Sequence
from typing import Any

from mwtm_reduce.model.outcome import Prices, ProofStep
from mwtm_reduce.solvers.mwtm.progress import Progress

_numbers = itertools.count()


class ProofNode:
    """A subproblem, with the exact bound that the steps from it on prove."""

    __slots__ = (
        "_children",
        "_dropped_bound",
        "_is_split",
        "_least",
        "_lock",
        "_own_bound",
        "_parent",
        "_progress",
        "bound",
        "number",
    )

    def __init__(self, progress: Progress, least: int, parent: ProofNode | None = None) -> None:
        """No solution weighs less than ``least``."""
        self._progress, self._least, self._parent = progress, least, parent
        self._lock: threading.Lock = parent._lock if parent else threading.Lock()
        self._children: list[ProofNode] = []
        self._own_bound: Any = math.inf
        self._dropped_bound: Any = -math.inf
        self._is_split = False
        self.bound: Any = math.inf
        self.number = next(_numbers)

    def step(self, kind: str, **fields: Any) -> ProofNode:
        """A step that keeps the optimum."""
        return self._take({"step": kind, **fields}, [self._least])[0]

    def priced(
        self, prices: Prices, bound: Any, cutoff: int | None, count: bool = False
    ) -> ProofNode:
        """What is left once the pairs go with which the prices cannot reach ``cutoff``."""
        fields: dict[str, Any] = {"step": "prices", "prices": prices}
        self._own_bound = bound
        if count:
            fields["count"] = True
        if cutoff is not None and bound >= cutoff:
            fields["cutoff"], self._dropped_bound = cutoff, cutoff - 1
        return self._take(fields, [self._least])[0]

    def stuck(self) -> None:
        self._own_bound = -math.inf
        self._take({"step": "stuck"}, [])

    def branched(self, node: int) -> list[ProofNode]:
        return self._take({"step": "branch", "node": node}, [self._least] * 2)

    def split(self, groups: Sequence[Any], leasts: Sequence[int]) -> list[ProofNode]:
        self._is_split = True
        return self._take({"step": "split", "groups": groups}, leasts)

    def _take(self, fields: Mapping[str, Any], leasts: Sequence[int]) -> list[ProofNode]:
        with self._lock:
            self._children = [ProofNode(self._progress, least, self) for least in leasts]
            numbers = tuple(child.number for child in self._children)
            self._progress.log(ProofStep(self.number, fields, numbers))
            proof_node = self
            while (bound := proof_node._proven()) < proof_node.bound:
                proof_node.bound = bound
                if not proof_node._parent:
                    self._progress.tighten(bound, proof=(proof_node.number, bound))
                    break
                proof_node = proof_node._parent
        return self._children

    def _proven(self) -> Any:
        """The parts of a split add up. Otherwise a solution is in some child, or was dropped."""
        bounds = [child.bound for child in self._children]
        if self._is_split:
            if -math.inf in bounds:
                return -math.inf
            return math.inf if math.inf in bounds else sum(bounds)
        bound = min(self._own_bound, max([self._dropped_bound, *bounds]))
        return -math.inf if bound < self._least else bound
