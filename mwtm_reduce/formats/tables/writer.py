"""An instance as one CSV table."""

from __future__ import annotations

from collections.abc import Iterator

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet import headings
from mwtm_reduce.formats.tables.sheet.csv_text import format_row
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE


def format_instance(instance: Instance, origin: str | None = None) -> Iterator[str]:
    """One table: id, parent and a column per task. The origin is a title above it."""
    for name in (*instance.nodes, *instance.tasks):
        if not name or name != name.strip():
            raise InputError(f"CSV cannot keep the name {quoted(name)}; use JSON")
    if lost := [name for name in instance.tasks if headings.no_task(name)]:
        raise InputError(f"CSV cannot keep a task called {quoted(lost[0])}; use JSON")
    if origin:
        yield format_row([origin])
    yield format_row(["id", "parent", *instance.tasks])
    rows = zip(instance.nodes, instance.tree.parent, instance.weights.matrix(), strict=True)
    for node, parent, units in rows:
        above = "" if parent == NO_NODE else instance.nodes[parent]
        yield format_row([node, above, *map(instance.number, units.tolist())])
