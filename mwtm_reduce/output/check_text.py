"""A cross-check in words: the answer first, then its grounds."""

from __future__ import annotations

from collections.abc import Mapping

from mwtm_reduce.cross_check.report import CheckReport, Evidence, Verdict, reaches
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


def check_text(report: CheckReport, file: str) -> str:
    rows = grounds(report)
    if report.model:
        shown = " ".join(map(str, report.model[:_LONGEST_MODEL]))
        rest = " ... (--json has all of it)" if len(report.model) > _LONGEST_MODEL else ""
        rows.append(("model", shown + rest))
    if false := report.false_clauses:
        rest = " ... (--json has them all)" if len(false) > _LONGEST_MODEL else ""
        rows.append(
            (
                "gives up",
                f"clause{'s' * (len(false) > 1)} "
                + " ".join(map(str, false[:_LONGEST_MODEL]))
                + rest,
            )
        )
    blocks = [f"{plain(file)}: {headline(report)}", columns(rows)]
    if report.conflict:
        blocks.append(columns(conflict_rows(report, report.conflict)))
    return "\n\n".join(blocks)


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
    if not report.evidence.maximize:
        if report.verdict is Verdict.UNDECIDED:
            return verdict + (
                ", but a satisfying assignment was found" if report.satisfiable else ""
            )
        return f"{verdict}, {'satisfiable' if report.satisfiable else 'unsatisfiable'}"
    if report.verdict is Verdict.UNDECIDED:
        if report.cost is not None:
            return f"{verdict}, the least cost is from {report.cost_bound} to {report.cost}"
        return verdict + (
            f", the cost is at least {report.cost_bound}" if report.cost_bound else ""
        )
    if report.cost is None:
        return f"{verdict}, the hard clauses are unsatisfiable"
    formula = report.evidence.formula
    kept = f" ({len(formula) - report.cost} of {counted(len(formula), 'clause')} satisfied)"
    return f"{verdict}, optimum cost {report.cost}{'' if formula.is_weighted else kept}"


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
    return rows + [("mismatch", mismatch) for mismatch in report.mismatches]


def _oracle_line(evidence: Evidence) -> str:
    answer = evidence.oracle
    if answer.satisfiable is None:
        return _NO_ANSWER + (f"; the cost is at least {answer.cost_bound}" * evidence.maximize)
    if not evidence.maximize:
        return "satisfiable" if answer.satisfiable else "unsatisfiable"
    if not answer.satisfiable:
        return "the hard clauses are unsatisfiable"
    most = (
        ""
        if evidence.formula.is_weighted
        else f", k* = {len(evidence.formula) - answer.cost_bound}"
    )
    return f"optimum cost {answer.cost_bound}{most}"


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
    result, target = evidence.mwtm, evidence.reduction.target
    floor = target - soft_total(evidence.formula)
    if result.bound is None or result.bound < floor:
        return f"proves that {floor}, the weight of keeping the hard clauses, is out of reach"
    if result.weight is None:
        return f"{_NO_ANSWER}; the weight is at most {result.bound}"
    found = f"weight {result.weight}, at most {result.bound}"
    if result.status is Status.OPTIMAL:
        found = f"optimum {result.weight} = target - {target - result.weight}"
    return found + (
        "" if report.cost is None else f"; the extracted assignment costs {report.cost}"
    )


def _boa_line(result: Result, target: Number) -> str:
    if result.weight is None:
        return _NO_ANSWER
    calls = counted(result.lp_calls or 0, "LP call")
    if result.weight >= target:
        return f"reaches {target} in {calls}"
    return f"gets {result.weight} in {calls} (a heuristic: falling short is no evidence)"
