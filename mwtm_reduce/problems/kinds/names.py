"""The kinds by the names that a user's ``Problem`` gives them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import networkx as nx

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds import solutions
from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.graphs import Graphs
from mwtm_reduce.problems.kinds.kind import InstanceKind, Together
from mwtm_reduce.problems.kinds.matrices import Matrices
from mwtm_reduce.problems.kinds.numbers import Number, Numbers
from mwtm_reduce.problems.kinds.sets import SetSystems

_INSTANCES = {
    "graph": Graphs(),
    "digraph": Graphs(directed=True),
    "weighted-graph": Graphs(weighted=True),
    "formula": Formulas(),
    "3cnf": Formulas(least=3, most=3),
    "sets": SetSystems(),
    "set-system": SetSystems(has_universe=True),
    "numbers": Numbers(),
    "matrix": Matrices(),
    "number": Number("k"),
}
_SOLUTIONS: dict[str, type[solutions.Space]] = {
    "subset": solutions.Subsets,
    "labelling": solutions.Labellings,
    "order": solutions.Orders,
    "sequence": solutions.Sequences,
    "assignment": solutions.Assignments,
}


def instance_kind(given: str | InstanceKind | Iterable[str | InstanceKind]) -> InstanceKind:
    if isinstance(given, InstanceKind):
        return given
    if not isinstance(given, str):
        return Together(*map(instance_kind, given))
    if given not in _INSTANCES:
        raise InputError(f"{quoted(given)} is no kind of instance: {', '.join(_INSTANCES)}")
    return _INSTANCES[given]


def solution_kind(
    name: str, items: Callable[..., Iterable[Any]], labels: Any
) -> solutions.SolutionKind:
    if name not in _SOLUTIONS:
        raise InputError(f"{quoted(name)} is no kind of solution: {', '.join(_SOLUTIONS)}")
    return solutions.SolutionKind(_SOLUTIONS[name], items, labels)


def shown(argument: Any) -> str:
    """An argument of a problem that names no kind."""
    if isinstance(argument, nx.Graph):
        return Graphs().show(argument)
    if isinstance(argument, Formula):
        return Formulas().show(argument)
    if isinstance(argument, tuple) and any(isinstance(part, nx.Graph) for part in argument):
        return "\n".join(map(shown, argument))
    return repr(argument)
