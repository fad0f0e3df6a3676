"""Making the certificate of a solved instance."""

from __future__ import annotations

import io
import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from mwtm_reduce.certificates import layout
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, room_for
from mwtm_reduce.checker.target import refuted_target_bound, target_clauses
from mwtm_reduce.formats import instance_json, instance_npz, solutions, step_files
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.json_text import dumps
from mwtm_reduce.formats.solutions import solution_record
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.derived import Contraction
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Proof
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula
from mwtm_reduce.model.restriction import on_spares
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number, to_units
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup, available_cores, call
from mwtm_reduce.solvers.portfolio import PROVE, REFUTE
from mwtm_reduce.solvers.run import Request
from mwtm_reduce.solvers.sat.oracle.run import clauses_of
from mwtm_reduce.solvers.what_if.ranking import Ranking

_LARGE_WEIGHTS = 200_000
_LEAST_SECONDS, _TIMES_THE_SOLVE = 10.0, 5


def write_certificate(result: Result, folder: PathLike, *, time_limit: float | None = None) -> bool:
    """Save a result with its instance and its proof, for ``verify_certificate``.

    Args:
        result: From ``solve``, best with ``proof=True``.
        folder: It is made if need be. An older certificate in it is replaced.
        time_limit: Seconds to seek a proof, if the result holds none. By default that is five
            times as long as solving took, and at least 10.

    Returns:
        Whether every claim has its proof.

    Raises:
        InputError: The folder cannot be written, or holds other files of the same names.

    Example:
        >>> from mwtm_reduce import read_instance, solve
        >>> write_certificate(solve(read_instance("instances/mwtm/org.csv"), proof=True), "proof")
        True
    """
    layout.require_no_strangers(folder)
    usual = max(_LEAST_SECONDS, _TIMES_THE_SOLVE * result.seconds)
    deadline = Deadline(usual if time_limit is None else time_limit)
    proofs, is_proven = _proofs(_as_solved(result), deadline)
    lacks = (
        []
        if is_proven
        else ["infeasibility" if result.status is Status.INFEASIBLE else "the bound"]
    )
    if result.most_tasks and not _settles_the_count(result):
        lacks.append("the number of tasks")
    if result.alternatives is not None and result.is_ranked:
        ranking = _of_ranking(result, deadline)
        if ranking is None:
            lacks.append("the ranking")
        elif ranking:
            proofs[layout.RANKING] = ranking
    result = _with_a_counted_conflict(result)
    if why_not := result.why_not:
        files, is_proven = _proofs(_as_solved(why_not.result), deadline, may_refute=False)
        if files:
            proofs[layout.WHY_NOT] = files[layout.SEARCH]
        if not is_proven or why_not.result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
            lacks.append("the why-not")
        why_not = replace(why_not, result=_with_a_counted_conflict(why_not.result))
        result = replace(result, why_not=why_not)
    record = solution_record(result)
    needs_latest = layout.RANKING in proofs or record["version"] == solutions.LATEST_VERSION
    manifest = {
        "format": layout.FORMAT,
        "version": layout.LATEST_VERSION if needs_latest else layout.VERSION,
        "mode": "solve",
        "lacks": f"a proof of {' and '.join(lacks)}: none was found in time" if lacks else None,
    }
    texts = {layout.SOLUTION: dumps(record), layout.MANIFEST: dumps(manifest)}
    files = {name: f"{text}\n".encode() for name, text in texts.items()}
    layout.save(folder, _instance_file(result.instance) | proofs | files)
    return not lacks


def _as_solved(result: Result) -> Result:
    """The result in terms of its restricted instance, which is what its proof speaks of."""
    restriction, placement = result.restriction, result.placement
    instance, optional = restriction.applied(
        result.instance, result.optional_tasks, result.minimize
    )
    result = result.shifted(-result.penalties(placement))
    if placement is not None and len(instance.tree) > len(result.instance.tree):
        placement = on_spares(placement, result.instance)
    return replace(result, instance=instance, optional_tasks=optional, placement=placement)


def _settles_the_count(result: Result) -> bool:
    """A solution with one more task would beat this one by more than half the penalty."""
    if result.weight is None or result.bound is None or not result.penalties(result.placement):
        return True
    return 2 * abs(Fraction(result.bound) - Fraction(result.weight)) < result.restriction.penalty


def _with_a_counted_conflict(result: Result) -> Result:
    """A proof is about all tasks, so a conflict stays only if counting bears it out."""
    tasks = result.instance.tasks.positions(result.conflict).tolist()
    if tasks and room_for(plain_instance(_as_solved(result).instance), tasks) >= len(tasks):
        return replace(result, conflict=(), reason=None)
    return result


def _of_ranking(result: Result, deadline: Deadline) -> bytes | None:
    """Its proof. That is empty if the first plan's bound is enough, and None if time runs out."""
    if result.ranking is None:  # it was made with no proof, so make it again from its own list
        goal = Goal(threads=available_cores(), proof=True)
        request = Request(result.instance, "auto", goal, None, result.minimize, deadline)
        ranking = Ranking(request, result, len(result.alternatives or ()) or 1)
        ranking.search()
        result = ranking.result()
    if not result.ranking:
        return None if result.ranking is None else b""
    steps: list[dict[str, Any]] = []
    for step in result.ranking:
        if not isinstance(step, Result):
            steps.append(step)
        elif (of_cell := _of_cell(step, deadline)) is not None:
            steps += of_cell
        else:
            return None
    return step_files.format_steps(step_files.RANKING, steps, decimals=result.instance.decimals)


def _of_cell(result: Result, deadline: Deadline) -> list[dict[str, Any]] | None:
    """A search proof of a cell's bound."""
    instance, claimed, proof = result.instance, _units(result, result.bound), result.proof
    if not proof or proof.bound > claimed:
        plain = plain_instance(instance)
        if (
            plain_obstacle(plain)
            or sum(instance.exact(instance.weights.best()).tolist()) <= claimed
        ):
            return [{"step": "start"}, {"step": "end"}]  # the checker does the counting
        proof = _by_search(instance, False, result.placement, claimed, deadline)
    return list(proof.in_order()) if proof.bound <= claimed else None


def _units(result: Result, bound: Number | None) -> Bound:
    """With the sign of a maximum. No bound says that there is no solution."""
    if bound is None:
        return -math.inf
    return to_units(bound, result.instance.decimals) * (-1 if result.minimize else 1)


def _instance_file(instance: Instance) -> dict[str, bytes]:
    if instance.weights.units.size < _LARGE_WEIGHTS or not instance_npz.keeps_all(instance):
        return {layout.INSTANCE: "".join(instance_json.format_instance(instance)).encode()}
    instance_npz.write_instance(instance, stream := io.BytesIO(), None)
    return {layout.LARGE_INSTANCE: stream.getvalue()}


def _proofs(
    result: Result, deadline: Deadline, may_refute: bool = True
) -> tuple[dict[str, bytes], bool]:
    instance = result.instance.to_maximise(result.minimize)

    claimed, proof = _units(result, result.bound), result.proof
    if result.status is Status.UNKNOWN and result.bound is None:
        return {}, True
    if result.bound is None:
        if plain_obstacle(plain_instance(instance)):
            return {}, True
    elif claimed == _units(result, result.price_bound):
        return {}, True
    if not proof or proof.bound > claimed:
        if may_refute and (files := _by_clauses(instance, result, claimed, deadline)):
            return files, True
        proof = _by_search(instance, result.optional_tasks, result.placement, claimed, deadline)
    if proof.first is None:
        return {}, False
    text = step_files.format_steps(step_files.SEARCH, proof.in_order(), decimals=instance.decimals)
    return {layout.SEARCH: text}, bool(proof.bound <= claimed)


def _by_clauses(
    instance: Instance, result: Result, claimed: Bound, deadline: Deadline
) -> dict[str, bytes]:
    """For a reduced formula, prices cannot show that not every task gets its best."""
    plain = plain_instance(instance)
    if result.optional_tasks or plain_obstacle(plain):
        return {}
    if plain.number(refuted_target_bound(plain)) * 10**instance.decimals != claimed:
        return {}
    if not list_pairs(instance).is_covering(instance.weights.best()):
        return {}
    try:
        clauses = as_formula(target_clauses(plain))
    except FaultError:
        return {}
    proof = call("CaDiCaL", REFUTE, clauses_of(clauses), deadline=deadline)
    return {"mwtm.cnf": format_formula(clauses).encode(), "mwtm.lrat": proof} if proof else {}


def _by_search(
    instance: Instance, optional_tasks: bool, start: Ints | None, claimed: Bound, deadline: Deadline
) -> Proof:
    target = None if claimed == -math.inf else claimed + 1
    goal = Goal(target, threads=available_cores(), optional_tasks=optional_tasks, proof=True)
    contraction = Contraction.of(instance)
    instance, start = contraction.instance, contraction.inward(start)
    proof = Proof(nodes=contraction.nodes)
    with WorkerGroup() as workers:
        workers.start("the default solver", PROVE, instance, goal, start, reports=True)
        for event in workers.events(deadline):
            proof.absorb(event.unwrap())
    return proof
