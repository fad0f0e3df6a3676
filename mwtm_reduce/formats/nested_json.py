"""Trees as nested JSON objects with ``name`` and ``children``, as d3 writes them, or as records.

Either may lie inside a wrapper, as in the answer of a web service.
"""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.json_text import Json, JsonPath
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.account import some_of
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row, StoredNumber, trimmed
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.model.tree import NO_NODE


def holds_a_tree(document: Json, options: ReadingOptions) -> bool:
    """Whether it is only a tree or a table, and not an instance as this tool saves one."""
    root = document.root
    if isinstance(root, list):
        return bool(root) and (isinstance(root[0], dict) or options.weights is not None)
    if not isinstance(root, dict):
        return False
    # Other programs' wrappers use these words too, but then flags come with the file.
    own = root.keys() & {"format", "nodes", "tasks"}
    is_ours = str(root.get("format")).startswith("mwtm") or own >= {"nodes", "tasks"}
    if is_ours or (own and not options.speak_of_tables):
        return False
    return bool(root.keys() & {"children", "name"} or _trees_in(root))


def _trees_in(value: Any, path: JsonPath = ()) -> list[tuple[JsonPath, Any]]:
    """The outermost objects that have children, and lists of such objects or of several records."""
    if isinstance(value, dict):
        # With a name, it may be a node whose children are under another key, and is no wrapper.
        lists = [inner for inner in value.values() if _holds_objects(inner)]
        if "children" in value or ("name" in value and any(map(_holds_parents, lists))):
            return [(path, value)]
        return [tree for key, inner in value.items() for tree in _trees_in(inner, (*path, key))]
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        is_tree = len(value) > 1 or "children" in value[0]
        return [(path, value)] if is_tree else _trees_in(value[0], (*path, 0))
    return []


def parse_tree(document: Json, options: ReadingOptions) -> CellRows | Hierarchy:
    root = document.root
    if isinstance(root, list) and all(isinstance(row, list) for row in root):  # such as a linkage
        return CellRows(document.source, [Row(1, list(map(_text, row))) for row in root if row])
    trees = _trees_in(root) or [((), root)]
    if len(trees) > 1:
        trees = [tree for tree in trees if _has_links(tree[1], options)] or trees
    if len(trees) > 1:
        keys = some_of(".".join(map(str, path)) for path, _ in trees)
        raise document.error((), f"each of {keys} may hold the tree; keep one in the file")
    ((path, top),) = trees
    if isinstance(top, list) and _is_table(top, options):
        return _table(document, top)
    return _nested(document, path, top, options)


def _has_links(top: Any, options: ReadingOptions) -> bool:
    records = top if isinstance(top, list) else [top]
    return any("children" in record for record in records) or _names_links(records, options)


def _names_links(records: list[dict[str, Any]], options: ReadingOptions) -> bool:
    """Whether a key is for parents, paths or levels, by its name or by a flag."""
    keys = {key for record in records for key in record}
    flagged = set(options.tree_columns) - {options.id_column}
    return any(key in flagged or headings.parent(key) or headings.path(key) for key in keys)


def _is_table(records: list[Any], options: ReadingOptions) -> bool:
    if not all(isinstance(record, dict) for record in records):
        return False
    if any(_holds_objects(record.get("children")) for record in records):
        return False
    lists = [item for record in records for item in record.items() if isinstance(item[1], list)]
    may_nest = any(key == "children" or _holds_objects(value) for key, value in lists)
    return not may_nest or _names_links(records, options)


def _holds_objects(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _holds_parents(items: list[Any]) -> bool:
    return any(_has_name(item) and "children" in item for item in items)


def _has_name(value: object) -> bool:
    return isinstance(value, dict) and "name" in value


def _table(document: Json, records: list[dict[str, Any]]) -> CellRows:
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.require_within(len(keys) * len(records), limits.TEXT_WEIGHTS, "cells in a table")
    rows = [keys, *([_text(record.get(key)) for key in keys] for record in records)]
    return CellRows(document.source, [Row(1, cells) for cells in rows])


def _text(value: object) -> str:
    """A list is written as a path."""
    if isinstance(value, list):
        return " > ".join(map(_text, value))
    if isinstance(value, float | Decimal):
        return StoredNumber(value)
    return "" if value is None else trimmed(str(value))


def _nested(document: Json, start: JsonPath, top: Any, options: ReadingOptions) -> Hierarchy:
    """Nodes go by ``name``, or by ``id`` if they have none. A table may use any key of text."""
    is_forest = isinstance(top, list)
    objects: list[dict[str, Any]] = []
    parents: list[int] = []
    places: list[int] = []

    def path_of(parent: int, place: int) -> JsonPath:
        if parent == NO_NODE:
            return (*start, place) if is_forest else start
        return (*path_of(parents[parent], places[parent]), "children", place)

    roots = top if is_forest else [top]
    waiting = [(NO_NODE, place, root) for place, root in enumerate(roots)][::-1]
    while waiting:
        parent, place, node = waiting.pop()
        children = node.get("children") or [] if isinstance(node, dict) else None
        if not isinstance(children, list):
            message = (
                f'expected an object with a "name" and a list of "children", not {quoted(node)}'
            )
            raise document.error(path_of(parent, place), message)
        for other, value in node.items():  # such as d3's _children, of a collapsed node
            if other != "children" and _holds_objects(value) and any(map(_has_name, value)):
                message = (
                    f'if {quoted(other)} holds nodes, rename it to "children"; if not, remove it'
                )
                raise document.error(path_of(parent, place), message)
        waiting += [(len(objects), at, child) for at, child in enumerate(children)][::-1]
        objects.append(node)
        parents.append(parent)
        places.append(place)

    def values(key: str) -> list[str]:
        return [_text(node.get(key)) for node in objects]

    key = options.id_column or ("name" if any(values("name")) else "id")
    for flag, name in (("--id-column", key), ("--label-column", options.label_column)):
        if name and not any(values(name)):
            raise document.error((), f"no node has the key {quoted(name)}; name one with {flag}")
    texts = [other for other, value in objects[-1].items() if isinstance(value, str)]
    others = [other for other in ("id", "name", *texts) if not headings.parent(other)]
    hierarchy = from_nesting(document.source, "nested", parents, values(key))
    return replace(
        hierarchy,
        heading=key,
        labels=values(options.label_column) if options.label_column else None,
        other_names={other: values(other) for other in others if other != key},
        read_as=hierarchy.read_as | {"id_column": key, "label_column": options.label_column},
    )
