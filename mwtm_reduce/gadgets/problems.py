"""The catalogue's problems whose instances are lists of constraints, read and written as such.

Variables count from 1, and a literal is a variable or its negative, as in DIMACS.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import networkx as nx

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.gadgets.constraints import TESTS, Constraint
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.catalogue import proper_name

Weighted = tuple[int, list[int]]
"""A constraint's weight and literals."""
Values = Mapping[int, int]


@dataclass(frozen=True)
class Built:
    instance: Any
    extra_weight: int
    """Of the constraints that were added to tie down constants and negations."""
    values: Callable[[Any], Values]
    """From a solution."""


@dataclass(frozen=True)
class ConstraintProblem:
    name: str
    test: str
    least_width: int = 0
    most_width: int | None = None
    maximises: bool = False
    is_graph: bool = False
    values: int = 2

    def has_width(self, width: int) -> bool:
        return self.least_width <= width <= (self.most_width or width)

    def admits(self, constraint: Constraint) -> bool:
        """By what it means, so that ``odd(a, b)`` is an edge of a cut."""
        width = len(constraint.terms)
        if not self.has_width(width) or constraint.test == self.test:
            return self.has_width(width)
        rows = product(range(self.values), repeat=width)
        return self.values**width <= limits.GADGET_ASSIGNMENTS and all(
            bool(constraint.function(*row)) == TESTS[self.test](*row) for row in rows
        )

    def misfit(self, gadget: Gadget) -> InputError | None:
        """Why the gadget's constraints are not this problem's, if they are not."""
        if gadget.values != self.values:
            cause = f"{self.name} has {self.values} values, and the gadget has {gadget.values}"
            return InputError(cause, gadget.file)
        for constraint in gadget.constraints:
            if not self.admits(constraint):
                cause = f"{constraint} is no constraint of {self.name}, which has {self.shape}"
                return InputError(cause, gadget.file, constraint.line)
        return None

    @property
    def shape(self) -> str:
        if self.most_width is None:
            return f"only '{self.test}'"
        how_many = "exactly" if self.least_width == self.most_width else "at most"
        return f"only '{self.test}' of {how_many} {self.most_width} terms"

    def read(self, instance: Any) -> tuple[int, list[Weighted]]:
        """The number of variables, and the constraints."""
        if self.is_graph:
            number = {vertex: at for at, vertex in enumerate(instance, 1)}
            edges = instance.edges(data="weight", default=1)
            variables, pairs = len(number), [(w, [number[u], number[v]]) for u, v, w in edges]
        else:
            weights = instance.weights or [1] * len(instance)
            variables, pairs = instance.variables, list(zip(weights, instance, strict=True))
        if not self.maximises:
            return variables, [(1, literals) for _, literals in pairs]
        if any(weight is None or weight < 0 or weight != int(weight) for weight, _ in pairs):
            raise InputError("a gadget takes whole weights of 0 or more, and no hard clause")
        return variables, [(int(weight), literals) for weight, literals in pairs]

    def solution(self, instance: Any, values: Values) -> Any:
        if not self.is_graph:
            return [v if values[v] else -v for v in range(1, instance.variables + 1)]
        labels = {vertex: values[at] for at, vertex in enumerate(instance, 1)}
        return {vertex for vertex in labels if labels[vertex]} if self.maximises else labels

    def write(self, variables: int, constraints: list[Weighted], constants: list[int]) -> Built:
        """``constants`` are the variables that stand for 0, 1 and so on. Two values need just 0."""
        if not self.is_graph:
            return self._formula(variables, constraints, constants)
        if self.maximises:
            return _cut(variables, constraints, constants)
        return _colouring(variables, constraints, constants)

    def _formula(self, variables: int, clauses: list[Weighted], constants: list[int]) -> Built:
        ties: list[Weighted] = []
        for zero in constants:
            # It outweighs all that could be gained by making the constant true.
            weight = sum(weight for weight, clause in clauses if zero in clause) + 1
            if self.test == "or":
                ties.append((weight, [-zero] * max(1, self.least_width)))
            elif self.test == "one":
                ties.append((weight, [-zero, zero, zero]))
        repeats = [(weight if self.maximises else 1, clause) for weight, clause in clauses + ties]
        limits.require_within(sum(times for times, _ in repeats), limits.CLAUSES, "clauses")
        listed = [clause for times, clause in repeats for _ in range(times)]

        def values(literals: Any) -> Values:
            true = {literal for literal in literals if literal > 0}
            return _bits(true, variables, constants if self.test == "nae" else [])

        extra_weight = sum(weight for weight, _ in ties)
        return Built(Formula.from_lists(listed, variables), extra_weight, values)


def _cut(variables: int, edges: list[Weighted], constants: list[int]) -> Built:
    """A negation is a vertex of its own. An edge that outweighs its others keeps it opposite."""
    degrees: Counter[int] = Counter()
    for weight, ends in edges:
        degrees.update({end: weight for end in ends if end < 0})
    ties = [(degree + 1, [-literal, literal]) for literal, degree in degrees.items()]
    graph = nx.empty_graph(range(1, variables + 1))
    for weight, (u, v) in edges + ties:
        if u != v:  # a loop is never cut
            graph.add_edge(u, v, weight=weight + graph.get_edge_data(u, v, {"weight": 0})["weight"])
    extra_weight = sum(weight for weight, _ in ties)
    return Built(graph, extra_weight, lambda side: _bits(set(side), variables, constants))


def _colouring(variables: int, edges: list[Weighted], constants: list[int]) -> Built:
    """The constants form a triangle, and so name the colours."""
    graph = nx.empty_graph(range(1, variables + 1))
    graph.add_edges_from([*combinations(constants, 2), *(ends for _, ends in edges)])

    def values(colours: Any) -> Values:
        names = {colours[vertex]: value for value, vertex in enumerate(constants)}
        return {vertex: names.get(colour, colour) for vertex, colour in colours.items()}

    return Built(graph, 0, values)


def _bits(true: set[int], variables: int, zero: list[int]) -> Values:
    """Where flipping every variable changes nothing, flip them so that the constant 0 is false."""
    flip = not true.isdisjoint(zero)
    return {variable: (variable in true) ^ flip for variable in range(1, variables + 1)}


_PROBLEMS = (
    ConstraintProblem("sat", "or"),
    ConstraintProblem("3sat", "or", 0, 3),
    ConstraintProblem("e3sat", "or", 3, 3),
    ConstraintProblem("nae-sat", "nae"),
    ConstraintProblem("one-in-three-sat", "one", 3, 3),
    ConstraintProblem("max-sat", "or", maximises=True),
    ConstraintProblem("max-2sat", "or", 0, 2, maximises=True),
    ConstraintProblem("max-e3sat", "or", 3, 3, maximises=True),
    ConstraintProblem("max-cut", "neq", 2, 2, maximises=True, is_graph=True),
    ConstraintProblem("3-colouring", "neq", 2, 2, is_graph=True, values=3),
)


def constraint_problem(spelling: str) -> ConstraintProblem:
    known = {problem.name: problem for problem in _PROBLEMS}
    name = spelling
    with suppress(InputError):  # the list below is of more use than the whole catalogue's
        name = proper_name(spelling)
    if name not in known:
        raise InputError(f"a gadget reduces between {', '.join(known)}; not {quoted(name)}")
    return known[name]
