"""A search proof in the terms of SearchProofs.v and Start.v."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from mwtm_reduce.certificates.theorem.data import Rows, in_units
from mwtm_reduce.certificates.theorem.syntax import listed, maybe, numbers, whole
from mwtm_reduce.checker.faults import FaultError, require, whole_number, whole_numbers
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.search import Step


class Searches:
    """Each step is a definition of its own, so that no term is deep."""

    def __init__(self, instance: PlainInstance, table: Rows) -> None:
        self._instance, self._table = instance, table
        self.lines: list[str] = []
        self.names: list[str] = []
        """Of the whole proofs."""
        self._lowest = [0] * instance.task_count
        if (instance.greatest > -math.inf).any():
            self._lowest = instance.least_weights().tolist()

    def add_steps(self, steps: Sequence[Step], decimals: object) -> None:
        require(steps and steps[0].get("step") == "start", "the first step must be start")
        require(
            abs(places := whole_number(decimals, "decimals")) <= 800, "decimals is out of range"
        )
        unit = self._instance.units_per_one / Fraction(10) ** places
        done: list[str] = []
        try:
            # Backwards, the steps that follow from one are done before it is.
            for step in reversed(steps[1:]):
                done.append(self._step(step, done.pop, unit))
            (root,) = done
            named = np.array(whole_numbers(steps[0].get("floors", []), "floors"), dtype=np.int64)
            floors: list[int | None] = [None] * self._instance.task_count
            tasks = np.flatnonzero(named >= 0)
            weights = in_units(self._instance, self._instance.weights.at(named[tasks], tasks))
        except (IndexError, ValueError, TypeError, OverflowError):
            raise FaultError("the search proof is malformed") from None
        for task, weight in zip(tasks.tolist(), weights, strict=True):
            floors[task] = weight
        self._start(root, floors, steps[0].get("loose") is True)

    def add_prices(self, prices: Sequence[Fraction | int], group: Sequence[int] = ()) -> None:
        """In units. With a ``group``, they are for those tasks alone.

        A default that none of a task's pairs is below is its floor, which spares listing it.
        """
        default, floors = self._table.default, [self._table.default] * self._instance.task_count
        for row in self._table.rows if default is not None else ():
            for task, weight in row.items():
                if weight is None or weight < (default or 0):
                    floors[task] = None
        scale = math.lcm(*(price.denominator for price in prices))
        root = f"(Prices {numbers((int(p * scale) for p in prices), 'Z')} {scale} None false End)"
        self._start(f"(Split {numbers(group, 'N')} {root} End)" if group else root, floors, False)

    def add_counting(self, tasks: Sequence[int]) -> None:
        """If these tasks have too little room, low enough prices put the bound below any weight."""
        weights = [self._table.default, *(w for row in self._table.rows for w in row.values())]
        price = -2 * len(tasks) * max((abs(w) for w in weights if w), default=0) - 1
        self.add_prices([price] * len(tasks), sorted(tasks))

    def _start(self, root: str, floors: list[int | None], is_loose: bool) -> None:
        spares: list[int | None] = [0 if self._instance.optional_tasks else None] * len(floors)
        if is_loose:
            both = ([w for w in pair if w is not None] for pair in zip(floors, spares, strict=True))
            floors, spares = [], [max(weights, default=None) for weights in both]
        options = " ".join(f"{listed(map(maybe, own))}%Z" for own in (floors, spares))
        self.names.append(
            self._defined(f"Build_search {options} {numbers(self._lowest, 'Z')} {root}")
        )

    def _defined(self, term: str) -> str:
        self.lines.append(f"Definition step_{len(self.lines)} := {term}.\n")
        return f"step_{len(self.lines) - 1}"

    def _step(self, step: Step, following: Callable[[], str], unit: Fraction) -> str:
        match step.get("step"):
            case "end" | "stuck" as kind:
                return str(kind).title()
            case "dominate" | "force" as kind:
                return self._defined(f"{str(kind).title()} {following()}")
            case "branch":
                require((node := whole_number(step.get("node"), "node")) >= 0, "no such node")
                place = self._table.place[node]
                return self._defined(f"Branch {place} {following()} {following()}")
            case "split":
                groups = [
                    (whole_numbers(g, "a group"), following()) for g in step.get("groups") or ()
                ]
                others = "NoTasks"
                for group, own in reversed(groups):
                    others = self._defined(f"Split {numbers(group, 'N')} {own} {others}")
                return others
            case "prices":
                prices = (p * unit.numerator for p in whole_numbers(step.get("prices"), "prices"))
                scale = whole(whole_number(step.get("scale"), "scale") * unit.denominator)
                cutoff = (
                    math.ceil(whole_number(step["cutoff"], "cutoff") * unit)
                    if "cutoff" in step
                    else None
                )
                counts = "true" if step.get("count") is True else "false"
                rest = f"({maybe(cutoff, '%Z')}) {counts} {following()}"
                return self._defined(f"Prices {numbers(prices, 'Z')} {scale} {rest}")
        raise FaultError("there is no such kind of step")
