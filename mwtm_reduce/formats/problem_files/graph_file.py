"""What every parser of a graph returns, and what every writer of one takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from mwtm_reduce import limits
from mwtm_reduce.formats.text import SourceFile


class Edge(NamedTuple):
    u: Any
    v: Any
    weight: int | Decimal | None = None
    line: int | None = None


@dataclass
class GraphFile:
    """The edges are as listed, with any repeats and loops."""

    vertices: Sequence[Any]
    edges: list[Edge]
    is_directed: bool | None = False
    """None if the file does not say."""
    terminals: list[Any] | None = None
    attributes: dict[Any, dict[str, Any]] = field(default_factory=dict)
    """By vertex, for pictures."""


def add_edge(source: SourceFile, edges: list[Edge], edge: Edge) -> None:
    if len(edges) >= limits.EDGES:
        raise source.error(f"too many edges: the limit is {limits.EDGES:,}", edge.line)
    edges.append(edge)


def numbered_vertices(source: SourceFile, count: int, edges: list[Edge]) -> range:
    """Those of a file that declares their number. They count from 1, unless the edges show not."""
    ends = {end for edge in edges for end in edge[:2]}
    vertices = range(1, count + 1)
    if 0 in ends and count not in ends:
        vertices = range(count)
        source.warn("the vertices are numbered from 0, not from 1", _first_at(edges, 0).line)
    for end in sorted(ends, key=str):
        if end not in vertices:
            message = f"the vertex {end} is not one of the {count} that the header declares"
            raise source.error(f"{message}, numbered from 1", _first_at(edges, end).line)
    return vertices


def _first_at(edges: list[Edge], vertex: Any) -> Edge:
    return next(edge for edge in edges if vertex in edge[:2])


def compare_edge_count(source: SourceFile, declared: int, edges: list[Edge], line: int) -> None:
    """A file that lists each edge both ways may count it once or twice."""
    if declared not in (len(edges), len({frozenset(edge[:2]) for edge in edges})):
        doubt = "; is it cut off?" if declared > len(edges) else ""
        source.warn(f"the header declares {declared} edges, but {len(edges)} follow{doubt}", line)
