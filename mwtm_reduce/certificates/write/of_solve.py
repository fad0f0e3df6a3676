"""Making the certificate of a solved instance."""

from __future__ import annotations

import io
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mwtm_reduce.certificates import layout
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import plain_obstacle, room_for
from mwtm_reduce.checker.target import refuted_target_bound, target_clauses
from mwtm_reduce.checker.what_if import cells_to_bound
from mwtm_reduce.formats import instance_json, instance_npz, step_files
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.json_text import dumps
from mwtm_reduce.formats.solutions import solution_record
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Proof
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula
from mwtm_reduce.model.restriction import Restriction
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup, available_cores, call
from mwtm_reduce.solvers.portfolio import PROVE, REFUTE
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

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
    result = _with_a_counted_conflict(result)
    if why_not := result.why_not:
        files, is_proven_too = _proofs(_as_solved(why_not.result), deadline, may_refute=False)
        proofs |= {layout.WHY_NOT: files[layout.SEARCH]} if files else {}
        why_not = replace(why_not, result=_with_a_counted_conflict(why_not.result))
        result, is_proven = replace(result, why_not=why_not), is_proven and is_proven_too
    if result.alternatives is not None and result.is_ranked and result.weight is not None:
        proofs[layout.RANKING], is_proven_too = _of_ranking(result, result.alternatives, deadline)
        is_proven &= is_proven_too
    what = "infeasibility" if result.status is Status.INFEASIBLE else "the bound"
    manifest = {
        "format": layout.FORMAT,
        "version": layout.VERSION,
        "mode": "solve",
        "lacks": None if is_proven else f"a proof of {what}: none was found in time",
    }
    texts = {layout.SOLUTION: dumps(solution_record(result)), layout.MANIFEST: dumps(manifest)}
    files = {name: f"{text}\n".encode() for name, text in texts.items()}
    layout.save(folder, _instance_file(result.instance) | proofs | files)
    return is_proven


def _as_solved(result: Result) -> Result:
    """The result in terms of its restricted instance, which is what its proof speaks of."""
    instance, optional = result.restriction.applied(result.instance, result.optional_tasks)
    placement, nodes = result.placement, len(result.instance.tree)
    if placement is not None and len(instance.tree) > nodes:
        placement = np.where(placement < 0, nodes + np.arange(len(placement)), placement)
    return replace(result, instance=instance, optional_tasks=optional, placement=placement)


def _with_a_counted_conflict(result: Result) -> Result:
    """A proof is about all tasks, so a conflict stays only if counting bears it out."""
    tasks = result.instance.tasks.positions(result.conflict).tolist()
    if tasks and room_for(plain_instance(_as_solved(result).instance), tasks) >= len(tasks):
        return replace(result, conflict=(), reason=None)
    return result


def _of_ranking(
    result: Result, others: tuple[Result, ...], deadline: Deadline
) -> tuple[bytes, bool]:
    """For each cell of unlisted solutions in turn, a proof that none beats the last alternative."""
    plain = plain_instance(result.instance, result.minimize, result.optional_tasks)
    placements = [
        plan.placement.tolist() for plan in (result, *others) if plan.placement is not None
    ]
    last: Bound = -math.inf
    if others:
        last = Fraction(others[-1].weight or 0) * (-1 if result.minimize else 1)
    whole = list(result.restriction.pins), list(result.restriction.forbidden)
    maximised, steps = result.instance.to_maximise(result.minimize), []
    claimed, is_proven = int(last * 10**maximised.decimals) if others else last, True
    for (pins, forbidden), _ in cells_to_bound(plain, whole, placements, last):
        cell = Restriction(tuple(pins), tuple(forbidden)).applied(maximised, result.optional_tasks)
        proof = _by_search(*cell, None, claimed, deadline)
        if not (is_proven := proof.first is not None and proof.bound <= claimed):
            break
        steps += list(proof.in_order())
    return step_files.format_steps(step_files.SEARCH, steps, decimals=maximised.decimals), is_proven


def _instance_file(instance: Instance) -> dict[str, bytes]:
    if instance.weights.units.size < _LARGE_WEIGHTS or not instance_npz.keeps_all(instance):
        return {layout.INSTANCE: "".join(instance_json.format_instance(instance)).encode()}
    instance_npz.write_instance(instance, stream := io.BytesIO(), None)
    return {layout.LARGE_INSTANCE: stream.getvalue()}


def _proofs(
    result: Result, deadline: Deadline, may_refute: bool = True
) -> tuple[dict[str, bytes], bool]:
    instance = result.instance.to_maximise(result.minimize)

    def units(bound: Number | None) -> Bound:
        sign = -1 if result.minimize else 1
        return -math.inf if bound is None else int(sign * Fraction(bound) * 10**instance.decimals)

    claimed, proof = units(result.bound), result.proof
    if result.bound is None:
        if plain_obstacle(plain_instance(instance)):
            return {}, True
    elif claimed == units(result.price_bound):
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
    proof = Proof()
    with WorkerGroup() as workers:
        workers.start("the default solver", PROVE, instance, goal, start, reports=True)
        for event in workers.events(deadline):
            proof.absorb(event.unwrap())
    return proof
