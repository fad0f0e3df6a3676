"""graph6, sparse6 and GraphML, which networkx reads and writes."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx
from defusedxml import DefusedXmlException, ElementTree  # type: ignore[import-untyped]

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.problem_files.graph_file import Edge, GraphFile
from mwtm_reduce.formats.text import SourceFile

_GRAPH6 = re.compile(r"(>>(graph|sparse)6<<)?([:&]?)([?-~]+)")
_MOST_GRAPH6_VERTICES = 10_000  # networkx visits every pair, at about a million a second
_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


def is_graph6(text: str) -> bool:
    return all(map(_GRAPH6.fullmatch, text.strip().split("\n")))


def parse_graph6(source: SourceFile) -> GraphFile:
    (line, text), *others = list(rows.lines_of(source, "#")) or [(1, "")]
    if others:
        message = f"this file has {len(others) + 1} graphs; give each its own file"
        raise source.error(message, others[0][0])
    if not (found := _GRAPH6.fullmatch(text)) or found[3] == "&":
        raise source.error("this is neither graph6 nor sparse6", line)
    try:
        count, _ = nx.readwrite.graph6.data_to_n([ord(c) - 63 for c in found[4][:8]])
        most = limits.VERTICES if found[3] else _MOST_GRAPH6_VERTICES
        if count > most:
            raise source.error(f"too many vertices: {count:,} is past the limit of {most:,}", line)
        read = nx.from_sparse6_bytes if found[3] else nx.from_graph6_bytes
        graph = read((found[3] + found[4]).encode())
    except (nx.NetworkXError, IndexError) as error:
        raise source.error(f"this graph6 is damaged or cut off: {error}", line) from None
    limits.require_within(graph.number_of_edges(), limits.EDGES, "edges")
    return GraphFile(range(count), [Edge(u, v, None, line) for u, v in graph.edges()])


def format_graph6(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    limits.require_within(len(graph.vertices), _MOST_GRAPH6_VERTICES, "vertices for graph6")
    yield nx.to_graph6_bytes(_as_networkx(graph), header=False).decode()


def is_graphml(text: str) -> bool:
    return text.lstrip().startswith("<") and "<graphml" in text


def parse_graphml(source: SourceFile) -> GraphFile:
    text = re.sub(r"\A\s*<\?xml.*?\?>", "", source.text)  # it has been decoded already
    try:
        _require_one_flat_graph(ElementTree.fromstring(text))
        with warnings.catch_warnings(action="ignore"):
            graph = nx.parse_graphml(text, force_multigraph=True)
    except ParseError as error:
        raise source.error(f"not valid XML: {error.msg}", error.position[0]) from None
    except InputError:
        raise
    except (nx.NetworkXError, DefusedXmlException, ValueError, KeyError, TypeError) as error:
        raise source.error(f"not valid GraphML: {error}") from None
    limits.require_within(len(graph), limits.VERTICES, "vertices")
    limits.require_within(graph.number_of_edges(), limits.EDGES, "edges")
    names, defaults = rows.as_names(source, graph), graph.graph.get("edge_default", {})
    edges = [
        Edge(names[u], names[v], _weight(source, defaults | attributes))
        for u, v, attributes in graph.edges(data=True)
    ]
    if any("weight" in attributes for attributes in graph.nodes.values()):
        source.warn("ignored the weights of the vertices, since the problem has none")
    gadgets = {names[v]: {"gadget": name} for v, name in graph.nodes(data="gadget") if name}
    return GraphFile(list(names.values()), edges, graph.is_directed(), attributes=gadgets)


def _require_one_flat_graph(root: Any) -> None:
    """networkx would pass over a second graph, and make up a vertex that an edge misspells."""

    def all_of(tag: str) -> list[Any]:
        return [*root.iter(_GRAPHML + tag), *root.iter(tag)]

    if len(all_of("graph")) != 1:
        raise InputError(f"this file has {len(all_of('graph'))} graphs, side by side or nested")
    declared = {node.get("id") for node in all_of("node")} - {None}
    if len(declared) < len(all_of("node")):
        raise InputError("each node needs an id of its own")
    for edge in all_of("edge"):
        for end in (edge.get("source"), edge.get("target")):
            if end not in declared:
                raise InputError(f"an edge ends at {quoted(end)}, which is no node's id")


def _weight(source: SourceFile, attributes: dict[str, Any]) -> Any:
    for name, value in attributes.items():
        if str(name).lower() == "weight":
            return rows.number(source, str(value).strip(), None, "a weight")
    return None


def format_graphml(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    built = _as_networkx(graph)
    nx.set_node_attributes(built, graph.attributes)
    built.graph["description"] = "; ".join(notes)
    yield from (line + "\n" for line in nx.generate_graphml(built))


def _as_networkx(graph: GraphFile) -> Any:
    built = nx.empty_graph(graph.vertices, nx.DiGraph if graph.is_directed else nx.Graph)
    built.add_edges_from((u, v, {} if w is None else {"weight": w}) for u, v, w, _ in graph.edges)
    return built
