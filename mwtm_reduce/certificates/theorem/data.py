"""An instance or a formula as Coq data. The theorem is about what is written here."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from mwtm_reduce.certificates.theorem.syntax import listed, long_list, maybe, whole
from mwtm_reduce.checker.arrays import Values
from mwtm_reduce.checker.formula import PlainFormula
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.weights import FORBIDDEN, Matrix

_OPENING = "Require Import Statements.\nLocal Open Scope Z_scope.\n\n"
_SAMPLE = 10_000


@dataclass(frozen=True)
class Rows:
    """An instance in whole units, with the sign of a maximum. Its nodes are in preorder."""

    place: list[int]
    """For each node of the certificate."""
    parents: list[int | None]
    default: int | None
    rows: list[dict[int, int | None]]

    @classmethod
    def of(cls, instance: PlainInstance) -> Rows:
        weights, place = instance.weights, instance.tree.ranges()[0].tolist()
        if isinstance(weights, Matrix):
            cells = weights.values.ravel()
            usual = Counter(cells[:: len(cells) // _SAMPLE + 1].tolist()).most_common(1)
            default = np.array([usual[0][0] if usual else FORBIDDEN], dtype=cells.dtype)
            nodes, tasks = np.nonzero(weights.values != default[0])
        else:
            default, nodes, tasks = weights.default, weights.nodes, weights.tasks
        parents: list[int | None] = [None] * len(place)
        for node, parent in enumerate(instance.tree.parents.tolist()):
            parents[place[node]] = None if parent < 0 else place[parent]
        rows: list[dict[int, int | None]] = [{} for _ in place]
        units = in_units(instance, weights.at(nodes, tasks))
        for node, task, weight in zip(nodes.tolist(), tasks.tolist(), units, strict=True):
            rows[place[node]][task] = weight
        return cls(place, parents, in_units(instance, default)[0], rows)


def in_units(instance: PlainInstance, values: Values) -> list[int | None]:
    allowed = iter(instance.units(values[values != FORBIDDEN]).tolist())
    return [None if value == FORBIDDEN else next(allowed) for value in values.tolist()]


def instance_data(instance: PlainInstance, table: Rows) -> str:
    """The weights have the user's own sign."""

    def weight(units: int | None) -> str:
        return maybe(-units if units and instance.minimize else units)

    def node(parent: int | None, row: dict[int, int | None]) -> str:
        pairs = listed(f"({task}%N, {weight(units)})" for task, units in row.items())
        return f"({maybe(parent, '%N')}, {pairs})"

    return (
        "(** The instance. Nodes count from 0 in depth-first order, and tasks in their own. *)\n"
        f"{_OPENING}Definition task_total := {instance.task_count}%N.\n"
        f"Definition default_weight : option Z := {weight(table.default)}.\n"
        + long_list("node_list", "option N * row", map(node, table.parents, table.rows))
        + "Definition instance := instance_of task_total default_weight node_list.\n"
    )


def formula_data(formula: PlainFormula, with_weights: bool) -> str:
    kind, reader = ("list Z * option N", "wcnf_of") if with_weights else ("list Z", "cnf_of")
    clauses = ((listed(map(whole, clause)), maybe(weight, "%N")) for clause, weight in formula)
    items = (f"({clause}, {weight})" if with_weights else clause for clause, weight in clauses)
    return (
        f"(** The formula, with its literals as in DIMACS. *)\n{_OPENING}"
        f"Definition variables := N.to_nat {formula.clauses.variables}.\n"
        + long_list("dimacs", kind, items)
        + f"Definition formula := {reader} dimacs.\n"
    )
