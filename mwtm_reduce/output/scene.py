"""What a picture says: the labels of an instance, or of a formula's reduction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.output.folding import Box, Kind, fold
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.wording import clause_text, counted, literal_text, numeral, plain
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.plain import checked_weight
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.problem.units import to_number
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction

_LONGEST_NAME = 40
_LONGEST_TITLE = 110
_TITLE_CLAUSES = 15

COLOURS = {
    Kind.FREE: ("#ffffff", "#57606a", "#1f2328"),
    Kind.ASSIGNED: ("#d6ebff", "#0b5cad", "#06305c"),
    Kind.ENFORCED: ("#ffe6c7", "#b35900", "#5c2e00"),
    Kind.IDLE: ("#ffe3e3", "#b42318", "#5c0f0a"),
    Kind.BLOCKED: ("#f2f3f5", "#c4c9cf", "#6e7781"),
    Kind.FOLDED: ("#ffffff", "#c4c9cf", "#6e7781"),
}
"""Fill, outline and text."""


@dataclass(frozen=True)
class Scene:
    title: list[str]
    boxes: list[Box]
    legend: dict[Kind, str]


def _tasks_by_node(placement: Ints | None) -> dict[int, int]:
    nodes = [] if placement is None else placement.tolist()
    return {node: task for task, node in enumerate(nodes) if node != NO_NODE}


def instance_scene(instance: Instance, placement: Ints | None) -> Scene:
    task_at = _tasks_by_node(placement)

    def label(node: int) -> tuple[list[str], Kind]:
        name = plain(instance.shown(node), _LONGEST_NAME)
        if node not in task_at:
            return [name], Kind.FREE
        task = instance.tasks[task_at[node]]
        weight = numeral(instance.weight(instance.nodes[node], task))
        return [name, f"{plain(task, _LONGEST_NAME)}: {weight}"], Kind.ASSIGNED

    title = f"{counted(len(instance.nodes), 'node')}, {counted(len(instance.tasks), 'task')}"
    if placement is not None:
        units = checked_weight(instance, placement, True)
        title += f", weight {numeral(to_number(units, instance.decimals))}"
    legend = {Kind.ASSIGNED: "has a task (task: weight)", Kind.BLOCKED: "below a task"}
    boxes = fold(instance.tree, np.array(list(task_at), dtype=np.int64), label)
    return Scene([title], boxes, legend)


def reduction_scene(reduction: ClauseTreeReduction, placement: Ints | None) -> Scene:
    formula, instance = reduction.encoded, reduction.instance
    task_at = _tasks_by_node(placement)
    roles = Roles(formula)
    starts = np.cumsum(formula.widths) - formula.widths

    def clause(at: int) -> str:
        return clause_text(formula.literals[starts[at] :][: formula.widths[at]].tolist(), 4)

    def label(node: int) -> tuple[list[str], Kind]:
        if (task := task_at.get(node)) is None:
            return [roles.node(node)], Kind.FREE
        weight = instance.weight(instance.nodes[node], instance.tasks[task])
        kind = (Kind.ASSIGNED if task < len(formula) else Kind.ENFORCED) if weight else Kind.IDLE
        return [roles.node(node), f"task {roles.task(task)}: {weight}"], kind

    shown = [f"C{at + 1} = {clause(at)}" for at in range(min(len(formula), _TITLE_CLAUSES))]
    shown += ["…"] * (len(formula) > _TITLE_CLAUSES)
    title = [",  ".join(shown[at : at + 4]) for at in range(0, len(shown), 4)]
    title.append(plain(_outcome(reduction, placement), _LONGEST_TITLE))
    legend = {
        Kind.ENFORCED: "enforcement task, on the false literal",
        Kind.ASSIGNED: "clausal task",
        Kind.IDLE: "task that earns 0",
        Kind.BLOCKED: "blocked",
    }
    # Sorted, the variable nodes come first, and are the last to be folded.
    boxes = fold(instance.tree, np.array(sorted(task_at), dtype=np.int64), label)
    return Scene(title, boxes, legend)


def _outcome(reduction: ClauseTreeReduction, placement: Ints | None) -> str:
    if placement is None:
        return f"target {reduction.target}"
    weight = reduction.formula.number(checked_weight(reduction.instance, placement))
    model = reduction.model_for(placement)
    text, cost = f"weight {weight} of target {reduction.target}", reduction.formula.cost(model)
    enforced = placement[len(reduction.encoded) :] - 1
    is_loose = (
        reduction.enforcement == "paper" and (enforced // 2 != np.arange(len(enforced))).any()
    )
    if cost is None or is_loose:
        return f"{text}: this solution stands for no satisfying assignment"
    text += f", with {', '.join(map(literal_text, model[:30]))}"
    return f"{text} (cost {cost})" if cost else text
