"""A scene as SVG or PNG, through Matplotlib, or as DOT, through graphviz."""

from __future__ import annotations

from dataclasses import dataclass

import graphviz
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Patch
from rich.cells import cell_len

from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.output.figures import figure_bytes, plain_text
from mwtm_reduce.output.folding import Box, Kind
from mwtm_reduce.output.scene import COLOURS, Scene

FORMATS = ("svg", "png", "dot")

# Lengths are in points.
_FONT, _CHARACTER, _LINE = 9, 5.7, 12
_BETWEEN_SIBLINGS, _BETWEEN_LEVELS, _MARGIN = 7, 26, 16
_WIDEST_TOP_DOWN = 1000


def render(scene: Scene, kind: str) -> bytes:
    if kind == "dot":
        return _dot(scene).encode()
    with plain_text():
        return figure_bytes(_figure(scene), kind)


def _dot(scene: Scene) -> str:
    def label(lines: list[str]) -> object:
        # Graphviz reads backslashes and &entities; in labels.
        text = r"\n".join(line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)
        return graphviz.nohtml(text)

    graph = graphviz.Digraph(node_attr={"shape": "box"})
    graph.attr(label=label(scene.title), labelloc="t", rankdir="LR")
    for at, box in enumerate(scene.boxes):
        fill, outline, text = COLOURS[box.kind]
        colours = {"fillcolor": fill, "color": outline, "fontcolor": text}
        graph.node(
            f"b{at}", label(box.lines), style="rounded,filled" + ",dashed" * box.is_added, **colours
        )
        if box.parent >= 0:
            graph.edge(f"b{box.parent}", f"b{at}", arrowhead="none")
    return str(graph.source)


@dataclass(frozen=True)
class _Layout:
    centres: Floats
    sizes: Floats
    along: int
    """The axis on which siblings lie: 0 in a top-down picture, 1 in a left-to-right one."""

    @property
    def extent(self) -> Floats:
        return np.asarray((self.centres + self.sizes / 2).max(axis=0))

    def edge(self, upper: int, lower: int) -> Floats:
        """An elbow line, which turns just before the lower box's level."""
        across = 1 - self.along
        points = self.centres[[upper, upper, lower, lower]]
        points[1:3, across] = (
            points[3, across] - self.sizes[lower, across] / 2 - _BETWEEN_LEVELS / 2
        )
        return points


def _lay_out(boxes: list[Box], along: int) -> _Layout:
    sizes = np.array(
        [(max(map(cell_len, b.lines)) * _CHARACTER + 10, len(b.lines) * _LINE + 6) for b in boxes]
    )
    span = sizes[:, along] + _BETWEEN_SIBLINGS
    below = np.zeros(len(boxes) + 1)
    for at in reversed(range(len(boxes))):
        span[at] = max(span[at], below[at])
        below[boxes[at].parent] += span[at]
    centres, cursor = np.zeros((len(boxes), 2)), np.zeros(len(boxes) + 1)
    depth = np.full(len(boxes) + 1, -1)
    for at, box in enumerate(boxes):
        depth[at] = depth[box.parent] + 1
        centres[at, along] = cursor[box.parent] + span[at] / 2
        cursor[at] = centres[at, along] - below[at] / 2
        cursor[box.parent] += span[at]
    levels = np.zeros(depth.max() + 1)
    np.maximum.at(levels, depth[:-1], sizes[:, 1 - along] + _BETWEEN_LEVELS)
    centres[:, 1 - along] = (np.cumsum(levels) - levels)[depth[:-1]] + sizes[:, 1 - along] / 2
    return _Layout(centres, sizes, along)


def _figure(scene: Scene) -> Figure:
    layout = _lay_out(scene.boxes, along=0)
    if layout.extent[0] > _WIDEST_TOP_DOWN:
        layout = _lay_out(scene.boxes, along=1)
    top = _MARGIN + len(scene.title) * _LINE * 1.5 + 2 * _LINE
    kinds = {box.kind for box in scene.boxes} | {Kind.ADDED for box in scene.boxes if box.is_added}
    legend = {kind: text for kind, text in scene.legend.items() if kind in kinds}
    captions = [*scene.title, "          ".join(legend.values())]
    width = max(layout.extent[0], 1.15 * _CHARACTER * max(map(cell_len, captions))) + 2 * _MARGIN
    height = top + layout.extent[1] + _MARGIN
    left = (width - layout.extent[0]) / 2
    figure = Figure(figsize=(width / 72, height / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-left, width - left), ylim=(height - top, -top))
    axes.set_axis_off()
    edges = [layout.edge(box.parent, at) for at, box in enumerate(scene.boxes) if box.parent >= 0]
    axes.add_collection(LineCollection(edges, colors="#8c959f", linewidths=0.8, zorder=0))
    for box, centre, size in zip(scene.boxes, layout.centres, layout.sizes, strict=True):
        fill, outline, ink = COLOURS[box.kind]
        dashes = "--" if box.kind is Kind.FOLDED or box.is_added else "-"
        corner, shape = tuple(centre - size / 2), "round,pad=0,rounding_size=4"
        axes.add_patch(
            FancyBboxPatch(corner, size[0], size[1], shape, fc=fill, ec=outline, ls=dashes)
        )
        text = "\n".join(box.lines)
        axes.text(centre[0], centre[1], text, size=_FONT, color=ink, ha="center", va="center")
    title = "\n".join(scene.title)
    figure.text(0.5, 1 - 10 / height, title, size=_FONT + 1, ha="center", va="top", linespacing=1.5)
    keys = [
        Patch(fc=COLOURS[k][0], ec=COLOURS[k][1], ls="--" if k is Kind.ADDED else "-", label=text)
        for k, text in legend.items()
    ]
    if keys:
        place = (0.5, 1 - (top - 1.5 * _LINE) / height)
        figure.legend(
            handles=keys, loc="center", bbox_to_anchor=place, ncols=6, frameon=False, fontsize=_FONT
        )
    return figure
