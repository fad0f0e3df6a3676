"""What the constructions share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.graphs import Graph


def moved(k: int | None, rule: Callable[[int], int]) -> Any:
    """The new number. Where the old one is left out, as claims about optima do, the rule itself."""
    return rule if k is None else rule(int(k))


def same_number(k: int | None) -> Any:
    return moved(k, lambda k: k)


def at_positions(items: Iterable[Any]) -> Callable[[Iterable[int]], set[Any]]:
    """A decoder, for a list that has a set for each of the items."""
    listed = list(items)
    return lambda positions: {listed[at] for at in positions}


def complement(graph: Graph) -> Graph:
    """Its vertices keep their places in a picture."""
    opposite = nx.complement(nx.Graph(graph))
    opposite.add_nodes_from(graph.nodes(data=True))
    return opposite


def edges_at(graph: Graph) -> list[frozenset[Any]]:
    """For each vertex, the set of its edges. An edge is the same pair at both of its ends."""
    edges: dict[Any, list[Any]] = {v: [] for v in graph}
    for edge in graph.edges():
        for end in edge:
            edges[end].append(edge)
    return [frozenset(own) for own in edges.values()]


def without_signs(numbers: Sequence[int]) -> tuple[list[int], set[int]]:
    """Their absolute values, and the positions of those that were negative."""
    negative = {at for at, number in enumerate(numbers) if number < 0}
    return [abs(int(number)) for number in numbers], negative


class OrGates:
    """Clauses that define new variables. Each has just one value that fits the old ones."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.clauses: list[list[int]] = []

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def any_of(self, literals: Sequence[int]) -> int:
        """A literal that is true exactly when one of these is."""
        if not literals:
            self.clauses.append([-self.fresh()])
            return self.variables
        output = literals[0]
        for literal in literals[1:]:
            y = self.fresh()
            self.clauses += [[-y, output, literal], [y, -output], [y, -literal]]
            output = y
        return output

    def formula(self) -> Formula:
        return Formula.from_lists(self.clauses, self.variables)
