"""What a check is doing, for a person who waits."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from mwtm_reduce.cross_check.report import shortfall
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.solvers.run import SolverRun
from mwtm_reduce.solvers.sat.oracle.run import OracleRun
from mwtm_reduce.solvers.side import Side


def on_the_tree(engine: str) -> str:
    """The name to show for an engine of the tree's side. Some can be on the formula's too."""
    return engine if engine in ("CP-SAT", "BOA") else f"{engine} on the tree"


class Stages:
    def __init__(self, on_progress: Callable[[Mapping[str, str]], None] | None) -> None:
        self._on_progress = on_progress
        self._stages: dict[str, str] = {}
        self._sides: dict[str, Side] = {}

    def enter(self, name: str, stage: str) -> None:
        self._stages[name] = str(stage)
        if self._on_progress:
            self._on_progress(dict(self._stages))

    def follow(self, event: Event, side: Side, is_on_tree: bool) -> None:
        entrant = event.key
        name = on_the_tree(entrant.name) if is_on_tree or entrant.is_shared else entrant.name
        self._sides[name] = side
        if not side.is_racing:
            self._stages |= {other: "finished" for other, its in self._sides.items() if its is side}
        self.enter(name, "finished" if event.final or not side.is_racing else event.value.stage)

    def bound_cost(self, oracle: OracleRun, tree: SolverRun, reduction: Reduction) -> None:
        """From the engines' claims, which are checked only at the end."""
        if not self._on_progress:
            return
        least, most = oracle.cost_range
        weight, bound = tree.number(tree.outcome.weight), tree.number(tree.outcome.bound)
        if bound is not None:
            least = max(least, shortfall(reduction, bound))
        if weight is not None and (cost := shortfall(reduction, weight)) <= soft_total(
            oracle.formula
        ):
            most = cost if most is None else min(most, cost)
        self._stages = {"cost": ""} | self._stages  # it stands first
        self.enter("cost", f"at least {least}" if most is None else f"{least} to {most}")
