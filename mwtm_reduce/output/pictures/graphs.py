"""A graph, with its gadgets shaded and a solution marked on its vertices or its edges."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from mwtm_reduce.output.pictures import colours
from mwtm_reduce.output.pictures.captions import Panel, TooLargeError, lines, name_of
from mwtm_reduce.output.pictures.marks import Marks
from mwtm_reduce.output.pictures.placing import Points, places
from mwtm_reduce.output.pictures.routing import Labeller, Router, around
from mwtm_reduce.output.pictures.sheet import (
    NORMAL,
    SMALL,
    Box,
    Line,
    Shape,
    Sheet,
    Text,
    arrowhead,
    text_width,
)
from mwtm_reduce.output.wording import counted
from mwtm_reduce.problems.kinds.graphs import Graph

MOST_VERTICES, MOST_EDGES = 300, 1000  # more are a tangle
_LARGEST_COMPLETE = 8  # of a larger complete graph with weights, these could not be read
_DOT, _CIRCLE, _WIDEST_CIRCLE = 12, 22, 29  # the widths of vertices
_GAP, _GAP_FOR_WEIGHTS = 26, 48
_GADGET_MARGIN, _GADGET_FILL, _GADGET_INK = 6, "#f3efe2", "#7a5c12"
_EDGE, _BETWEEN_GADGETS, _THICK = "#3d444d", "#8794a6", 2.4
_ALONG_AN_EDGE = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)


class _Edge(NamedTuple):
    u: Any
    v: Any
    weight: Any
    fill: str | None
    """Its colour, if the solution has it."""


def require_readable(graph: Graph) -> None:
    edges = graph.number_of_edges()
    if len(graph) > MOST_VERTICES or (edges > MOST_EDGES and not _hides_edges(graph)):
        raise TooLargeError(
            f"a graph of {len(graph):,} vertices and {edges:,} edges is too large to draw; a "
            f"picture holds {MOST_VERTICES} vertices and {MOST_EDGES:,} edges"
        )


def are_drawn_whole(*things: Any) -> bool:
    return all(isinstance(thing, nx.Graph) and not _hides_edges(thing) for thing in things)


def _has_weights(graph: Graph) -> bool:
    return any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))


def _hides_edges(graph: Graph) -> bool:
    is_complete = all(len(graph[v].keys() - {v}) == len(graph) - 1 for v in graph)
    return is_complete and len(graph) > _LARGEST_COMPLETE and _has_weights(graph)


def edges_of(graph: Graph) -> set[Any]:
    """In each form in which a solution may name them."""
    ordered = set((graph if graph.is_directed() else graph.to_directed(as_view=True)).edges())
    return ordered | set(map(frozenset, ordered))


def graph_panel(
    graph: Graph, marks: Marks, ringed: Collection[Any] = (), ring_means: str = "terminal"
) -> Panel:
    require_readable(graph)
    if not graph:
        return Panel(list(lines(["no vertices"]).shapes))
    on_vertices = marks.only_on(graph)
    on_edges = Marks() if marks.are_on(graph) else marks
    panel = Panel([], on_vertices.keys() | on_edges.keys())
    edges, has_weights = list(_edges(graph, on_vertices, on_edges)), _has_weights(graph)
    skeleton = graph
    if _hides_edges(graph):
        edges = [edge for edge in edges if edge.fill]
        skeleton = nx.create_empty_copy(graph)
        skeleton.add_edges_from(edge[:2] for edge in edges)
        panel.notes.append("The graph is complete. Only a solution's edges are drawn.")
    if any(edge.fill == colours.CHOSEN_LINE for edge in edges):
        meaning = "the tour" if marks.is_tour else "the path" if marks.order else "chosen"
        panel.keys[meaning] = Sheet.of([Line((0, 16), colours.CHOSEN_LINE, _THICK)])

    names = [name_of(graph.nodes[v].get("label", v)) for v in graph]
    sizes = _sizes(names) + np.array([5 + 5j if v in ringed else 0 for v in graph])
    centres = places(skeleton, sizes, _GAP_FOR_WEIGHTS if has_weights else _GAP)
    fills = on_vertices.fills()
    boxes = {
        v: Box(
            complex(centre), complex(size), fills.get(v, colours.WHITE), colours.INK, size.imag / 2
        )
        for v, centre, size in zip(graph, centres, sizes, strict=True)
    }
    routes = _routes(boxes, edges)
    labeller = Labeller(boxes.values(), routes)

    _add_gadgets(panel, graph, boxes, labeller)
    for edge, route in sorted(zip(edges, routes, strict=True), key=lambda pair: bool(pair[0].fill)):
        panel.shapes += _edge_shapes(graph, edge, route)
    for (v, box), name in zip(boxes.items(), names, strict=True):
        panel.shapes += _ringed(box) if v in ringed else [box]
        if name:
            panel.shapes.append(Text(box.place, name))
    if ringed:
        panel.keys[ring_means] = Sheet.of(_ringed(Box(0, 14 + 14j, colours.WHITE, colours.INK, 7)))
    if has_weights:
        _add_weights(panel, edges, routes, labeller)
    _add_tags(panel, on_vertices, boxes, labeller)
    return panel


def _edges(graph: Graph, on_vertices: Marks, on_edges: Marks) -> Iterator[_Edge]:
    order = on_vertices.order
    steps = list(pairwise(order + order[:1] if on_vertices.is_tour else order))
    if not on_vertices.is_tour and not all(graph.has_edge(*step) for step in steps):
        steps = []  # the order is not meant as a path
    chosen = [*steps, *on_edges.chosen, *on_edges.order]
    fills = on_edges.fills() | dict.fromkeys(chosen, colours.CHOSEN_LINE)
    for u, v, weight in graph.edges(data="weight", default=1):
        forms = [(u, v)] if graph.is_directed() else [(u, v), (v, u), frozenset((u, v))]
        yield _Edge(u, v, weight, next((fills[form] for form in forms if form in fills), None))


def _sizes(names: list[str]) -> Points:
    """Short names get circles of one size, long ones get longer boxes, and no name gets a dot."""
    widths = [text_width(name, NORMAL) + 6 for name in names]
    circle = max([_CIRCLE, *(width for width in widths if width <= _WIDEST_CIRCLE)])
    sizes = [complex(circle if width <= circle else width + 6, circle) for width in widths]
    return np.where([bool(name) for name in names], sizes, complex(_DOT, _DOT))


def _ringed(box: Box) -> list[Shape]:
    return [box, replace(box, size=box.size - (5 + 5j), radius=box.radius - 2.5)]


def _routes(boxes: dict[Any, Box], edges: list[_Edge]) -> list[Line]:
    router, number = Router(list(boxes.values())), {v: at for at, v in enumerate(boxes)}
    counts = Counter(frozenset(edge[:2]) for edge in edges)
    laid: Counter[frozenset[Any]] = Counter()
    routes = []
    for u, v, *_ in edges:
        pair = frozenset((u, v))
        routes.append(router.edge(number[u], number[v], laid[pair], counts[pair]))
        laid[pair] += 1
    return routes


def _edge_shapes(graph: Graph, edge: _Edge, route: Line) -> list[Shape]:
    """An edge between two gadgets is paler, so that each stands out."""
    first, second = (graph.nodes[end].get("gadget") for end in edge[:2])
    if edge.fill:
        line = replace(route, colour=edge.fill, thickness=_THICK)
    elif first is not None and second is not None and first != second:
        line = replace(route, colour=_BETWEEN_GADGETS)
    else:
        line = replace(route, colour=_EDGE, thickness=1)
    if not graph.is_directed():
        return [line]
    *before, tip = line.points
    direction = tip - line.at(0.8)
    head = arrowhead(tip, direction, line.colour, 7.5 if edge.fill else 5)
    # The line stops inside its head, whose point it would blunt.
    return [replace(line, points=(*before, tip - 4 * direction / abs(direction))), head]


def _outline(box: Box, margin: float) -> Points:
    turns = np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)
    straight = (box.size.real - box.size.imag) / 2
    return np.asarray(box.place + (box.radius + margin) * turns + straight * np.sign(turns.real))


def _add_gadgets(panel: Panel, graph: Graph, boxes: dict[Any, Box], labeller: Labeller) -> None:
    """Each is shaded and named. One that lies around other vertices gets a colour and a key."""
    members: dict[str, list[Any]] = defaultdict(list)
    for v, gadget in graph.nodes(data="gadget"):
        if gadget is not None:
            members[name_of(gadget)].append(v)
    members = {name: own for name, own in members.items() if len(own) < len(graph)}
    scattered = []
    for name, own in members.items():
        others = np.array([box.place for v, box in boxes.items() if v not in own], dtype=complex)
        hull = _hull(np.concatenate([_outline(boxes[v], _GADGET_MARGIN) for v in own]), others)
        text = Text(0, name, SMALL, _GADGET_INK, is_bold=True)
        if hull is None or not (label := labeller.placed(text, around(text, hull))):
            scattered.append(name)
            continue
        panel.shapes.insert(0, Line(tuple(hull.tolist()), "#ddd3b4", 0.6, _GADGET_FILL))
        panel.shapes.append(label)
    for name, colour in zip(scattered, colours.fills(len(scattered)), strict=True):
        panel.shapes += [_halo(boxes[v], colour) for v in members[name]]
        panel.keys[f"in {name}"] = Sheet.of([_halo(Box(0, 6 + 6j, None, radius=3), colour)])


def _halo(box: Box, colour: str) -> Box:
    return Box(box.place, box.size + (7 + 7j), None, colour, box.radius + 3.5, 1.6, is_dashed=True)


def _hull(points: Points, others: Points) -> Points | None:
    """Their convex hull, or None if one of the others is in it."""
    from scipy.spatial import ConvexHull

    hull = ConvexHull(np.column_stack([points.real, points.imag]))
    sides = hull.equations @ np.vstack([others.real, others.imag, np.ones(len(others))])
    return None if (sides < 0).all(axis=0).any() else points[hull.vertices]


def _add_weights(panel: Panel, edges: list[_Edge], routes: list[Line], labeller: Labeller) -> None:
    left_out = 0
    for edge, route in sorted(zip(edges, routes, strict=True), key=lambda pair: not pair[0].fill):
        text = Text(0, name_of(edge.weight), SMALL)
        if label := labeller.placed(text, map(route.at, _ALONG_AN_EDGE)):
            panel.shapes += [Box(label.place, complex(label.width + 2, 9), colours.WHITE), label]
        else:
            left_out += 1
    if left_out:
        panel.notes.append(f"There is no room for {counted(left_out, 'weight')}.")


def _add_tags(panel: Panel, marks: Marks, boxes: dict[Any, Box], labeller: Labeller) -> None:
    """Places in an order that is no tour, and labels that are too many to tell by their fills."""
    if marks.order and not marks.is_tour:
        panel.notes.append("Beside each vertex is its place in the order.")
    elif len(set(marks.labels.values())) <= colours.EASILY_TOLD_APART:
        return
    for v, tag in marks.tags().items():
        if v not in boxes:
            continue
        text = Text(0, tag, SMALL, colours.CHOSEN_LINE, is_bold=True)
        if label := labeller.placed(text, around(text, _outline(boxes[v], 0))):
            panel.shapes.append(label)
        else:
            panel.notes.append(f"There is no room for {tag} beside {name_of(v)}.")
