"""Which nodes of a tree a picture shows. The rest fold into boxes that count them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.output.wording import counted

_WHOLE_TREE = 70
_MOST_ASSIGNED = 120
_MOST_DEPTH = 12


class Kind(Enum):
    FREE = auto()
    ASSIGNED = auto()
    ENFORCED = auto()
    IDLE = auto()
    BLOCKED = auto()
    FOLDED = auto()
    CONFLICT = auto()
    ADDED = auto()


@dataclass(frozen=True)
class Node:
    parent: int
    """The position of the box above, which comes earlier in the list, or -1."""
    lines: list[str]
    kind: Kind
    is_added: bool = False
    """By padding or splitting. It is drawn with dashes."""


Label = Callable[[int], tuple[list[str], Kind, bool]]
"""A node's lines, its kind, and whether it was added."""


def fold(tree: Tree, assigned: Ints, label: Label, marked: Ints | None = None) -> list[Node]:
    """Boxes in depth-first order, for the assigned or marked nodes and the paths down to them."""
    shown = _shown_nodes(tree, assigned if marked is None else np.append(assigned, marked))
    nodes = np.flatnonzero(shown)
    above = tree.nearest_above(nodes)
    hidden = np.bincount(above[~shown] + 1, minlength=len(tree) + 1)
    hidden_tasks = np.bincount(above[assigned[~shown[assigned]]] + 1, minlength=len(tree) + 1)
    blocked = tree.nearest_above(assigned) != NO_NODE
    children: dict[int, list[int]] = {}
    for node in nodes.tolist():
        children.setdefault(int(above[node]), []).append(node)

    boxes: list[Node] = []
    # A node of None stands for what is folded under ``upper``.
    waiting: list[tuple[int | None, int, int]] = []

    def open_up(upper: int, box: int) -> None:
        if hidden[upper + 1]:
            waiting.append((None, upper, box))
        waiting.extend((child, upper, box) for child in children.get(upper, [])[::-1])

    open_up(NO_NODE, NO_NODE)
    while waiting:
        child, upper, box = waiting.pop()
        if child is None:
            tasks = int(hidden_tasks[upper + 1])
            text = "+ " + counted(int(hidden[upper + 1]), "node")
            if tasks:
                text += f", {counted(tasks, 'task')}"
            boxes.append(Node(box, [text], Kind.FOLDED))
            continue
        lines, kind, is_added = label(child)
        skipped = int(tree.depth[child] - (tree.depth[upper] + 1 if upper != NO_NODE else 0))
        if skipped:
            lines = [f"({counted(skipped, 'level')} down) {lines[0]}", *lines[1:]]
        boxes.append(Node(box, lines, Kind.BLOCKED if blocked[child] else kind, is_added))
        open_up(child, len(boxes) - 1)
    return boxes


def _shown_nodes(tree: Tree, assigned: Ints) -> Bools:
    shown = np.zeros(len(tree), dtype=bool)
    if len(tree) <= _WHOLE_TREE and tree.depth.max() <= _MOST_DEPTH:
        return ~shown
    wanted = assigned[:_MOST_ASSIGNED] if len(assigned) else tree.top_down[:_WHOLE_TREE]
    on_paths = np.zeros(len(tree), dtype=bool)
    for node in wanted.tolist():
        while node != NO_NODE and not on_paths[node]:
            on_paths[node] = True
            node = int(tree.parent[node])
    # In a deep tree, only the top levels of a path are kept.
    shown = on_paths & (tree.depth < _MOST_DEPTH)
    shown[assigned[:_MOST_ASSIGNED]] = True
    return shown
