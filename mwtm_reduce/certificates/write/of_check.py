"""Making the certificate of a cross-check."""

from __future__ import annotations

from dataclasses import replace

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.write.of_check_tree import tree_refutation
from mwtm_reduce.cross_check.report import CheckReport, Verdict, shortfall
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.json_text import dumps
from mwtm_reduce.formats.solutions import solution_record
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula, plain_formula
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import to_units
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.solvers.portfolio import REFUTE
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

_PROVE_COST = "mwtm_reduce.cross_check.oll:prove_cost"
_COST_PROOFS = {layout.BRANCHES, layout.CORES}


def certificate_files(report: CheckReport, deadline: Deadline) -> tuple[dict[str, bytes], bool]:
    """Each file by name, and whether they prove all that the report says.

    There are none if there is nothing to certify, or no time to prove that there is no assignment.
    """
    if report.verdict is Verdict.MISMATCH or (report.model is None and report.satisfiable is None):
        return {}, False
    reduction = report.evidence.reduction
    assert isinstance(reduction, ClauseTreeReduction)
    with WorkerGroup() as workers:  # they make the proofs that no engine has kept
        if report.solution:
            files = _for_an_assignment(report, report.solution, workers, deadline)
        else:
            files = _for_a_refutation(report, reduction, workers, deadline)
    if not files:
        return {}, False
    lacks = bool(report.solution and report.cost_bound) and not {*files} & _COST_PROOFS
    files[layout.MANIFEST] = _manifest(report, reduction, lacks)
    return files, not lacks


def _for_an_assignment(
    report: CheckReport, solution: Result, workers: WorkerGroup, deadline: Deadline
) -> dict[str, bytes]:
    formula, branches = report.evidence.formula, report.evidence.oracle.proof
    units, files = to_units(report.cost_bound or 0, formula.decimals), {}
    if units and branches:
        header = step_files.format_steps(step_files.BRANCHES, (), bound=units)
        files[layout.BRANCHES] = header + branches
    elif units and report.verdict is Verdict.AGREE:
        workers.start("the proof by cores", _PROVE_COST, formula, units)
    files |= _problems(report)
    record = solution_record(_with_proven_bound(solution, report))
    files[layout.SOLUTION] = f"{dumps(record)}\n".encode()
    for event in workers.events(deadline):
        files[layout.CORES], files["cores.lrat"] = event.unwrap()
    return files


def _for_a_refutation(
    report: CheckReport, reduction: ClauseTreeReduction, workers: WorkerGroup, deadline: Deadline
) -> dict[str, bytes]:
    """Only the formula is refuted by a search. The tree's proof is made from that one."""
    evidence = report.evidence
    plain = plain_formula(evidence.formula), plain_instance(reduction.instance)
    refuted = layout.to_refute(*plain, evidence.maximize)
    stem, proof = ("hard", None) if evidence.maximize else ("formula", evidence.oracle.proof)
    if proof is None:
        workers.start(f"{stem}.lrat", REFUTE, clauses_of(as_formula(refuted[stem])))
    files = _problems(report)
    for name, clauses in refuted.items():
        if f"{name}.cnf" not in files:
            files[f"{name}.cnf"] = format_formula(as_formula(clauses)).encode()
    for event in workers.events(deadline):
        proof = event.unwrap()
    if proof is None:
        return {}
    files[f"{stem}.lrat"] = proof
    if "mwtm" in refuted:
        files["mwtm.lrat"] = tree_refutation(reduction, len(refuted["mwtm"]), proof)
    return files


def _problems(report: CheckReport) -> dict[str, bytes]:
    formula, instance = report.evidence.formula, report.evidence.reduction.instance
    return {
        layout.formula_name(formula.is_weighted): format_formula(formula).encode(),
        layout.INSTANCE: "".join(format_instance(instance)).encode(),
    }


def _manifest(report: CheckReport, reduction: ClauseTreeReduction, lacks: bool) -> bytes:
    evidence = report.evidence
    manifest = {
        "format": layout.FORMAT,
        "version": layout.VERSION,
        "mode": "max" if evidence.maximize else "sat",
        "weighted": evidence.formula.is_weighted,
        "enforcement": reduction.enforcement,
        "verdict": report.verdict.value,
        "satisfiable": report.satisfiable,
        "target": reduction.target,
        "model": report.model,
        "cost": report.cost,
        "cost_bound": report.cost_bound,
        "lacks": "a proof of cost_bound, since time ran out" if lacks else None,
    }
    return f"{dumps(manifest)}\n".encode()


def _with_proven_bound(solution: Result, report: CheckReport) -> Result:
    """After a stop, the tree's side may be ahead of the formula's, which alone keeps a proof."""
    if report.cost_bound is None or solution.bound is None or solution.price_bound is None:
        return solution
    proven = min(shortfall(report.evidence.reduction, report.cost_bound), solution.price_bound)
    if proven > solution.bound:
        return replace(solution, bound=proven, status=Status.FEASIBLE)
    return solution
