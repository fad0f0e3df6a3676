"""The JSON form of an instance, dense or sparse."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.formats.json_text import VERSION, Json
from mwtm_reduce.formats.text import located
from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.weights import SparseWeights

FORMAT = "mwtm"

_BETWEEN_LINES, _BLOCK_LINES = ",\n  ", 1000
_Texts = NDArray[Any]
_quoted = json.encoder.encode_basestring_ascii


def parse_instance(document: Json) -> Instance:
    document.version_of(FORMAT)
    source = document.source
    tree = _tree(document)
    count = len(document.get(("tasks",), list))
    limits.require_within(count, limits.TASKS, "tasks")
    try:
        tasks = Names((document.name(("tasks", at)) for at in range(count)), "task")
    except ItemError as error:
        raise document.error(("tasks", error.positions[0]), error.message) from None
    if ("weights" in document.root) == ("entries" in document.root):
        raise document.error((), 'an instance needs exactly one of "weights" and "entries"')
    instance = (_dense if "weights" in document.root else _sparse)(document, tree, tasks)
    for warning in instance.warnings:
        source.warn(warning)
    return replace(instance, warnings=tuple(source.warnings))


def _tree(document: Json) -> Tree:
    nodes = document.get(("nodes",), list)
    limits.require_within(len(nodes), limits.NODES, "nodes")
    parents: dict[str, str | None] = {}
    for at, node in enumerate(nodes):
        if type(node) is dict:  # the usual form needs no look-up by path
            given, parent = node.get("id"), node.get("parent", ...)
            has_parent = type(parent) is str or parent is None
            if type(given) is str and has_parent and given not in parents:
                parents[given] = parent
                continue
        name = document.name(("nodes", at, "id"))
        if name in parents:
            raise document.error(("nodes", at), f"the node {quoted(name)} is listed twice")
        # Writers often drop a null, but beside other keys a missing parent may be a misspelt one.
        is_root = len(node) == 1 or document.get(("nodes", at, "parent")) is None
        parents[name] = None if is_root else document.name(("nodes", at, "parent"))
    try:
        return Tree.from_mapping(parents)
    except ItemError as error:
        raise document.error(("nodes", error.positions[0]), error.message) from None


def _dense(document: Json, tree: Tree, tasks: Names) -> Instance:
    rows = document.get(("weights",), list)
    if not rows and not tasks:
        return Instance.from_table(tree, [[]] * len(tree))
    if len(rows) != len(tree):
        raise document.error(("weights",), f"found {len(rows)} rows for {len(tree)} nodes")
    for at, row in enumerate(rows):
        if len(document.get(("weights", at), list)) != len(tasks):
            message = f"found {len(row)} weights for {len(tasks)} tasks"
            raise document.error(("weights", at), message)
        if list in map(type, row):
            raise document.error(("weights", at), "a weight is a number or null, not a list")

    def place(error: ItemError) -> InputError:
        return document.error(("weights", *divmod(error.positions[0], len(tasks))), error.message)

    return located(lambda: Instance.from_table(tree, rows, tasks=tasks), place)


def _sparse(document: Json, tree: Tree, tasks: Names) -> Instance:
    entries = document.get(("entries",), list)
    for at, entry in enumerate(entries):
        if not isinstance(entry, list) or len(entry) != 3:
            raise document.error(("entries", at), "expected [node, task, weight]")
    default = document.root.get("default_weight")

    def place(error: ItemError) -> InputError:
        at = error.positions[0]
        path = ("default_weight",) if at == len(entries) else ("entries", at)
        return document.error(path, error.message)

    return located(
        lambda: Instance.from_entries(tree, tasks, entries, default_weight=default), place
    )


def format_instance(instance: Instance, origin: str | None = None) -> Iterator[str]:
    """The file's text in pieces, with a line per node and per row or entry."""
    # As an index, a root's parent reaches the last of these.
    nodes = np.array([*map(_quoted, instance.nodes), "null"], dtype=object)
    tasks = np.array([*map(_quoted, instance.tasks)], dtype=object)

    @lru_cache(1 << 16)
    def numeral(units: float) -> str:
        number = instance.number(units)
        return "null" if number is None else str(number)

    def numerals(units: Floats) -> _Texts:
        distinct, which = np.unique(units, return_inverse=True)
        return np.array([*map(numeral, distinct.tolist())], dtype=object)[which]

    yield f'{{"format": "{FORMAT}", "version": {VERSION},\n'
    if origin:
        yield f' "origin": {json.dumps(origin)},\n'
    parents = nodes[instance.tree.parent]
    yield from _listing("nodes", _blocks('{"id": ', nodes[:-1], ', "parent": ', parents, "}"))
    yield f',\n "tasks": [{", ".join(tasks)}],\n'
    weights = instance.weights
    if isinstance(weights, SparseWeights):
        yield f' "default_weight": {numeral(weights.default)},\n'
        node, task, weight = nodes[weights.nodes], tasks[weights.tasks], numerals(weights.units)
        yield from _listing("entries", _blocks("[", node, ", ", task, ", ", weight, "]"))
    else:
        rows = (", ".join(map(numeral, row.tolist())) for row in weights.units)
        yield from _listing("weights", (f"[{row}]" for row in rows))
    yield "}\n"


def _listing(key: str, blocks: Iterable[str]) -> Iterator[str]:
    yield f' "{key}": ['
    for at, block in enumerate(blocks):
        yield _BETWEEN_LINES if at else _BETWEEN_LINES.lstrip(",")
        yield block
    yield "]"


def _blocks(*parts: str | _Texts) -> Iterator[str]:
    """Many lines at a time. A part is a text that every line has, or a column of texts."""
    count = next(len(part) for part in parts if not isinstance(part, str))
    for start in range(0, count, _BLOCK_LINES):
        size, width = min(_BLOCK_LINES, count - start), len(parts) + 1
        pieces = [part if isinstance(part, str) else "" for part in (*parts, _BETWEEN_LINES)] * size
        for at, part in enumerate(parts):
            if not isinstance(part, str):
                pieces[at::width] = part[start : start + size].tolist()
        pieces.pop()
        yield "".join(pieces)
