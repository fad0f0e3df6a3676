"""Making a certificate: the files from which ``verify FOLDER`` can re-check a verdict."""

from __future__ import annotations

from mwtm_reduce.certificates import layout
from mwtm_reduce.cross_check.report import CheckReport, Verdict
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.json_text import VERSION, dumps
from mwtm_reduce.formats.solutions import solution_record
from mwtm_reduce.running.crew import Crew
from mwtm_reduce.running.deadline import Deadline

_REFUTE = "mwtm_reduce.oracles.sat:refute"


def certificate_files(report: CheckReport, deadline: Deadline) -> dict[str, str] | None:
    """Each file's text by name. None if there is nothing to certify, or no time for the proofs."""
    evidence = report.evidence
    if report.verdict is Verdict.MISMATCH or (report.model is None and report.satisfiable is None):
        return None
    formula, reduction = evidence.formula, evidence.reduction
    files = {
        layout.formula_name(formula.is_weighted): format_formula(formula),
        layout.INSTANCE: "".join(format_instance(reduction.instance)),
    }
    if solution := report.solution:
        files[layout.SOLUTION] = dumps(solution_record(solution)) + "\n"
    else:
        refuted = layout.to_refute(formula, reduction, evidence.maximize)
        with Crew() as crew:
            for stem, clauses in refuted.items():
                files[f"{stem}.cnf"] = format_formula(clauses)
                crew.start(f"{stem}.drat", _REFUTE, clauses)
            proofs = {event.key: event.unwrap() for event in crew.events(deadline)}
        if len(proofs) < len(refuted):
            return None
        files |= proofs
    manifest = {
        "format": layout.FORMAT,
        "version": VERSION,
        "mode": "max" if evidence.maximize else "sat",
        "weighted": formula.is_weighted,
        "verdict": report.verdict.value,
        "satisfiable": report.satisfiable,
        "target": reduction.target,
        "model": report.model,
        "cost": report.cost,
        "cost_bound": report.cost_bound,
    }
    return files | {layout.MANIFEST: dumps(manifest) + "\n"}
