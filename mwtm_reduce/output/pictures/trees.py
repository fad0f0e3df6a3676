"""A tree's scene as a sheet, or as DOT, through graphviz."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.output.pictures import captions
from mwtm_reduce.output.pictures.folding import Kind, Node
from mwtm_reduce.output.pictures.sheet import Box, Line, Shape, Sheet, Text, stacked, text_width
from mwtm_reduce.output.pictures.tree_scene import COLOURS, Scene

# Lengths are in points.
_FONT, _LINE = 9, 12
_BETWEEN_SIBLINGS, _BETWEEN_LEVELS, MARGIN = 7, 26, 16
_WIDEST_TOP_DOWN = 1000


def as_dot(scene: Scene) -> str:
    import graphviz

    def label(lines: list[str]) -> object:
        # Graphviz reads backslashes and &entities; in labels.
        text = r"\n".join(line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)
        return graphviz.nohtml(text)

    graph = graphviz.Digraph(node_attr={"shape": "box"})
    graph.attr(label=label(scene.title), labelloc="t", rankdir="LR")
    for at, box in enumerate(scene.boxes):
        fill, outline, text = COLOURS[box.kind]
        colours = {"fillcolor": fill, "color": outline, "fontcolor": text}
        style = "rounded,filled,dashed" if box.is_added else "rounded,filled"
        graph.node(f"b{at}", label(box.lines), style=style, **colours)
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


def _lay_out(boxes: list[Node], along: int) -> _Layout:
    widths = [max(text_width(line, _FONT) for line in box.lines) + 10 for box in boxes]
    sizes = np.column_stack([widths, [len(box.lines) * _LINE + 6 for box in boxes]])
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


def tree_sheet(scene: Scene) -> Sheet:
    layout = _lay_out(scene.boxes, along=0)
    if layout.extent[0] > _WIDEST_TOP_DOWN:
        layout = _lay_out(scene.boxes, along=1)
    shapes: list[Shape] = [
        Line(tuple(complex(*point) for point in layout.edge(box.parent, at)), "#8c959f")
        for at, box in enumerate(scene.boxes)
        if box.parent >= 0
    ]
    for box, (x, y), size in zip(scene.boxes, layout.centres, layout.sizes, strict=True):
        fill, outline, ink = COLOURS[box.kind]
        is_dashed = box.kind is Kind.FOLDED or box.is_added
        shapes.append(Box(complex(x, y), complex(*size), fill, outline, 4, 1, is_dashed))
        top = y - _LINE * (len(box.lines) - 1) / 2
        for at, line in enumerate(box.lines):
            shapes.append(Text(complex(x, top + _LINE * at), line, _FONT, ink))
    kinds = {box.kind for box in scene.boxes} | {Kind.ADDED for box in scene.boxes if box.is_added}
    keys = {
        meaning: captions.swatch(*COLOURS[kind][:2], is_dashed=kind is Kind.ADDED)
        for kind, meaning in scene.legend.items()
        if kind in kinds
    }
    legend = captions.legend(keys, _WIDEST_TOP_DOWN)
    return Sheet.of(
        stacked([captions.lines(scene.title), legend, Sheet.of(shapes)], 12).shapes, MARGIN
    )
