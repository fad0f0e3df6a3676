"""What a picture says: the labels of an instance, or of a formula's reduction."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from textwrap import wrap

import numpy as np

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import checked_weight
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import to_number
from mwtm_reduce.output import explanation
from mwtm_reduce.output.pictures.folding import Kind, Node, fold
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.wording import clause_text, counted, literal_text, numeral, plain
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict

_LONGEST_NAME = 40
_LONGEST_TITLE = 110
_TITLE_CLAUSES = 15

COLOURS = {
    Kind.FREE: ("#ffffff", "#57606a", "#1f2328"),
    Kind.ASSIGNED: ("#d6ebff", "#0b5cad", "#06305c"),
    Kind.ENFORCED: ("#ffe6c7", "#b35900", "#5c2e00"),
    Kind.IDLE: ("#ffe3e3", "#b42318", "#5c0f0a"),
    Kind.BLOCKED: ("#f2f3f5", "#c4c9cf", "#6e7781"),
    Kind.CONFLICT: ("#ffe3e3", "#b42318", "#5c0f0a"),
    Kind.ADDED: ("#f6f0ff", "#8250df", "#4b2a8a"),
    Kind.FOLDED: ("#ffffff", "#c4c9cf", "#6e7781"),
}
"""Fill, outline and text."""


@dataclass(frozen=True)
class Scene:
    title: list[str]
    boxes: list[Node]
    legend: dict[Kind, str]


def _tasks_by_node(placement: Ints | None) -> dict[int, int]:
    nodes = [] if placement is None else placement.tolist()
    return {node: task for task, node in enumerate(nodes) if node != NO_NODE}


def instance_scene(instance: Instance, placement: Ints | None) -> Scene:
    task_at = _tasks_by_node(placement)

    def label(node: int) -> tuple[list[str], Kind, bool]:
        name = plain(instance.shown(node), _LONGEST_NAME)
        if node not in task_at:
            return [name], Kind.FREE, False
        task = instance.tasks[task_at[node]]
        weight = numeral(instance.weight(instance.nodes[node], task))
        return [name, f"{plain(task, _LONGEST_NAME)}: {weight}"], Kind.ASSIGNED, False

    title = f"{counted(len(instance.nodes), 'node')}, {counted(len(instance.tasks), 'task')}"
    if placement is not None:
        units = checked_weight(instance, placement, True)
        title += f", weight {numeral(to_number(units, instance.decimals))}"
    legend = {Kind.ASSIGNED: "has a task (task: weight)", Kind.BLOCKED: "below a task"}
    boxes = fold(instance.tree, np.array(list(task_at), dtype=np.int64), label)
    return Scene([title], boxes, legend)


def reduction_scene(
    reduction: ClauseTreeReduction, placement: Ints | None, conflict: Conflict | None = None
) -> Scene:
    formula, instance, roles = reduction.formula, reduction.instance, Roles(reduction)
    task_at, origins = _tasks_by_node(placement), reduction.origins
    in_conflict = np.isin(origins, conflict.clauses if conflict else [])
    marked = roles.first_occurrence + np.flatnonzero(
        in_conflict[reduction.encoded.clause_of_literal()]
    )

    def label(node: int) -> tuple[list[str], Kind, bool]:
        name, clause, is_added = roles.node(node), roles.clause_at(node), roles.is_added(node)
        if clause is not None and origins[clause] >= 0:
            name += roles.weight_note(int(origins[clause]))
        if (task := task_at.get(node)) is None:
            if clause is not None and in_conflict[clause] and not is_added:
                return [name], Kind.CONFLICT, False
            return [name], Kind.ADDED if is_added else Kind.FREE, is_added
        weight = instance.weight(instance.nodes[node], instance.tasks[task])
        kind = (Kind.ASSIGNED if task < len(origins) else Kind.ENFORCED) if weight else Kind.IDLE
        return [name, f"task {roles.task(task)}: {numeral(weight)}"], kind, is_added

    clauses: Iterable[tuple[int, list[int]]] = enumerate(formula)
    if conflict and len(formula) > _TITLE_CLAUSES:
        wanted = set(conflict.clauses)
        clauses = ((at, clause) for at, clause in clauses if at in wanted)
    shown = [
        f"C{at + 1} = {clause_text(clause, 6)}{roles.weight_note(at)}"
        for at, clause in islice(clauses, _TITLE_CLAUSES)
    ]
    if len(formula) > _TITLE_CLAUSES:
        shown.append("…")
    title = [",  ".join(shown[at : at + 4]) for at in range(0, len(shown), 4)]
    title += [*explanation.additions(reduction), explanation.target_sum(reduction)]
    if placement is not None:
        title.append(plain(_outcome(reduction, placement), _LONGEST_TITLE))
    if conflict:
        title += wrap(f"Out of reach: {explanation.conflict_line(conflict)}.", _LONGEST_TITLE)
        title += explanation.case_split(formula, conflict) if placement is None else []
    legend = {
        Kind.ENFORCED: "enforcement task, on the false literal",
        Kind.ASSIGNED: "clausal task",
        Kind.IDLE: "task that earns 0",
        Kind.CONFLICT: "in the conflict",
        Kind.BLOCKED: "blocked",
        Kind.ADDED: "added by padding or splitting",
    }
    # Sorted, the variable nodes come first, and are the last to be folded.
    boxes = fold(instance.tree, np.array(sorted(task_at), dtype=np.int64), label, marked)
    return Scene(title, boxes, legend)


def _outcome(reduction: ClauseTreeReduction, placement: Ints) -> str:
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
    false = [f"C{at + 1}" for at in reduction.formula.false_clauses(model).tolist()]
    return f"{text}, which leaves {explanation.listed(false)} false (cost {cost})" if cost else text
