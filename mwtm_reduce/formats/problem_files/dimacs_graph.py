"""Graphs in DIMACS's format, with PACE's variant of it, and in SteinLib's STP."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.problem_files.graph_file import (
    Edge,
    GraphFile,
    add_edge,
    compare_edge_count,
    numbered_vertices,
)
from mwtm_reduce.formats.problem_files.rows import Row
from mwtm_reduce.formats.text import SourceFile

_COMMENT = "[cC#%]"
_NO_GRAPHS = {
    "cnf": "a formula",
    "wcnf": "a formula",
    "hs": "a set system",
    "min": "a flow network",
}


def is_dimacs(text: str) -> bool:
    """It has a header, or else two lines of edges in a row."""
    marks = r"^[ \t]*(p[ \t]+[a-z]\S*[ \t]+\d+[ \t]+\d|([ea])[ \t]+\d+[ \t]+\d.*\n\2[ \t]+\d)"
    return bool(re.search(marks, text, re.MULTILINE | re.IGNORECASE))


def parse_dimacs(source: SourceFile) -> GraphFile:
    """``e`` lines are edges and ``a`` lines are arcs. PACE's lines have no letter."""
    lines = rows.rows_of(source, _COMMENT)
    header = next(lines, Row(1, ["c"]))
    count, declared = _header(source, header)
    edges: list[Edge] = []
    first_with: dict[str, int] = {}
    for line, words in lines:
        letter = "e" if words[0][0].isdigit() else words.pop(0).lower()
        first_with.setdefault(letter, line)
        if letter in ("e", "a"):
            add_edge(source, edges, _edge(source, words, line))
        elif letter == "p":
            raise source.error("this is a second header; a file holds one graph", line)
        elif letter not in ("n", "v", "d", "x"):  # weights, coordinates and parameters
            raise source.error(f"expected 'e VERTEX VERTEX', not {quoted(letter)}", line)
    if "a" in first_with and "e" in first_with:
        line = max(first_with["a"], first_with["e"])
        raise source.error("the file has both edges and arcs", line)
    if "n" in first_with:
        source.warn("ignored the 'n' lines: the problem has no vertex weights", first_with["n"])
    compare_edge_count(source, declared, edges, header.line)
    is_directed = "a" in first_with or header.words[1].lower() in ("arc", "arcs", "sp")
    return GraphFile(numbered_vertices(source, count, edges), edges, is_directed)


def _header(source: SourceFile, row: Row) -> tuple[int, int]:
    line, words = row
    if len(words) > 1 and words[1].lower() in _NO_GRAPHS:
        raise source.error(f"this is {_NO_GRAPHS[words[1].lower()]}, not a graph", line)
    if words[0].lower() != "p" or len(words) != 4:
        raise source.error("expected the header 'p edge VERTICES EDGES'", line)
    vertices = rows.count(source, words[2], line, "vertices", limits.VERTICES)
    return vertices, rows.whole(source, words[3], line, "the number of edges")


def _edge(source: SourceFile, words: list[str], line: int) -> Edge:
    if len(words) not in (2, 3):
        raise source.error("an edge has two vertices, and perhaps a weight", line)
    u, v = (rows.whole(source, word, line, "a vertex") for word in words[:2])
    weight = rows.number(source, words[2], line, "a weight") if words[2:] else None
    return Edge(u, v, weight, line)


def format_dimacs(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    yield rows.commented("c", notes)
    kind, letter = ("arc", "a") if graph.is_directed else ("edge", "e")
    yield f"p {kind} {len(graph.vertices)} {len(graph.edges)}\n"
    yield from (f"{letter} {edge_text(edge)}\n" for edge in graph.edges)


def edge_text(edge: Edge) -> str:
    ends = f"{edge.u} {edge.v}"
    return ends if edge.weight is None else f"{ends} {rows.numeral(int(edge.weight))}"


def is_stp(text: str) -> bool:
    return bool(re.search(r"^[ \t]*SECTION[ \t]+Graph", text, re.MULTILINE | re.IGNORECASE))


def parse_stp(source: SourceFile) -> GraphFile:
    edges: list[Edge] = []
    terminals: list[Row] = []
    counts: dict[str, tuple[int, int]] = {}
    section = None
    for line, (keyword, *words) in rows.rows_of(source):
        keyword = keyword.lower()
        if keyword in ("section", "end"):
            section = " ".join(words).lower()
        elif section not in ("graph", "terminals"):
            if section == "maximumdegrees":
                raise source.error("limits on degrees are not read", line)
        elif keyword == "e":
            add_edge(source, edges, _edge(source, words, line))
        elif keyword == "t" and len(words) == 1:
            terminals.append(Row(line, words))
        elif keyword in ("nodes", "edges", "terminals") and len(words) == 1:
            limit = limits.EDGES if keyword == "edges" else limits.VERTICES
            counts[keyword] = rows.count(source, words[0], line, keyword, limit), line
        else:
            message = f"only edges and terminals are read from STP, not {quoted(keyword)} lines"
            raise source.error(message, line)
    for keyword, listed in (("edges", edges), ("terminals", terminals)):
        declared, line = counts.get(keyword, (0, 1))
        if declared != len(listed):
            raise source.error(f"{declared} {keyword} are declared, but {len(listed)} follow", line)
    vertices = numbered_vertices(source, counts.get("nodes", (0, 1))[0], edges)
    graph = GraphFile(vertices, edges)
    if "terminals" in counts:
        graph.terminals = [rows.whole(source, w[0], line, "a terminal") for line, w in terminals]
    return graph


def format_stp(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    yield "33D32945 STP File, STP Format Version 1.0\n" + rows.commented("#", notes)
    yield f"SECTION Graph\nNodes {len(graph.vertices)}\nEdges {len(graph.edges)}\n"
    yield from (f"E {edge_text(edge)}\n" for edge in graph.edges)
    if graph.terminals is not None:
        yield f"END\n\nSECTION Terminals\nTerminals {len(graph.terminals)}\n"
        yield from (f"T {terminal}\n" for terminal in graph.terminals)
    yield "END\n\nEOF\n"
