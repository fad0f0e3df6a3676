"""Trees as nested JSON objects with ``name`` and ``children``, as d3 writes them, or as records."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.json_text import Json, JsonPath
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row, StoredNumber, trimmed
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.model.tree import NO_NODE


def is_nested(document: Json) -> bool:
    root = document.root
    top = root[0] if isinstance(root, list) and root else root
    is_object = isinstance(top, dict) and not top.keys() & {"format", "nodes", "tasks"}
    return is_object and (isinstance(root, list) or bool(top.keys() & {"children", "name"}))


def as_table(document: Json) -> CellRows | None:
    """A list of flat objects is a table."""
    records = document.root
    if not isinstance(records, list) or not all(map(_is_flat, records)):
        return None
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.require_within(len(keys) * len(records), limits.TEXT_WEIGHTS, "cells in a table")
    rows = [keys, *([_text(record.get(key)) for key in keys] for record in records)]
    return CellRows(document.source, [Row(1, cells) for cells in rows])


def _is_flat(record: object) -> bool:
    return isinstance(record, dict) and not any(isinstance(v, list) for v in record.values())


def _text(value: object) -> str:
    if isinstance(value, float | Decimal):
        return StoredNumber(value)
    return "" if value is None else trimmed(str(value))


def parse_tree(document: Json, options: ReadingOptions) -> Hierarchy:
    """Nodes go by ``name``, or by ``id`` if they have none. A table may use either."""
    is_forest = isinstance(document.root, list)
    objects: list[dict[str, Any]] = []
    parents: list[int] = []
    places: list[int] = []

    def path_of(parent: int, place: int) -> JsonPath:
        if parent == NO_NODE:
            return (place,) if is_forest else ()
        return (*path_of(parents[parent], places[parent]), "children", place)

    tops = document.root if is_forest else [document.root]
    waiting = [(NO_NODE, place, top) for place, top in enumerate(tops)][::-1]
    while waiting:
        parent, place, node = waiting.pop()
        children = node.get("children") or [] if isinstance(node, dict) else None
        if not isinstance(children, list):
            message = (
                f'expected an object with a "name" and a list of "children", not {quoted(node)}'
            )
            raise document.error(path_of(parent, place), message)
        for other, value in node.items():  # such as d3's _children, of a collapsed node
            if (
                other != "children"
                and isinstance(value, list)
                and any(isinstance(v, dict) and "name" in v for v in value)
            ):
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
    hierarchy = from_nesting(document.source, "nested", parents, values(key))
    return replace(
        hierarchy,
        heading=key,
        labels=values(options.label_column) if options.label_column else None,
        other_names={other: values(other) for other in {"id", "name"} - {key}},
        read_as=hierarchy.read_as | {"id_column": key, "label_column": options.label_column},
    )
