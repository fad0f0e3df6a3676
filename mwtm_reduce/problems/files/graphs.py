"""From what a graph's file says to the graph that a problem takes, and back.

Whatever the file has and the problem lacks, such as weights or directions, gets a warning.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Set
from dataclasses import replace
from functools import partial
from typing import Any

import networkx as nx

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.problem_files import edge_list, tsplib
from mwtm_reduce.formats.problem_files.dimacs_graph import (
    format_dimacs,
    format_stp,
    is_dimacs,
    is_stp,
    parse_dimacs,
    parse_stp,
)
from mwtm_reduce.formats.problem_files.graph_file import Edge, GraphFile
from mwtm_reduce.formats.problem_files.through_networkx import (
    format_graph6,
    format_graphml,
    is_graph6,
    is_graphml,
    parse_graph6,
    parse_graphml,
)
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.problems.files.file_format import FileFormat, Named, main_kind, numbering
from mwtm_reduce.problems.kinds.graphs import Graph, Graphs, weighted_edges
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem

_Parser = Callable[[SourceFile], GraphFile]
_Writer = Callable[[GraphFile, list[str]], Iterable[str]]
_DIRECTIONS, _WEIGHTS, _TERMINALS = "directions", "weights", "terminals"
_LOOPS, _PARALLELS = "loops", "parallel edges"
_USUAL = frozenset({_DIRECTIONS, _WEIGHTS, _LOOPS})


def _read(parse: _Parser, problem: Problem, source: SourceFile) -> Named:
    kind, listed = main_kind(problem), parse(source)
    graph = nx.DiGraph() if _is_directed(problem, source, listed) else nx.Graph()
    graph.add_nodes_from(listed.vertices)
    nx.set_node_attributes(graph, listed.attributes)
    edges = listed.edges
    if not kind.may_have_loops and (loop := next((e for e in edges if e.u == e.v), None)):
        message = f"ignored the loop at {loop.u!r}, and any other: {problem.name} has none"
        source.warn(message, loop.line)
        edges = [edge for edge in edges if edge.u != edge.v]
    if kind.weighted:
        _add_weighted(source, graph, edges)
    else:
        if weighted := next((edge for edge in edges if edge.weight not in (None, 1)), None):
            source.warn(f"ignored the weights: {problem.name} has none", weighted.line)
        graph.add_edges_from(edge[:2] for edge in edges)
    if listed.terminals is None:
        return {kind.name: graph}
    if _TERMINALS not in kind.names:
        source.warn(f"ignored the terminals: {problem.name} has none")
    return {kind.name: graph, _TERMINALS: set(listed.terminals)}


def _is_directed(problem: Problem, source: SourceFile, listed: GraphFile) -> bool:
    kind: Graphs = main_kind(problem)
    if kind.directed and listed.is_directed is False and listed.edges:
        raise source.error(
            f"this graph is undirected, but {problem.name} takes a directed one; "
            "give a list of arcs, or DIMACS with 'a' lines",
            listed.edges[0].line,
        )
    if kind.directed:
        return True
    may_be_directed = kind.directed is None or kind.may_be_directed
    if listed.is_directed and may_be_directed:
        return True
    if listed.is_directed is False:
        return False
    arcs = {edge[:2] for edge in listed.edges}
    one_way = [edge for edge in listed.edges if (edge.v, edge.u) not in arcs]
    has_both_ways = any(u != v and (v, u) in arcs for u, v in arcs)
    if listed.is_directed and one_way:
        source.warn(f"ignored the directions: {problem.name} has none", one_way[0].line)
    elif one_way and has_both_ways and may_be_directed:
        message = "read as undirected, though only some edges are listed both ways"
        source.warn(f"{message}; for a directed graph, give --format arcs", one_way[0].line)
    return False


def _add_weighted(source: SourceFile, graph: Graph, edges: list[Edge]) -> None:
    bare = [edge for edge in edges if edge.weight is None]
    if bare:
        source.warn("an edge with no weight was given the weight 1", bare[0].line)
    seen, repeats = set(), []
    for u, v, given, line in edges:
        weight = 1 if given is None else given
        if not isinstance(weight, int):
            raise source.error(f"the weight {weight} is not whole; scale the weights up", line)
        if graph.has_edge(u, v) and (earlier := graph[u][v]["weight"]) != weight:
            message = f"the edge {u!r} {v!r} has the weight {weight} here, and {earlier} before"
            raise source.error(message, line)
        if (u, v) in seen:
            repeats.append(line)
        seen.add((u, v))
        graph.add_edge(u, v, weight=weight)
    if repeats:
        source.warn("an edge that is listed again counts once", repeats[0])


def _write(
    write: _Writer, holds: Set[str], problem: Problem, case: Arguments, notes: list[str]
) -> Iterable[str]:
    kind, graph = main_kind(problem), case[0]
    number = numbering(graph)
    edges = [
        Edge(number[u], number[v], int(weight) if kind.weighted else None)
        for u, v, weight in weighted_edges(graph)
    ]
    listed = GraphFile(range(1, len(graph) + 1), edges, graph.is_directed())
    if _TERMINALS in kind.names:
        listed.terminals = sorted({number[v] for v in case[1]})
    listed.attributes = {number[v]: _labels(v, own) for v, own in graph.nodes(data=True)}
    has = {
        _DIRECTIONS: graph.is_directed(),
        _WEIGHTS: any(edge.weight not in (None, 1) for edge in edges),
        _TERMINALS: listed.terminals is not None,
        _LOOPS: any(edge.u == edge.v for edge in edges),
        _PARALLELS: graph.is_multigraph()
        and any(graph.number_of_edges(*e) > 1 for e in graph.edges()),
    }
    for feature, is_there in has.items():
        if is_there and feature not in holds:
            raise InputError(f"this format cannot hold the graph's {feature}; write .json")
    return write(listed, notes)


def _labels(vertex: Any, attributes: dict[str, Any]) -> dict[str, str]:
    """As text that XML can hold."""
    labels = {"name": vertex} | {key: attributes[key] for key in ("gadget",) if key in attributes}
    return {key: str(v) if str(v).isprintable() else ascii(v) for key, v in labels.items()}


def _parse_arcs(source: SourceFile) -> GraphFile:
    return replace(edge_list.parse_edge_list(source), is_directed=True)


def _format_arcs(listed: GraphFile, notes: list[str]) -> Iterable[str]:
    if not listed.is_directed:
        raise InputError("this format is for a directed graph; write .edges")
    return edge_list.format_edge_list(listed, notes)


def _format(
    name: str, suffixes: str, parse: _Parser, write: _Writer, holds: Set[str] = _USUAL
) -> FileFormat:
    reader, writer = partial(_read, parse), partial(_write, write, holds)
    return FileFormat(name, tuple(suffixes.split()), reader, writer, _MARKS.get(name))


_MARKS = {
    "graphml": is_graphml,
    "stp": is_stp,
    "dimacs": is_dimacs,
    "tsplib": tsplib.is_tsplib,
    "graph6": is_graph6,
}
FORMATS = (
    _format("graphml", ".graphml", parse_graphml, format_graphml),
    _format("stp", ".stp", parse_stp, format_stp, holds={_WEIGHTS, _TERMINALS}),
    _format("dimacs", ".col .clq .dimacs .gr .mis", parse_dimacs, format_dimacs),
    _format("tsplib", ".tsp .atsp", tsplib.parse_tsplib, tsplib.format_tsp),
    _format("hcp", ".hcp", tsplib.parse_tsplib, tsplib.format_hcp, holds=set()),
    _format("graph6", ".g6 .s6 .graph6", parse_graph6, format_graph6, holds=set()),
    _format("edges", ".edges .edgelist", edge_list.parse_edge_list, edge_list.format_edge_list),
    _format("arcs", ".arcs", _parse_arcs, _format_arcs),
    _format("gset", ".txt", edge_list.parse_with_counts, edge_list.format_with_counts),
)
