"""A cross-check in words: the answer first, then its grounds."""

from __future__ import annotations

from collections.abc import Mapping

from mwtm_reduce.cross_check.report import CheckReport, Evidence, Verdict, reaches, shortfall
from mwtm_reduce.cross_check.stages import on_the_tree
from mwtm_reduce.model.formula import HARD
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number
from mwtm_reduce.output import explanation
from mwtm_reduce.output.wording import columns, counted, plain
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict

_LONGEST_MODEL = 30
_NO_ANSWER = "stopped before an answer"
GROUNDS = {
    "two-engines": "two different engines gave these answers",
    "proof": "the checker replayed a proof on the formula's own clauses",
}


def check_text(report: CheckReport, file: str) -> str:
    rows = grounds(report)
    if report.model:
        rows.append(("model", _shortened(report.model, "all of it")))
    if false := report.false_clauses:
        noun = "clause" if len(false) == 1 else "clauses"
        rows.append(("gives up", f"{noun} {_shortened(false, 'them all')}"))
    blocks = [f"{plain(file)}: {headline(report)}", columns(rows)]
    if report.conflict:
        blocks.append(columns(conflict_rows(report, report.conflict)))
    return "\n\n".join(blocks)


def _shortened(numbers: tuple[int, ...], whole: str) -> str:
    shown = " ".join(map(str, numbers[:_LONGEST_MODEL]))
    return f"{shown} ... (--json has {whole})" if len(numbers) > _LONGEST_MODEL else shown


def conflict_rows(report: CheckReport, conflict: Conflict) -> list[tuple[str, str]]:
    formula, reduction = report.evidence.formula, report.evidence.reduction
    rows = [("core", explanation.conflict_line(conflict)), ("", explanation.minimality(conflict))]
    if isinstance(reduction, ClauseTreeReduction):
        rows.append(("tasks", explanation.tasks_line(reduction, conflict)))
        cases = explanation.case_split(formula, conflict)
        rows += [("" if at else "cases", case) for at, case in enumerate(cases)]
    return rows


def stages_text(stages: Mapping[str, str]) -> str:
    """Engines at one stage share an entry, so that the line stays short."""
    by_stage: dict[str, list[str]] = {}
    for engine, stage in stages.items():
        by_stage.setdefault(stage, []).append(engine)
    return "; ".join(f"{', '.join(engines)}: {stage}" for stage, engines in by_stage.items())


def headline(report: CheckReport) -> str:
    verdict = report.verdict.upper()
    if report.verdict is Verdict.MISMATCH:
        return f"{verdict}, {report.mismatches[0]}"
    if report.verdict is Verdict.UNDECIDED:
        known = _known_so_far(report)
        return f"{verdict}, {known}" if known else verdict
    if not report.evidence.maximize:
        return f"{verdict}, {'satisfiable' if report.satisfiable else 'unsatisfiable'}"
    if report.cost is None and report.cost_bound is None:
        return f"{verdict}, the hard clauses are unsatisfiable"
    formula, cost = report.evidence.formula, report.cost_bound or 0
    if formula.is_weighted:
        return f"{verdict}, optimum cost {cost}"
    kept = f"{len(formula) - cost} of {counted(len(formula), 'clause')} satisfied"
    return f"{verdict}, optimum cost {cost} ({kept})"


def _known_so_far(report: CheckReport) -> str | None:
    if not report.evidence.maximize:
        return "but a satisfying assignment was found" if report.satisfiable else None
    if report.cost is None:
        return f"the cost is at least {report.cost_bound}" if report.cost_bound else None
    if report.cost == report.cost_bound:
        return f"the least cost is {report.cost}, but a second opinion is lacking"
    return f"the least cost is from {report.cost_bound} to {report.cost}"


def grounds(report: CheckReport) -> list[tuple[str, str]]:
    evidence = report.evidence
    formula, reduction = evidence.formula, evidence.reduction
    size = f"{counted(formula.variables, 'variable')}, {counted(len(formula), 'clause')}"
    hard = int((formula.weight_array() == HARD).sum())
    rows = [("formula", size + (f", {hard:,} of them hard" if hard else ""))]
    target = "target"
    if isinstance(reduction, ClauseTreeReduction):
        if not formula.is_weighted:
            enforced = "mn" if reduction.enforcement == "paper" else "E"
            target = f"target m + {enforced} =" if evidence.maximize else "target n + m ="
        if (e3 := reduction.encoded) is not formula:
            rows.append(("E3 form", f"{e3.variables:,} variables, {len(e3):,} clauses"))
    instance = reduction.instance
    sizes = f"{counted(len(instance.nodes), 'node')}, {counted(len(instance.tasks), 'task')}"
    rows.append(("MWTM", f"{sizes}, {target} {reduction.target}"))
    rows.append((evidence.oracle_name, _oracle_line(evidence)))
    found = _maximum_line(report) if evidence.maximize else _decision_line(report)
    rows.append((on_the_tree(evidence.mwtm_name), found))
    if evidence.boa:
        rows.append(("BOA", _boa_line(evidence.boa, reduction.target)))
    if report.grounds:
        rows.append(("grounds", GROUNDS[report.grounds]))
    return rows + [("mismatch", mismatch) for mismatch in report.mismatches]


def _oracle_line(evidence: Evidence) -> str:
    answer = evidence.oracle
    if not evidence.maximize:
        return {None: _NO_ANSWER, True: "satisfiable", False: "unsatisfiable"}[answer.satisfiable]
    if answer.satisfiable is None:
        return f"{_NO_ANSWER}; the cost is at least {answer.cost_bound}"
    if not answer.satisfiable:
        return "the hard clauses are unsatisfiable"
    if evidence.formula.is_weighted:
        return f"optimum cost {answer.cost_bound}"
    return f"optimum cost {answer.cost_bound}, k* = {len(evidence.formula) - answer.cost_bound}"


def _decision_line(report: CheckReport) -> str:
    evidence = report.evidence
    target = evidence.reduction.target
    reached = reaches(evidence.mwtm, target)
    if not reached:
        return _NO_ANSWER if reached is None else f"proves that {target} is out of reach"
    if report.model is None or report.mismatches:
        return f"reaches {target}"
    clauses = counted(len(evidence.formula), "clause")
    return f"reaches {target}; the extracted assignment satisfies all {clauses}"


def _maximum_line(report: CheckReport) -> str:
    evidence = report.evidence
    result = evidence.mwtm
    floor = shortfall(evidence.reduction, soft_total(evidence.formula))
    if result.bound is None or result.bound < floor:
        return f"proves that {floor}, the weight of keeping the hard clauses, is out of reach"
    if result.weight is None:
        return f"{_NO_ANSWER}; the weight is at most {result.bound}"
    found = f"weight {result.weight}, at most {result.bound}"
    if result.status is Status.OPTIMAL:
        found = f"optimum {result.weight} = target - {shortfall(evidence.reduction, result.weight)}"
    if report.cost is None:
        return found
    return f"{found}; the extracted assignment costs {report.cost}"


def _boa_line(result: Result, target: Number) -> str:
    if result.weight is None:
        return _NO_ANSWER
    calls = counted(result.lp_calls or 0, "LP call")
    if result.weight >= target:
        return f"reaches {target} in {calls}"
    return f"gets {result.weight} in {calls} (a heuristic: falling short is no evidence)"
