"""How each table was read, in a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from mwtm_reduce.errors import quoted
from mwtm_reduce.output.wording import counted

_SHAPES = {
    "newick": "a Newick tree",
    "nested": "nested JSON",
    "linkage": "a linkage matrix",
    "flat": "no hierarchy",
}


def read_as_lines(read_as: Mapping[str, Any]) -> list[tuple[str, str]]:
    tree, weights = _tree(read_as), _weights(read_as)
    lines = [tree + weights] if read_as["node_column"] is None else [tree, weights]
    rows = [("" if at else "read as", "; ".join(line)) for at, line in enumerate(lines)]
    return [*rows, ("", _account(read_as))]


def _account(read_as: Mapping[str, Any]) -> str:
    parts = [f"{counted(read_as['rows_used'], 'row')} used, {read_as['rows_left_out']:,} left out"]
    if columns := read_as["columns_left_out"]:
        parts.append(f"columns left out {_some(columns, 6)}")
    if (leaves := read_as["leaves_without_label"]) is not None:
        parts.append(f"{leaves:,} {'leaf' if leaves == 1 else 'leaves'} with no label")
    return "; ".join(parts)


def _tree(read_as: Mapping[str, Any]) -> list[str]:
    def column(key: str) -> str:
        return quoted(read_as[key], 30)

    match read_as["shape"]:
        case "parents":
            text = f"ids {column('id_column')}, parents {column('parent_column')}"
            if read_as["refers_to"] != read_as["id_column"]:
                text += f" by {column('refers_to')}"
        case "paths":
            text = f"paths {column('path_column')} with {column('path_separator')}"
        case "levels":
            text = f"levels {_some(read_as['level_columns'], 8)}"
        case "outline":
            text = f"an outline by {column('outline_column')}"
        case shape:
            text = _SHAPES[shape]
    if read_as["shape"] in ("paths", "levels") and read_as["id_column"]:
        text += f", ids {column('id_column')}"
    parts = [f"sheet {column('sheet')}"] if read_as["sheet"] else []
    roots = read_as["roots"]
    return [*parts, text, f"{'root' if len(roots) == 1 else 'roots'} {_some(roots, 3)}"]


def _weights(read_as: Mapping[str, Any]) -> list[str]:
    roles = {"weights_sheet": "sheet", "node_column": "nodes"}
    roles |= {"task_column": "tasks", "weight_column": "weights"}
    named = {role: read_as[key] for key, role in roles.items() if read_as[key] is not None}
    parts = [f"{role} {quoted(name, 30)}" for role, name in named.items()]
    if read_as["layout"] == "wide":
        parts.append(
            f"task columns {_some(read_as['tasks'], 6)}" if read_as["tasks"] else "no tasks"
        )
    if read_as["roll_up"]:
        parts.append(f"rolled up by {read_as['roll_up']}")
    if read_as["totals"]:
        parts.append("from totals")
    if read_as["background"] is not None:
        parts.append(f"background {quoted(read_as['background'], 30)}")
    return [", ".join(parts)]


def _some(names: Sequence[str], most: int) -> str:
    listed = ", ".join(quoted(name, 30) for name in names[:most])
    return listed if len(names) <= most else f"{listed} and {len(names) - most:,} more"
