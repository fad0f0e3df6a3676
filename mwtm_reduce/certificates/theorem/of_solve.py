"""The theorem that a certificate of ``solve`` claims. Only Coq judges the claim."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.theorem.data import Rows, instance_data
from mwtm_reduce.certificates.theorem.search_steps import Searches
from mwtm_reduce.certificates.theorem.syntax import (
    InexpressibleError,
    Theorem,
    listed,
    numbers,
    whole,
)
from mwtm_reduce.certificates.verify.folder import Folder
from mwtm_reduce.checker.claims import Claims, Stated
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.judge import claimed_placement, numeral
from mwtm_reduce.checker.most_tasks import penalty_of
from mwtm_reduce.checker.restriction import on_spares, restricted
from mwtm_reduce.checker.solutions import positions, weight_of_pairs
from mwtm_reduce.checker.weights import FORBIDDEN
from mwtm_reduce.checker.what_if import cell_of
from mwtm_reduce.formats import step_files


def solve_theorem(folder: Folder) -> Theorem:
    given, claims = folder.solved()
    if claims.rounded_to is not None:
        raise InexpressibleError("its weights were rounded; solve the instance again")
    if folder.find("mwtm.lrat"):
        raise InexpressibleError(
            "its bound rests on target clauses; certify the formula with check"
        )
    penalty = penalty_of(given, claims)
    instance = restricted(given, cell_of(given, claims), penalty and -penalty)
    table = Rows.of(instance)
    subject, tables, described = subject_of(instance)
    searches = _searches(folder, instance, table, claims)
    evidence = "".join(searches.lines)
    evidence += f"Definition described : describes {tables} {subject} := {described}.\n"
    evidence += f"Definition proofs : list search := {listed(searches.names)}.\n"
    parts, weight, bound = {}, None, _claimed_bound(folder, instance, claims)
    if claims.has_solution:
        chosen = claimed_placement(given.node_names, given.task_names, claims).tolist()
        nodes = on_spares(chosen, len(given.tree))
        places = (table.place[node] if node < len(table.place) else node for node in nodes)
        evidence += f"Definition placement := {numbers(places, 'N')}.\n"
        if claims.weight is None:
            tasks = np.flatnonzero(np.array(chosen) >= 0)
            weight = weight_of_pairs(instance, np.array(chosen, dtype=int)[tasks], tasks)
        else:
            weight = round(_units(instance, claims.weight))
        paid = int((penalty or 0) * chosen.count(-1) * instance.units_per_one)
        weight, bound = weight - paid, None if bound is None else bound - paid
        parts[f"reaches {subject} {whole(weight)}"] = "solution_reaches _ _ placement _ described"
        bound = weight if bound is None and claims.status == "optimal" else bound
    if claims.status == "infeasible":
        parts[f"infeasible {subject}"] = "searched_infeasible _ _ proofs described"
    elif bound is not None:
        parts[f"at_most {subject} {whole(bound)}"] = "searched_at_most _ _ proofs _ described"
    if not parts:
        raise InexpressibleError("it claims neither a solution nor a bound")
    is_optimum = weight is not None and weight == bound
    tactics = [f"{{ refine ({rule} _). by_computation. }}" for rule in parts.values()]
    return Theorem(
        instance_data(instance, table),
        evidence,
        f"optimum {subject} {whole(bound or 0)}" if is_optimum else " /\\ ".join(parts),
        ["split.", *tactics] if len(tactics) > 1 else tactics,
        _remarks(instance, claims),
    )


def subject_of(instance: PlainInstance) -> tuple[str, str, str]:
    """The instance in its variant, the checkers' tables for it, and the proof that those fit."""
    arguments = "task_total default_weight node_list"
    subject, tables, proof = "instance", f"(plain {arguments})", f"(plain_describes {arguments})"
    for applies, variant, change, lemma in (
        (instance.minimize, "negated", "negate", "negate_describes"),
        (instance.optional_tasks, "optional", "with_optional", "optional_describes"),
    ):
        if applies:
            proof = f"({lemma} {tables} {subject} eq_refl {proof})"
            subject, tables = f"({variant} {subject})", f"({change} {tables})"
    return subject, tables, proof


def _units(instance: PlainInstance, stated: Stated) -> Fraction:
    return Fraction(stated) * instance.units_per_one * (-1 if instance.minimize else 1)


def _claimed_bound(folder: Folder, instance: PlainInstance, claims: Claims) -> int | None:
    """If the certificate says that it lacks a proof, the bound of its prices must do."""
    stated = claims.price_bound if folder.manifest.root.get("lacks") else claims.bound
    return None if stated is None else math.floor(_units(instance, stated))


def _searches(folder: Folder, instance: PlainInstance, table: Rows, claims: Claims) -> Searches:
    searches, tasks = Searches(instance, table), range(instance.task_count)
    if path := folder.find(layout.SEARCH):
        file = step_files.read(path, step_files.SEARCH)
        searches.add_steps(list(file.steps()), file.header.get("decimals"))
    nowhere = np.flatnonzero(instance.greatest == FORBIDDEN).tolist()
    if claims.status == "infeasible":
        for group in filter(
            None, (nowhere, positions(instance.task_names, claims.conflict, "task"), tasks)
        ):
            searches.add_counting(group)
    elif tasks and (instance.optional_tasks or not nowhere):
        prices = claims.prices
        if isinstance(prices, dict):
            prices = [prices.get(task, 0) for task in instance.task_names]
        searches.add_prices(instance.best_weights().tolist())
        if prices is not None:
            searches.add_prices([_units(instance, price) for price in prices])
    else:
        searches.add_prices([])
    return searches


def _remarks(instance: PlainInstance, claims: Claims) -> list[str]:
    remarks = []
    if instance.units_per_one > 1:
        remarks.append(f"weights count in units of {numeral(instance.number(1))}")
    if claims.most_tasks:
        remarks.append("a task that is left out takes a node of its own, at the penalty")
    if claims.pins or claims.forbidden:
        remarks.append("the instance is the one that the pins and forbidden pairs leave")
    if claims.why_not or claims.alternatives:
        remarks.append("the theorem leaves out the why-not and the alternatives")
    return remarks
