"""Checking the bytes of one file of any problem. ``check_files`` runs it, alone or in a batch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.cross_check.chains.race import check_plan
from mwtm_reduce.cross_check.chains.reproducer import smaller_mismatches
from mwtm_reduce.errors import Interrupted
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.output.chain_text import chain_record, chain_text, reproducer_text
from mwtm_reduce.problems.files.api import case_json
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import available_cores
from mwtm_reduce.workflows.check_files.job import SECONDS_TO_SHRINK, Checked, OnProgress, Options

_SECONDS_PER_TRY = 5.0  # a worker that has to start anew takes about one


def check_in_stages(
    data: bytes, name: str, options: Options, deadline: Deadline, on_progress: OnProgress | None
) -> Iterator[Checked]:
    """Each replaces the one before: the verdict, its page, and ever smaller reproducers."""
    assert options.question
    plan = options.question.plan
    case, warnings = options.question.reading.parse(plan.source, data, name)
    goal = Goal(seed=options.seed, threads=options.threads or available_cores())
    try:
        report = check_plan(plan, case, deadline, goal, options.sat_solver, on_progress)
    except Interrupted as stop:
        yield replace(_described(stop.partial, name, warnings), interrupted=True)
        return
    checked = _described(report, name, warnings)
    if options.page:
        yield replace(checked, incomplete=True)
        from mwtm_reduce.output.chain_page import chain_page

        checked = replace(checked, page=chain_page(report, name))
    yield checked
    if not report.mismatches:
        return
    yield replace(checked, reproducer=_reproducer(report))
    if on_progress:
        on_progress({"mismatch": "shrinking"})

    def check(smaller: Arguments) -> CaseReport:
        return check_plan(plan, smaller, Deadline(_SECONDS_PER_TRY), goal, options.sat_solver)

    budget = Deadline(min(deadline.remaining(), SECONDS_TO_SHRINK))
    for smaller in budget.until_then(smaller_mismatches(report, check)):
        text = f"{checked.text}\n\n{reproducer_text(smaller)}"
        yield replace(checked, text=text, reproducer=_reproducer(smaller))


def _reproducer(report: CaseReport) -> str:
    reduced = report.reduced
    return case_json(reduced.chain.source, reduced.given, "; ".join(report.mismatches))


def _described(report: CaseReport, name: str, warnings: list[str]) -> Checked:
    return Checked(chain_record(report, name) | {"warnings": warnings}, chain_text(report, name))
