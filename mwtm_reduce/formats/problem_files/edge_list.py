"""Edge lists: two vertices on each line, and perhaps a weight. A line with one is a lone vertex.

They have no standard, so a first line may name the columns or count the vertices and edges, as in
Gset and Matrix Market.
"""

from __future__ import annotations

import ast
import csv
import re
from collections.abc import Iterable, Iterator

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.problem_files.dimacs_graph import edge_text
from mwtm_reduce.formats.problem_files.graph_file import (
    Edge,
    GraphFile,
    add_edge,
    compare_edge_count,
    numbered_vertices,
)
from mwtm_reduce.formats.problem_files.rows import Row
from mwtm_reduce.formats.text import SourceFile

_HEADINGS = (
    r"source|src|from|tail|start|u|(node|vertex|id|character)\W?_?[1a]|from\W?_?node(id)?",
    r"target|dst|dest|destination|to|head|end|v|(node|vertex|id|character)\W?_?[2b]|to\W?_?node(id)?",
    r"weights?|w|cost|length|distance|value",
)
_DIRECTION = re.compile(r"^[#%]\s*(directed|undirected|asym|sym)\b", re.MULTILINE | re.IGNORECASE)
_OTHER_LANGUAGE = re.compile(r"\s*(strict\s+)?(di)?graph\b[^\n]*\s*[{\[]|\s*\*vertices", re.I)


def parse_edge_list(source: SourceFile, may_have_counts: bool = False) -> GraphFile:
    if _OTHER_LANGUAGE.match(source.text):
        raise source.error("DOT, GML and Pajek are not read; save the graph as GraphML", 1)
    table = _table(source)
    if source.text.startswith("%%MatrixMarket"):
        return _matrix_market(source, table)
    rows.doubt_comments(source)
    said = _DIRECTION.search(source.text)
    is_directed = said and said[1].lower() in ("directed", "asym")
    table = _without_headings(source, table)
    if not table:
        raise source.error("found no edges", 1)
    if may_have_counts and _starts_with_counts(source, table):
        return _counted(source, table[0].line, table[0].words, table[1:], is_directed)
    names = rows.as_names(source, (word for row in table for word in row.words[:2]))
    edges = [edge._replace(u=names[edge.u], v=names[edge.v]) for edge in _edges(source, table)]
    _doubt_lone_vertices(source, table, edges, names)
    if len(names) > limits.VERTICES:
        raise source.error(f"too many vertices: the limit is {limits.VERTICES:,}")
    return GraphFile(list(names.values()), edges, is_directed)


def parse_with_counts(source: SourceFile) -> GraphFile:
    return parse_edge_list(source, may_have_counts=True)


def _table(source: SourceFile) -> list[Row]:
    """The separator is the first of tab, semicolon and comma that most lines have, or spaces."""
    lines = [
        (line, *_without_attributes(source, text, line)) for line, text in rows.lines_of(source)
    ]
    common = (mark for mark in "\t;," if 2 * sum(mark in t for _, t, _ in lines) > len(lines))
    mark, table = next(common, " "), []
    for line, text, weight in lines:
        try:
            text = " ".join(text.split()) if mark == " " else text
            cells = next(csv.reader([text], delimiter=mark, skipinitialspace=True, strict=True), [])
        except csv.Error as error:
            raise source.error(f"the quotes are malformed: {error}", line) from None
        words = [cell.strip() for cell in cells]
        if mark == "\t":
            words = _spaced_numbers(words)
        while words and not words[-1]:
            words.pop()
        if "" in words:
            raise source.error("a vertex has no name", line)
        if words:
            table.append(Row(line, words + weight))
    return table


def _spaced_numbers(cells: list[str]) -> list[str]:
    """Tabs may be repeated, and mixed with spaces between numbers."""
    words = " ".join(cells).split()
    return words if all(map(rows.is_number, words)) else [cell for cell in cells if cell]


def _without_attributes(source: SourceFile, text: str, line: int) -> tuple[str, list[str]]:
    """networkx ends a line with a dictionary. Of that, only the weight is kept."""
    start = text.find("{")
    if start < 1 or not text.endswith("}"):
        return re.sub(r"\s+#\s.*", "", text), []
    try:
        attributes = dict(ast.literal_eval(text[start:]))
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        raise source.error(f"cannot read the attributes {quoted(text[start:])}", line) from None
    return text[:start].strip(), [str(attributes["weight"])] if "weight" in attributes else []


def _without_headings(source: SourceFile, table: list[Row]) -> list[Row]:
    if len(table) < 2:
        return table
    (line, headings), rest = table[0], table[1:]
    source_at, target_at, weight_at = (_column(headings, pattern) for pattern in _HEADINGS)
    is_vertex = any(heading in row.words[:2] for row in rest for heading in headings[:2])
    if source_at is not None and target_at is not None and not is_vertex:
        kept = [at for at in (source_at, target_at, weight_at) if at is not None]
        if ignored := [name for at, name in enumerate(headings) if at not in kept]:
            source.warn(f"ignored the columns {', '.join(map(quoted, ignored))}", line)
        for row in rest:
            if len(row.words) > len(headings):
                raise source.error("this line has more cells than there are headings", row.line)
        return [Row(at, [words[c] for c in kept if c < len(words)]) for at, words in rest]
    for column, heading in enumerate(headings):
        below = [row.words[column] for row in rest if column < len(row.words)]
        if below and not rows.is_number(heading) and all(map(rows.is_number, below)):
            if any(map(rows.is_number, headings)):
                break
            source.warn(f"read {quoted(' '.join(headings))} as headings, not as an edge", line)
            return rest
    return table


def _column(headings: list[str], pattern: str) -> int | None:
    found = (at for at, name in enumerate(headings) if re.fullmatch(pattern, name, re.IGNORECASE))
    return next(found, None)


def _starts_with_counts(source: SourceFile, table: list[Row]) -> bool:
    """Whether the first line is "VERTICES EDGES", or the vertices alone. A guess is told."""
    (line, first), rest = table[0], table[1:]
    if len(first) > 2 or any(len(row.words) < 2 for row in rest):
        return False
    if not all(re.fullmatch("[0-9]{1,18}", word) for row in table for word in row.words[:2]):
        return False
    vertices, *edges = map(int, first)
    ends = {int(word) for row in rest for word in row.words[:2]}
    if max(ends, default=0) > vertices or {0, vertices} <= ends:
        return False
    if edges and rest and all(len(row.words) == 3 for row in rest):
        return True
    could_be_a_vertex = edges and edges[0] <= max(vertices, len(rest))
    if edges != [len(rest)] and (could_be_a_vertex or not rest):
        return False
    advice = "if it is not, give --format edges"
    source.warn(f"read {quoted(' '.join(first))} as the size of the graph; {advice}", line)
    return True


def _counted(
    source: SourceFile, line: int, counts: list[str], table: list[Row], is_directed: bool | None
) -> GraphFile:
    vertices = rows.count(source, counts[0], line, "vertices", limits.VERTICES)
    edges = []
    for u, v, weight, at in _edges(source, table):
        u, v = (rows.whole(source, end, at or line, "a vertex") for end in (u, v))
        edges.append(Edge(u, v, weight, at))
    if counts[1:]:
        declared = rows.whole(source, counts[-1], line, "the number of edges")
        compare_edge_count(source, declared, edges, line)
    return GraphFile(numbered_vertices(source, vertices, edges), edges, is_directed)


def _matrix_market(source: SourceFile, table: list[Row]) -> GraphFile:
    banner = source.text.partition("\n")[0].lower().split()
    line, counts = table[0] if table else Row(1, [])
    if "coordinate" not in banner or len(counts) != 3 or counts[0] != counts[1]:
        raise source.error("a graph in Matrix Market is a square matrix of coordinates", line)
    if lone := next((row for row in table if len(row.words) < 2), None):
        raise source.error("an entry has a row and a column", lone.line)
    return _counted(source, line, counts, table[1:], "general" in banner)


def _edges(source: SourceFile, table: list[Row]) -> list[Edge]:
    edges: list[Edge] = []
    for line, words in table:
        if len(words) > 3:
            message = f"found {len(words)} words, but an edge has two vertices and perhaps a weight"
            raise source.error(message, line)
        if len(words) > 1:
            weight = rows.number(source, words[2], line, "a weight") if words[2:] else None
            add_edge(source, edges, Edge(words[0], words[1], weight, line))
    return edges


def _doubt_lone_vertices(
    source: SourceFile, table: list[Row], edges: list[Edge], names: dict[str, int | str]
) -> None:
    """A line of one word may be a title, or an edge with a separator that we do not know."""
    ends = {end for edge in edges for end in edge[:2]}
    for line, words in table:
        if len(words) == 1 and (not ends or names[words[0]] in ends or not words[0].isdecimal()):
            source.warn(f"read {quoted(words[0])} as a vertex, not as an edge", line)
            return
    kinds = {word: rows.is_number(word) for word in names}
    if len(set(kinds.values())) == 2:
        rarer = 2 * sum(kinds.values()) < len(kinds)
        line, word = next((at, w) for at, words in table for w in words[:2] if kinds[w] == rarer)
        source.warn(f"some vertices are numbers and some are not, as {quoted(word)} shows", line)


def format_edge_list(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    yield rows.commented("#", ["directed" if graph.is_directed else "undirected", *notes])
    yield from (f"{edge_text(edge)}\n" for edge in graph.edges)
    ends = {end for edge in graph.edges for end in edge[:2]}
    yield from (f"{vertex}\n" for vertex in graph.vertices if vertex not in ends)


def format_with_counts(graph: GraphFile, notes: Iterable[str]) -> Iterator[str]:
    """As Gset has it: with no comment, and a weight for each edge."""
    if graph.is_directed:
        yield "# directed\n"
    yield f"{len(graph.vertices)} {len(graph.edges)}\n"
    for edge in graph.edges:
        yield edge_text(edge._replace(weight=1) if edge.weight is None else edge) + "\n"
