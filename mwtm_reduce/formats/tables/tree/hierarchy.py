"""A tree as it was read, with every way in which a table of weights may name its nodes."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import some_of
from mwtm_reduce.formats.tables.sheet.cells import filled, spaced_alike
from mwtm_reduce.formats.tables.sheet.clutter import is_row_numbers
from mwtm_reduce.formats.tables.sheet.numerals import is_numeric
from mwtm_reduce.formats.tables.sheet.table import Table
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.runtime.forking import cached_property

SEVERAL = -2
"""In place of a node, for a name that more than one has."""

SEPARATORS = (">", "→", "»", "::", "|", "\\", ";", "/")
"""Between the steps of a path, in order of likelihood."""


@dataclass(frozen=True)
class Naming:
    heading: str
    find: Callable[[str], int | None]
    counts_rows: bool = False
    """If so, any small numbers would fit, and only its own heading can ask for it."""


@dataclass(frozen=True)
class Hierarchy:
    source: SourceFile
    tree: Tree
    read_as: dict[str, Any]
    heading: str = ""
    """That of the column which gave the nodes their names."""
    steps: Sequence[str] = ()
    """If nodes may be named by paths: each node's own step, which may be blank or shared."""
    labels: Sequence[str] | None = None
    other_names: dict[str, list[str]] = field(default_factory=dict)
    """Where there is no table: by its heading, another name for each node."""
    table: Table | None = None
    row_nodes: Sequence[int] = ()
    used: frozenset[int] = frozenset()
    """The columns that hold the tree."""
    marks: dict[str, int] = field(default_factory=dict)
    """The last nodes, with a line of each: parents that have no row, and may just mark a root."""
    doubt: str = ""
    """The end of a message, if something about the tree may be why a table does not fit it."""

    def find(self, name: str) -> int | None:
        """The node with this name, or else with this path, or else with this last step."""
        if (node := self.tree.names.find(name)) is not None and node not in self._namesakes:
            return node
        if not self.steps:
            return self._by_looks.get(spaced_alike(name))
        for separator in (*SEPARATORS, "."):
            if separator in name and (node := self._walk(name, separator)) is not None:
                return node
        is_outline = self.read_as.get("path_separator") in (".", ",", "-") and name.isdecimal()
        return None if is_outline else self._by_step.get(_spaced(name))

    def knows(self, name: str) -> bool:
        return self.find(name) is not None or any(a.find(name) is not None for a in self.aliases)

    def _walk(self, path: str, separator: str) -> int | None:
        node: int | None = NO_NODE
        for step in split(path, separator):
            if node not in (None, SEVERAL):
                node = self._children.get((node, step))
        return None if node == NO_NODE else node

    @cached_property
    def _by_looks(self) -> dict[Any, int]:
        return nodes_by(map(spaced_alike, self.tree.names))

    def leaves_called(self, name: str) -> list[int]:
        return self._leaves_by_step.get(_spaced(name), [])

    @cached_property
    def _leaves_by_step(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for leaf in np.flatnonzero(self.tree.is_leaf).tolist() if self.steps else ():
            found.setdefault(_spaced(self.steps[leaf]), []).append(leaf)
        return found

    @cached_property
    def _children(self) -> dict[Any, int]:
        return nodes_by(zip(self.tree.parent.tolist(), self.steps, strict=True))

    @cached_property
    def _by_step(self) -> dict[Any, int]:
        return nodes_by(map(_spaced, self.steps))

    @cached_property
    def _namesakes(self) -> Container[int]:
        """Where no table gives paths, a name that others share does not mean its first bearer."""
        if self.read_as["shape"] in ("parents", "paths", "levels"):
            return ()
        shared = (step for step, node in nodes_by(self.steps).items() if node == SEVERAL)
        return set(self.tree.names.positions(shared).tolist())

    @cached_property
    def aliases(self) -> list[Naming]:
        """The table's other columns of names or ids, where most nodes have one of their own."""
        found = [Naming(key, nodes_by(names).get) for key, names in self.other_names.items()]
        if (table := self.table) is None:
            return found
        for at in table.in_use():
            heading = table.headings[at]
            is_id = headings.names_a_node(heading)
            if headings.parent(heading) or not (is_id or not is_numeric(table, at)):
                continue
            cells, count = table.column(at), len(set(self.row_nodes))
            # Rows with one id are one node under several names. Rows with one path need not be.
            is_own = not self.steps or len(set(zip(cells, self.row_nodes, strict=True))) == count
            if is_own and 2 * len(set(filled(cells))) > count:
                found.append(
                    Naming(heading, nodes_by(cells, self.row_nodes).get, is_row_numbers(table, at))
                )
        return found

    def with_marks_resolved(self, named: Container[str] = ()) -> Hierarchy:
        """A parent with no row is a node if it is ``named``, and otherwise marks a root."""
        dropped = [name for name in self.marks if name not in named]
        if not dropped:
            return self
        self.source.warn(
            f"took the parent {some_of(dropped)} to mark a root", self.marks[dropped[0]]
        )
        is_kept = np.ones(len(self.tree), dtype=bool)
        is_kept[self.tree.names.positions(dropped)] = False
        number = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, NO_NODE), NO_NODE)
        names = [name for name, keep in zip(self.tree.names, is_kept, strict=True) if keep]
        return replace(self, tree=Tree(number[self.tree.parent[is_kept]], names), marks={})


def nodes_by(names: Iterable[Any], nodes: Iterable[int] | None = None) -> dict[Any, int]:
    """Each name's node, or ``SEVERAL``. A blank names nothing."""
    found: dict[Any, int] = {}
    for node, name in enumerate(names) if nodes is None else zip(nodes, names, strict=True):
        if name != "" and found.setdefault(name, node) != node:
            found[name] = SEVERAL
    return found


def split(path: str, separator: str) -> list[str]:
    if separator == ">":
        path = path.replace("->", ">").replace("=>", ">")
    # A directory service writes a comma inside a name as \,
    steps = re.split(r"(?<!\\),", path) if separator == "," else path.split(separator)
    return [step for step in map(str.strip, steps) if step]


def _spaced(name: str) -> str:
    return spaced_alike(name.replace("_", " "))  # Newick writes a space so


def from_nesting(source: SourceFile, shape: str, parents: list[int], names: list[str]) -> Hierarchy:
    """A node with no name is called ``#7`` by its place in the file, and a namesake ``name#7``."""
    limits.require_within(len(parents), limits.NODES, "nodes")
    taken, given, unique = set(), set(names), []
    for number, name in enumerate(names, 1):
        if not name or name in taken:
            name = f"{name}#{number}"
            while name in given:
                name += "'"
        taken.add(name)
        unique.append(name)
    return Hierarchy(source, Tree(parents, unique), {"shape": shape}, steps=names)
