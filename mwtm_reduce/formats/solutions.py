"""Writing a solution as JSON and as CSV."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from mwtm_reduce.formats.files import write_text
from mwtm_reduce.formats.instances import format_for
from mwtm_reduce.formats.json_text import VERSION, dumps
from mwtm_reduce.formats.tables.sheet.csv_text import format_row
from mwtm_reduce.formats.tables.tree.hierarchy import SEPARATORS
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.tree import NO_NODE, Tree

FORMAT = "mwtm-solution"
WHAT_IF_VERSION, LATEST_VERSION = 2, 3
"""A file has the first version whose readers would overlook nothing in it."""
FORMATS = ("json", "csv")
_OF_WHY_NOT = ("status", "weight", "bound", "assignment", "prices", "reason", "conflict")


def solution_record(result: Result) -> dict[str, Any]:
    """The JSON object for a result. Its decimal numbers are Decimals."""
    instance = result.instance
    tasks = list(instance.tasks)
    record: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "status": result.status.value,
        "weight": result.weight,
        "bound": result.bound,
        "gap": result.gap,
    }
    if result.target is not None:
        record |= {"target": result.target, "reached": result.reached}
    if result.lp_calls is not None:
        record |= {"lp_bound": result.lp_bound, "lp_calls": result.lp_calls}
    prices = None if result.prices is None else dict(zip(tasks, result.prices, strict=True))
    if what_if := _what_if(result):
        record["version"] = _version_for(result)
    return record | {
        "assignment": list(_entries(result).values()),
        "prices": prices,
        "price_bound": result.price_bound,
        "bound_from": "prices" if result.bound == result.price_bound is not None else "search",
        "reason": result.reason,
        "conflict": list(result.conflict),
        "unproven": result.unproven,
        "minimize": result.minimize,
        "optional_tasks": result.optional_tasks,
        "forbidden_pairs": instance.weights.forbidden_count(),
        "solver": result.solver,
        "seconds": round(result.seconds, 3),
        "warnings": list(instance.warnings),
        "read_as": instance.read_as,
        **what_if,
    }


def _version_for(result: Result) -> int:
    pins = result.why_not.result.restriction.pins if result.why_not else result.restriction.pins
    leaves_a_task_out = any(node == NO_NODE for _, node in pins)
    return LATEST_VERSION if result.most_tasks or leaves_a_task_out else WHAT_IF_VERSION


def _entries(result: Result, tasks: Ints | None = None) -> dict[int, dict[str, Any]]:
    """The assignment's entry for each placed task, or for those among ``tasks``."""
    instance, entries = result.instance, {}
    for task, node, weight in result.pairs(tasks):
        entries[task] = {
            "task": instance.tasks[task],
            "node": instance.nodes[node],
            "weight": weight,
        }
        if instance.labels:
            entries[task]["label"] = instance.labels[node]
    return entries


def _alternatives(best: Result, others: tuple[Result, ...]) -> Iterator[dict[str, Any]]:
    """Each moves only a few tasks, so it shares the other entries with the best plan."""
    usual = _entries(best)
    for other in others:
        assert other.placement is not None
        entries = usual | _entries(other, np.flatnonzero(other.placement != best.placement))
        placed = np.flatnonzero(other.placement != NO_NODE).tolist()
        yield {"weight": other.weight, "assignment": [entries[task] for task in placed]}


def _what_if(result: Result) -> dict[str, Any]:
    record: dict[str, Any] = {}
    tasks, nodes, restriction = result.instance.tasks, result.instance.nodes, result.restriction
    for key, pairs in (("pins", restriction.pins), ("forbidden", restriction.forbidden)):
        if pairs:
            record[key] = [
                {"task": tasks[task], "node": None if node < 0 else nodes[node]}
                for task, node in pairs
            ]
    if result.most_tasks:
        record |= {"most_tasks": True, "penalty": restriction.penalty}
    if why_not := result.why_not:
        other = solution_record(why_not.result)
        record["why_not"] = {
            **dict(zip(("task", "node"), why_not.names, strict=True)),
            "cost": why_not.cost,
            "moves": [
                dict(zip(("task", "from", "to"), move, strict=True)) for move in why_not.moves
            ],
            **{key: other[key] for key in _OF_WHY_NOT},
        }
    if result.alternatives is not None:
        record["alternatives"] = list(_alternatives(result, result.alternatives))
        record["ranked"] = result.is_ranked
    return record


def unread_record(solver: str, seconds: float) -> dict[str, Any]:
    """The JSON object for a solve whose time ran out while the instance was being read."""
    blank = Result(Instance.from_table([-1], [[]]), Status.UNKNOWN, solver=solver, seconds=seconds)
    unknown = dict.fromkeys(("minimize", "optional_tasks", "forbidden_pairs"))
    return solution_record(blank) | unknown


def place_in_tree(tree: Tree, node: int, longest: int = 6) -> str:
    """The names from the root down to a node, with the middle of a long path left out."""
    names = [_last_step(tree, node)]
    while len(names) < longest and tree.parent[node] >= 0:
        node = int(tree.parent[node])
        names.append(_last_step(tree, node))
    if tree.parent[node] >= 0:
        names.append(f"({tree.depth[node]} more)")
    return " > ".join(reversed(names))


def _last_step(tree: Tree, node: int) -> str:
    """A node's name, without its parent's if it is named by its path."""
    name, parent = tree.names[node], int(tree.parent[node])
    if parent >= 0 and name.startswith(above := tree.names[parent]):
        rest = name.removeprefix(above).lstrip()
        for separator in SEPARATORS:
            if rest.startswith(separator):
                return rest.removeprefix(separator).strip() or name
    return name


def _csv_lines(result: Result) -> Iterator[str]:
    tasks, tree, labels = result.instance.tasks, result.instance.tree, result.instance.labels
    yield format_row(["task", "node", "path", "weight", *(["label"] if labels else [])])
    for task, node, weight in result.pairs():
        cells = [tasks[task], tree.names[node], place_in_tree(tree, node, 50), weight]
        yield format_row([*cells, labels[node]] if labels else cells)


def write_solution(result: Result, path: PathLike, *, format: str | None = None) -> None:
    """Write a result as JSON, or its assignment alone as CSV.

    Args:
        result: From ``solve``.
        path: The file, which is replaced only once the new one is whole.
        format: "json" or "csv", in place of the file's extension.

    Raises:
        InputError: The file cannot be written.

    Example:
        >>> from mwtm_reduce import read_instance, solve
        >>> write_solution(solve(read_instance("instances/mwtm/org.csv")), "plan.csv")
    """
    if format_for(path, format, FORMATS) == "csv":
        write_text(path, _csv_lines(result))
    else:
        write_text(path, dumps(solution_record(result)) + "\n")
