"""TSPLIB's files of type TSP, ATSP and HCP, with distances as Reinelt (1995) defines them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.problem_files.graph_file import (
    Edge,
    GraphFile,
    add_edge,
    numbered_vertices,
)
from mwtm_reduce.formats.problem_files.rows import Row
from mwtm_reduce.formats.text import SourceFile

Point = Sequence[float]

_PI, _EARTH_RADIUS = 3.141592, 6378.388  # as TSPLIB has them; the published optima depend on it
_SECTIONS = ("NODE_COORD", "EDGE_WEIGHT", "EDGE_DATA", "DISPLAY_DATA")


def _nearest(length: float) -> int:
    return int(length + 0.5)


def _gaps(a: Point, b: Point) -> list[float]:
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


def _squared(a: Point, b: Point) -> float:
    return sum(gap * gap for gap in _gaps(a, b))


def _radians(coordinate: float) -> float:
    """From degrees, with minutes after the point."""
    degrees = int(coordinate)
    return _PI * (degrees + 5 * (coordinate - degrees) / 3) / 180


def _on_the_globe(a: Point, b: Point) -> int:
    latitude_a, longitude_a, latitude_b, longitude_b = map(_radians, (*a, *b))
    across = math.cos(longitude_a - longitude_b)
    apart, together = math.cos(latitude_a - latitude_b), math.cos(latitude_a + latitude_b)
    cosine = 0.5 * ((1 + across) * apart - (1 - across) * together)
    return int(_EARTH_RADIUS * math.acos(max(-1, min(1, cosine))) + 1)


_NORMS: dict[str, Callable[[Point, Point], int]] = {
    "EUC": lambda a, b: _nearest(math.sqrt(_squared(a, b))),
    "MAN": lambda a, b: _nearest(sum(_gaps(a, b))),
    "MAX": lambda a, b: _nearest(max(_gaps(a, b))),
}
_DISTANCES = {f"{name}_{d}D": norm for name, norm in _NORMS.items() for d in (2, 3)} | {
    "CEIL_2D": lambda a, b: math.ceil(math.sqrt(_squared(a, b))),
    "ATT": lambda a, b: math.ceil(math.sqrt(_squared(a, b) / 10)),
    "GEO": _on_the_globe,
}
# Which cells are listed, row by row. A triangle by columns is the other triangle by rows.
_CELLS: dict[str, Callable[[int, int], bool]] = {
    "FULL_MATRIX": lambda row, column: True,
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda row, column: row < column),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda row, column: row > column),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda row, column: row <= column),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda row, column: row >= column),
}


def is_tsplib(text: str) -> bool:
    return bool(re.search(r"^\s*(DIMENSION\s*:|NODE_COORD_SECTION)", text, re.M | re.I))


class _Parts:
    """A file's keywords, each with its line and value, and its sections of numbers."""

    def __init__(self, source: SourceFile) -> None:
        self.source = source
        self.values: dict[str, tuple[int, str]] = {}
        self.sections: dict[str, list[Row]] = {}
        section: list[Row] | None = None
        for line, text in rows.lines_of(source):
            keyword = re.match(r"([A-Za-z_]+)\s*:?\s*(.*)", text)
            if keyword is None and section is not None:
                section.append(Row(line, text.split()))
                continue
            if keyword is None:
                raise source.error(f"expected a keyword of TSPLIB, not {quoted(text)}", line)
            name, section = keyword[1].upper(), None
            if name in self.values and name not in ("COMMENT", "EOF"):
                raise source.error(f"{name} comes twice; a file holds one instance", line)
            self.values[name] = line, keyword[2]
            if name.endswith("_SECTION"):
                section = self.sections[name.removesuffix("_SECTION")] = []
                if keyword[2]:
                    section.append(Row(line, keyword[2].split()))

    def value(self, name: str, known: Iterable[str] = (), default: str | None = None) -> str:
        line, text = self.values.get(name, (1, default))
        if not text:
            raise self.source.error(f"the file gives no {name}", line)
        word = text.split()[0].upper()
        if known and word not in known:
            raise self.error(name, f"the {name} {quoted(word)} is none of {', '.join(known)}")
        return word

    def section(self, name: str) -> list[Row]:
        if name not in self.sections:
            raise self.source.error(f"the file has no {name}_SECTION", 1)
        return self.sections[name]

    def words(self, name: str) -> list[tuple[int, str]]:
        return [(line, word) for line, words in self.section(name) for word in words]

    def error(self, name: str, message: str) -> InputError:
        return self.source.error(message, self.values[name][0])


def parse_tsplib(source: SourceFile) -> GraphFile:
    parts = _Parts(source)
    kind = parts.value("TYPE", ("TSP", "ATSP", "HCP"), default="TSP")
    for name in parts.sections:
        if name not in _SECTIONS:
            message = f"{name}_SECTION adds rules that the problem lacks"
            raise parts.error(f"{name}_SECTION", message)
    dimension = parts.value("DIMENSION")
    count = rows.count(source, dimension, parts.values["DIMENSION"][0], "cities", limits.VERTICES)
    if kind == "HCP":
        edges = _listed_edges(parts)
        return GraphFile(numbered_vertices(source, count, edges), edges)
    if "EDGE_DATA" in parts.sections:
        raise parts.error("EDGE_DATA_SECTION", f"a {kind} is read only as a complete graph")
    if (pairs := math.comb(count, 2) * (2 if kind == "ATSP" else 1)) > limits.EDGES:
        message = f"{count:,} cities have {pairs:,} edges, past the limit of {limits.EDGES:,}"
        raise parts.error("DIMENSION", message)
    metric = parts.value("EDGE_WEIGHT_TYPE", ("EXPLICIT", *_DISTANCES))
    if metric == "EXPLICIT":
        return GraphFile(range(1, count + 1), _matrix(parts, count), kind == "ATSP")
    points, distance = _points(parts, count, 3 if metric.endswith("3D") else 2), _DISTANCES[metric]
    edges = [Edge(u, v, distance(points[u], points[v])) for u, v in combinations(points, 2)]
    return GraphFile(list(points), edges, attributes={v: {"pos": points[v][:2]} for v in points})


def _points(parts: _Parts, count: int, dimensions: int) -> dict[int, Point]:
    source, points = parts.source, {}
    for line, (city, *words) in parts.section("NODE_COORD"):
        if len(words) != dimensions:
            raise source.error(f"expected a city's number and {dimensions} coordinates", line)
        if (number := rows.whole(source, city, line, "a city's number")) in points:
            raise source.error(f"the city {number} comes twice", line)
        exact = [rows.number(source, word, line, "a coordinate") for word in words]
        if not all(-(2**53) <= coordinate <= 2**53 for coordinate in exact):
            raise source.error("a coordinate is too large for its distances to be exact", line)
        points[number] = tuple(map(float, exact))
    if len(points) != count:
        raise parts.error("DIMENSION", f"the DIMENSION is {count}, but {len(points)} cities follow")
    return dict(points)


def _matrix(parts: _Parts, count: int) -> list[Edge]:
    layout = parts.value("EDGE_WEIGHT_FORMAT", _CELLS)
    cells = [cell for cell in product(range(1, count + 1), repeat=2) if _CELLS[layout](*cell)]
    words = parts.words("EDGE_WEIGHT")
    if len(words) != len(cells):
        message = f"{layout} for {count} cities has {len(cells)} weights, but {len(words)} follow"
        raise parts.error("EDGE_WEIGHT_SECTION", message)
    return [
        Edge(u, v, rows.number(parts.source, word, line, "a weight"), line)
        for (u, v), (line, word) in zip(cells, words, strict=True)
        if u != v
    ]


def _listed_edges(parts: _Parts) -> list[Edge]:
    """-1 ends each vertex's neighbours, and the whole section."""
    source, edges = parts.source, list[Edge]()
    has_pairs = parts.value("EDGE_DATA_FORMAT", ("EDGE_LIST", "ADJ_LIST")) == "EDGE_LIST"
    words, start = parts.words("EDGE_DATA"), None
    for line, word in words:
        vertex = rows.whole(source, word, line, "a vertex")
        if vertex == -1 and has_pairs and start is not None:
            raise source.error("the last edge has only one end", line)
        if vertex == -1 or start is None:
            start = None if vertex == -1 else vertex
        else:
            add_edge(source, edges, Edge(start, vertex, None, line))
            start = None if has_pairs else start
    if start is not None:
        raise source.error("the edges stop half-way; is the file cut off?", words[-1][0])
    if words and words[-1][1] != "-1" and "EOF" not in parts.values:
        source.warn("the edges end with neither -1 nor EOF; is the file cut off?", words[-1][0])
    return edges


def format_tsp(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    weight = {(u, v): 1 if w is None else int(w) for u, v, w, _ in graph.edges}
    if not graph.is_directed:
        weight |= {(v, u): w for (u, v), w in weight.items()}
    if len(weight) != math.perm(len(graph.vertices), 2) or any(u == v for u, v in weight):
        raise InputError("TSPLIB's TSP holds only a complete graph with no loop")
    yield from _head(graph, notes, "ATSP" if graph.is_directed else "TSP")
    yield "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    for u in graph.vertices:
        yield " ".join(rows.numeral(weight.get((u, v), 0)) for v in graph.vertices) + "\n"
    yield "EOF\n"


def format_hcp(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    yield from _head(graph, notes, "HCP")
    yield "EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n"
    yield from (f"{edge.u} {edge.v}\n" for edge in graph.edges)
    yield "-1\nEOF\n"


def _head(graph: GraphFile, notes: Iterable[str], kind: str) -> Iterator[str]:
    yield "NAME: reduced\n" + rows.commented("COMMENT:", notes)
    yield f"TYPE: {kind}\nDIMENSION: {len(graph.vertices)}\n"
