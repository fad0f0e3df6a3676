"""Pictures of an audit's instances: a graph or a tree, with a solution marked on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import networkx as nx

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import placement_of
from mwtm_reduce.output.pictures.folding import Kind
from mwtm_reduce.output.pictures.tree_scene import COLOURS, Scene, instance_scene
from mwtm_reduce.output.wording import plain

_MOST_VERTICES = 120  # more are a tangle
_PALETTE = ["#d6ebff", "#ffe6c7", "#dafbe1", "#ffe3e3", "#eadcff", "#fff8c5"]
_PLAIN, _MARKED = COLOURS[Kind.FREE][1], COLOURS[Kind.ASSIGNED][1]


@dataclass(frozen=True)
class GraphScene:
    """Plain data, so that it can leave the process in which the user's vertices live."""

    graph: Any
    """On the numbers from 0."""
    labels: list[str]
    fills: list[str]
    tour: list[tuple[int, int]]


def picture_of(instance: Any, solution: Any) -> Scene | GraphScene | None:
    """None for what has no picture, such as a formula or a list of numbers."""
    if isinstance(instance, Instance):
        placement = placement_of(instance, solution) if isinstance(solution, Mapping) else None
        return instance_scene(instance, placement)
    if not isinstance(instance, nx.Graph) or not 0 < len(instance) <= _MOST_VERTICES:
        return None
    position = {vertex: at for at, vertex in enumerate(instance)}
    graph = nx.empty_graph(len(position), nx.DiGraph if instance.is_directed() else nx.Graph)
    graph.add_edges_from((position[u], position[v]) for u, v in instance.edges())
    fills, order = ["#ffffff"] * len(position), []
    for vertex in position.keys() & (solution if isinstance(solution, set | dict | list) else ()):
        colour = solution[vertex] if isinstance(solution, dict) else 0
        fills[position[vertex]] = _PALETTE[hash(colour) % len(_PALETTE)]
    if isinstance(solution, list):
        order = [position[vertex] for vertex in solution if vertex in position]
    tour = list(zip(order, order[1:] + order[:1], strict=True))
    return GraphScene(graph, [plain(str(vertex), 16) for vertex in position], fills, tour)


def as_svg(scene: Scene | GraphScene) -> bytes:
    from matplotlib.figure import Figure

    from mwtm_reduce.output.figures import figure_bytes, plain_text
    from mwtm_reduce.output.pictures.trees import tree_sheet

    if isinstance(scene, Scene):
        return tree_sheet(scene).svg()
    graph, side = scene.graph, 1.5 + 0.9 * len(scene.labels) ** 0.5
    is_one_piece = nx.is_connected(graph.to_undirected())
    places = (
        nx.kamada_kawai_layout(graph.to_undirected()) if is_one_piece else nx.circular_layout(graph)
    )
    with plain_text():
        figure = Figure(figsize=(1.3 * side, side))
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        nx.draw_networkx_edges(graph, places, edge_color=_PLAIN, node_size=700, ax=axes)
        nx.draw_networkx_edges(graph, places, scene.tour, 3, _MARKED, node_size=700, ax=axes)
        for vertex, (label, fill) in enumerate(zip(scene.labels, scene.fills, strict=True)):
            box = {"boxstyle": "round", "fc": fill, "ec": _PLAIN}
            x, y = places[vertex]
            axes.text(x, y, label, size=9, ha="center", va="center", bbox=box)
        axes.set(xlim=(-1.25, 1.25), ylim=(-1.2, 1.2))
        return figure_bytes(figure, "svg")
