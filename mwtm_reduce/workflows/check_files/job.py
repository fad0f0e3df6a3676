"""Checking one file's bytes. Nothing here touches the disk, so it can run on any machine."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.cross_check.report import (
    CheckReport,
    Verdict,
    blank_record,
    core_record,
    report_record,
)
from mwtm_reduce.cross_check.reproducer import smaller_failures
from mwtm_reduce.cross_check.sides import check
from mwtm_reduce.errors import InputError, Interrupted, SolverError
from mwtm_reduce.formats.dimacs import FormulaOptions, format_formula, parse_formula
from mwtm_reduce.formats.text import blaming, suffix_of
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.output.check_text import check_text
from mwtm_reduce.output.wording import plain
from mwtm_reduce.reductions.custom import CustomReduction
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

if TYPE_CHECKING:
    from mwtm_reduce.workflows.any_problem.question import Question

OnProgress = Callable[[Mapping[str, str]], None]

ERROR = "error"
_ANY_PROBLEM = "mwtm_reduce.workflows.any_problem.job:check_in_stages"  # it loads networkx
_GRACE_SECONDS = 0.4
SECONDS_TO_SHRINK = 30.0
_SECONDS_PER_TRY = 3.0
_SECONDS_TO_EXPLAIN = 5.0  # for a page, unless --explain asks for the minimal core
_SECONDS_TO_DRAW = 2.0


@dataclass(frozen=True)
class Options:
    maximize: bool = False
    time_limit: float | None = None
    sat_solver: str | None = None
    boa: bool | None = None
    seed: int = 0
    reading: FormulaOptions = field(default_factory=FormulaOptions)
    enforcement: str = "paper"
    reduction: CustomReduction | None = None
    certificate: bool = False
    page: bool = False
    solver: str = "auto"
    explain: bool = False
    threads: int | None = None
    scheduler: str | None = None
    """For the subtrees of one formula's search."""
    question: Question | None = None
    """For any other two problems than formulas and trees."""

    def looks_like_maxsat(self, name: str) -> bool:
        """Before the file is read."""
        return self.maximize or "wcnf" in (suffix_of(name)[1:], self.reading.format)


@dataclass
class Checked:
    """One file's answer, and the text of each file that is to be saved for it."""

    record: dict[str, Any]
    text: str = ""
    error: Exception | None = None
    interrupted: bool = False
    incomplete: bool = False
    """Something that was asked for could not be made in time."""
    certificate: dict[str, bytes] = field(default_factory=dict)
    page: str | None = None
    reproducer: str | None = None


def unanswered(name: str, options: Options, error: Exception | None = None) -> Checked:
    """A file that met an error, or on which time ran out before any solver reported."""
    verdict = ERROR if error else Verdict.UNDECIDED.value
    record = blank_record(name, options.looks_like_maxsat(name), verdict)
    if options.question:
        from mwtm_reduce.output.chain_text import blank_chain_record

        record = blank_chain_record(name, verdict)
    if error is None:
        return Checked(record, f"{plain(name)}: UNDECIDED, time ran out")
    if not (isinstance(error, InputError) and error.file):
        error = (SolverError if isinstance(error, SolverError) else InputError)(f"{name}: {error}")
    return Checked(record | {"error": str(error)}, error=error)


def check_bytes(
    data: bytes, name: str, options: Options, on_progress: OnProgress | None = None
) -> Checked:
    deadline = Deadline(options.time_limit)
    checked = unanswered(name, options)
    try:
        # The solvers stop at the deadline. This stops all else: reading, reducing and drawing.
        with Deadline(deadline.remaining() + _GRACE_SECONDS).interrupting(), blaming(name):
            if options.question:
                for so_far in resolve_name(_ANY_PROBLEM)(
                    data, name, options, deadline, on_progress
                ):
                    checked = so_far
                return checked
            formula = parse_formula(data, name, options.reading)
            report = _check(formula, options, deadline.remaining(), on_progress)
            checked = _described(report, name, options)
            _add_proof(checked, report, options, deadline)
            if options.explain or options.page:
                report = _explained(report, options, deadline, on_progress)
            if options.explain:
                checked.record |= core_record(report)
                checked.text = check_text(report, name)
            if options.page:
                from mwtm_reduce.output.page import check_page

                checked.page = check_page(report, name)
    except OutOfTime:
        checked.incomplete = True
    except Interrupted as stop:
        saved = checked.certificate
        checked = replace(
            _described(stop.partial, name, options), interrupted=True, certificate=saved
        )
    except KeyboardInterrupt:
        checked.interrupted = True
    except (InputError, SolverError) as error:
        return unanswered(name, options, error)
    except MemoryError:
        return unanswered(name, options, SolverError("ran out of memory"))
    return checked


def _check(
    formula: Formula, options: Options, seconds: float, on_progress: OnProgress | None = None
) -> CheckReport:
    return check(
        formula,
        maximize=options.maximize,
        time_limit=seconds,
        sat_solver=options.sat_solver,
        boa=options.boa,
        seed=options.seed,
        reduction=options.reduction,
        enforcement=options.enforcement,
        on_progress=on_progress,
        solver=options.solver,
        proof=options.certificate,
        threads=options.threads,
        scheduler=options.scheduler,
    )


def _described(report: CheckReport, name: str, options: Options) -> Checked:
    checked = Checked(report_record(report, name), check_text(report, name))
    checked.record |= core_record(report) if options.explain else {}
    if report.verdict is Verdict.MISMATCH:
        checked.reproducer = format_formula(report.evidence.formula, report.mismatches)
    return checked


def _explained(
    report: CheckReport, options: Options, deadline: Deadline, on_progress: OnProgress | None
) -> CheckReport:
    if on_progress:
        on_progress({"core": "shrinking"})
    seconds = max(0.0, deadline.remaining() - (_SECONDS_TO_DRAW if options.page else 0))
    return explained(
        report, Deadline(seconds if options.explain else min(seconds, _SECONDS_TO_EXPLAIN))
    )


def _add_proof(checked: Checked, report: CheckReport, options: Options, deadline: Deadline) -> None:
    if report.verdict is Verdict.MISMATCH:
        _shrink(checked, report.evidence.formula, options, deadline)
    elif options.certificate:
        from mwtm_reduce.certificates.write.of_check import certificate_files

        try:
            checked.certificate, is_proven = certificate_files(report, deadline)
            checked.incomplete = not is_proven
        except InputError as error:  # such as a full disk; the verdict stands
            checked.error = error


def _shrink(checked: Checked, formula: Formula, options: Options, deadline: Deadline) -> None:
    budget = Deadline(min(deadline.remaining(), SECONDS_TO_SHRINK))
    mismatches: list[str] = []
    here = replace(options, scheduler=None)

    def fails(smaller: Formula) -> bool:
        if not budget.remaining():
            raise OutOfTime
        with suppress(InputError, SolverError):
            report = _check(smaller, here, min(budget.remaining(), _SECONDS_PER_TRY))
            mismatches[:] = report.mismatches or mismatches
            return bool(report.mismatches)
        return False

    try:
        for smaller in smaller_failures(formula, fails):
            checked.reproducer = format_formula(smaller, mismatches)
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        checked.interrupted = True
