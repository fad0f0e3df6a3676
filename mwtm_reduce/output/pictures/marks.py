"""What a solution does to each item: a fill, a word beside it, or a place in an order.

The solution may be a wrong one, from a counterexample, so nothing here tests it.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mwtm_reduce.output.pictures import colours
from mwtm_reduce.output.pictures.captions import name_of, swatch
from mwtm_reduce.output.pictures.sheet import Sheet
from mwtm_reduce.problems.kinds.sets import in_order
from mwtm_reduce.problems.problem import Problem

_TOURS = ("hamiltonian-cycle", "tsp")
_LABEL_WORDS = {
    "colouring": "colour",
    "3-colouring": "colour",
    "clique-cover": "clique",
    "bin-packing": "bin",
    "3-partition": "group",
    "subgraph-isomorphism": "goes to",
}


@dataclass(frozen=True)
class Marks:
    """With no arguments, it marks nothing."""

    items: Collection[Any] | None = None
    """All that a solution could have picked, labelled or ordered. None if there is no solution."""
    chosen: Collection[Any] = ()
    labels: Mapping[Any, Any] = field(default_factory=dict)
    order: list[Any] = field(default_factory=list)
    is_tour: bool = False
    """Whether the order leads back to its start."""
    word: str = "label"
    """What a label is called."""

    def are_on(self, things: Collection[Any]) -> bool:
        return self.items is not None and all(item in things for item in self.items)

    def only_on(self, things: Collection[Any]) -> Marks:
        return self if self.are_on(things) else Marks()

    def with_labels_of(self, shown: Collection[Any]) -> Marks:
        """So that a legend has no key for what was cut."""
        return replace(
            self, labels={item: own for item, own in self.labels.items() if item in shown}
        )

    def _label_fills(self) -> dict[Any, str]:
        used = dict.fromkeys(self.labels.values())
        return dict(zip(used, colours.fills(len(used)), strict=True))

    def fills(self) -> dict[Any, str]:
        fill_of = self._label_fills()
        labelled = {item: fill_of[label] for item, label in self.labels.items()}
        return dict.fromkeys(self.chosen, colours.CHOSEN) | labelled

    def keys(self) -> dict[str, Sheet]:
        """For the legend of ``fills``."""
        if self.chosen:
            return {"chosen": swatch(colours.CHOSEN)}
        fill_of = self._label_fills()
        names = {label: name_of(label) for label in in_order(fill_of)}
        if len(set(names.values())) < len(names):  # such as 1 and "1"
            names = {label: f"{name} ({at})" for at, (label, name) in enumerate(names.items(), 1)}
        return {f"{self.word} {name}": swatch(fill_of[label]) for label, name in names.items()}

    def tags(self) -> dict[Any, str]:
        """Each item's label, or its place in the order."""
        places = {item: str(at) for at, item in enumerate(self.order, 1)}
        return places | {item: name_of(label) for item, label in self.labels.items()}


def marks_of(problem: Problem, case: tuple[Any, ...], solution: Any) -> Marks:
    """Where the problem names no kind of solution, a list is an order and a set is a subset."""
    if isinstance(solution, str) or not isinstance(solution, Iterable):
        return Marks()
    members = [tuple(member) if isinstance(member, list) else member for member in solution]
    values = list(solution.values()) if isinstance(solution, Mapping) else []
    if not all(map(_can_be_key, members + values)):
        return Marks()
    kind = problem.solution_kind
    items = list(kind.items(*problem.data(case))) if kind else members
    if isinstance(solution, Mapping):
        return Marks(items, labels=dict(solution), word=_LABEL_WORDS.get(problem.name, "label"))
    if problem.solution in ("order", "sequence") or (not kind and isinstance(solution, list)):
        return Marks(items, order=members, is_tour=problem.name in _TOURS)
    return Marks(items, chosen=set(members))


def _can_be_key(thing: Any) -> bool:
    return all(map(_can_be_key, thing)) if isinstance(thing, tuple) else isinstance(thing, Hashable)
