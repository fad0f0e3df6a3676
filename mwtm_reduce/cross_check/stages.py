"""What a check is doing, for a person who waits."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.group import Event
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers.run import SolverRun
from mwtm_reduce.solvers.sat.oracle.run import SIDE, OracleRun


def on_the_tree(engine: str) -> str:
    """The name to show for an engine of the tree's side. Some can be on the formula's too."""
    return engine if engine in ("CP-SAT", "BOA") else f"{engine} on the tree"


class Stages:
    def __init__(self, on_progress: Callable[[Mapping[str, str]], None] | None) -> None:
        self._on_progress = on_progress
        self._stages: dict[str, str] = {}
        self._sides: dict[str, str] = {}

    def enter(self, name: str, stage: str) -> None:
        self._stages[name] = stage
        if self._on_progress:
            self._on_progress(dict(self._stages))

    def follow(self, event: Event, race: Race) -> None:
        side = event.key.side
        name = event.key.name if side == SIDE else on_the_tree(event.key.name)
        self._sides[name] = side
        if race.is_running(side):
            self.enter(name, "finished" if event.final else event.value.stage)
        else:
            self._stages |= {other: "finished" for other, its in self._sides.items() if its == side}
            self.enter(name, "finished")

    def bound_cost(self, oracle: OracleRun, tree: SolverRun, reduction: Reduction) -> None:
        """From the engines' claims, which are checked only at the end."""
        if not self._on_progress:
            return
        least, most = oracle.cost_range
        weight, bound = tree.number(tree.outcome.weight), tree.number(tree.outcome.bound)
        if bound is not None:
            least = max(least, reduction.target - bound)
        if weight is not None and reduction.target - weight <= soft_total(oracle.formula):
            most = min(reduction.target - weight, reduction.target if most is None else most)
        text = f"at least {least}" if most is None else f"{least} to {most}"
        self._stages = {"cost": text} | self._stages | {"cost": text}
