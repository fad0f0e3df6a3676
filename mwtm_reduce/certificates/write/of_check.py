"""Making the certificate of a cross-check."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from mwtm_reduce.certificates import layout
from mwtm_reduce.cross_check.report import CheckReport, Verdict
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.json_text import dumps
from mwtm_reduce.formats.solutions import solution_record
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import as_formula, plain_formula
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.solvers.sat.oracle.catalogue import REFUTE
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

_PROVE_COST = "mwtm_reduce.certificates.write.oll:prove_cost"


def certificate_files(report: CheckReport, deadline: Deadline) -> tuple[dict[str, bytes], bool]:
    """Each file by name, and whether they prove all that the report says.

    There are none if there is nothing to certify, or no time to prove that there is no assignment.
    """
    evidence = report.evidence
    if report.verdict is Verdict.MISMATCH or (report.model is None and report.satisfiable is None):
        return {}, False
    formula, reduction, solution = evidence.formula, evidence.reduction, report.solution
    assert isinstance(reduction, ClauseTreeReduction)
    refuted, proofs = {}, {}
    units = int(Fraction(report.cost_bound or 0) * 10**formula.decimals)
    if not solution:
        plain = plain_formula(formula), plain_instance(reduction.instance)
        wanted = layout.to_refute(*plain, evidence.maximize)
        refuted = {stem: as_formula(clauses) for stem, clauses in wanted.items()}
        kept = {"formula": evidence.oracle.proof, "mwtm": evidence.refutation}
        proofs = {f"{stem}.lrat": proof for stem in refuted if (proof := kept.get(stem))}
    elif units and evidence.oracle.proof:
        header = step_files.format_steps(step_files.BRANCHES, (), bound=units)
        proofs[layout.BRANCHES] = header + evidence.oracle.proof
    needs_cores = bool(solution and units and not proofs)
    with WorkerGroup() as workers:  # for the answers of engines that keep no proof
        for stem, clauses in refuted.items():
            if f"{stem}.lrat" not in proofs:
                workers.start(f"{stem}.lrat", REFUTE, clauses_of(clauses))
        if needs_cores and report.verdict is Verdict.AGREE:
            workers.start(layout.CORES, _PROVE_COST, formula, units)
        texts = {f"{stem}.cnf": format_formula(clauses) for stem, clauses in refuted.items()}
        if (name := layout.formula_name(formula.is_weighted)) not in texts:
            texts[name] = format_formula(formula)
        texts[layout.INSTANCE] = "".join(format_instance(reduction.instance))
        if solution:
            texts[layout.SOLUTION] = (
                dumps(solution_record(_with_proven_bound(solution, report))) + "\n"
            )
        for event in workers.events(deadline):
            if event.key == layout.CORES:
                proofs[layout.CORES], proofs["cores.lrat"] = event.unwrap()
            else:
                proofs[event.key] = event.unwrap()
    if len(proofs) < len(refuted):
        return {}, False
    lacks = needs_cores and layout.CORES not in proofs
    manifest = {
        "format": layout.FORMAT,
        "version": layout.VERSION,
        "mode": "max" if evidence.maximize else "sat",
        "weighted": formula.is_weighted,
        "enforcement": reduction.enforcement,
        "verdict": report.verdict.value,
        "satisfiable": report.satisfiable,
        "target": reduction.target,
        "model": report.model,
        "cost": report.cost,
        "cost_bound": report.cost_bound,
        "lacks": "a proof of cost_bound, since time ran out" if lacks else None,
    }
    texts[layout.MANIFEST] = dumps(manifest) + "\n"
    return {name: text.encode() for name, text in texts.items()} | proofs, not lacks


def _with_proven_bound(solution: Result, report: CheckReport) -> Result:
    """After a stop, the tree's side may be ahead of the formula's, which alone keeps a proof."""
    if report.cost_bound is None or solution.bound is None or solution.price_bound is None:
        return solution
    proven = min(report.evidence.reduction.target - report.cost_bound, solution.price_bound)
    return (
        replace(solution, bound=proven, status=Status.FEASIBLE)
        if proven > solution.bound
        else solution
    )
