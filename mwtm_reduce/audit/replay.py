"""A case as Python, so that a failure can be run again."""

from __future__ import annotations

from typing import Any

import networkx as nx

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.problems.kinds.kind import Arguments


def as_python(case: Arguments) -> str:
    """Lines that end by setting ``case`` to the arguments of the reduction."""
    program = _Program()
    arguments = program.expression(case[:-1] if case[-1] is None else case)
    return "\n".join(
        [*sorted(program.imports, reverse=True), *program.lines, f"case = {arguments}"]
    )


class _Program:
    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.lines: list[str] = []
        self._graphs = 0

    def expression(self, value: Any) -> str:
        if type(value) is tuple:
            parts = ", ".join(map(self.expression, value))
            return f"({parts},)" if len(value) == 1 else f"({parts})"
        if isinstance(value, nx.Graph):
            return self._graph(value)
        if isinstance(value, Formula):
            self.imports.add("from mwtm_reduce import Formula")
            weights = f", weights={value.weights}" if value.is_weighted else ""
            return f"Formula({value.clauses}, {value.variables}{weights})"
        if isinstance(value, Instance):
            self.imports.add("from mwtm_reduce import Instance")
            rows = [
                [None if units == FORBIDDEN else value.number(units) for units in row]
                for row in value.weights.matrix()
            ]
            return f"Instance.from_table({value.tree.parent.tolist()}, {rows})"
        return repr(value)

    def _graph(self, graph: Any) -> str:
        """The vertices come first, since a fault may depend on their order."""
        self._graphs += 1
        name = "graph" if self._graphs == 1 else f"graph{self._graphs}"
        edges = [(u, v, data) if data else (u, v) for u, v, data in graph.edges(data=True)]
        self.imports.add("import networkx as nx")
        self.lines += [
            f"{name} = nx.{type(graph).__name__}()",
            f"{name}.add_nodes_from({list(graph)})",
            f"{name}.add_edges_from({edges})",
        ]
        return name
