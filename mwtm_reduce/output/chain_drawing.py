"""A reduction between any two problems as a picture, with a solution marked at both ends."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.cross_check.chains.race import check_plan
from mwtm_reduce.cross_check.chains.sides import Finding
from mwtm_reduce.errors import InputError
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.result import Result
from mwtm_reduce.output.pictures.cases import reduced_picture, require_readable
from mwtm_reduce.output.pictures.picture import Picture
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.reductions.chain import DecodingError, Reduced
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import available_cores

_QUICK_CLAUSES, _QUICK_STEPS = 100_000, 1_000_000  # each a fraction of a second's work


def solved_picture(plan: Plan, reduced: Reduced, time_limit: float | None) -> Picture:
    """A short search comes first. It needs no worker, and gives the same picture on every run.

    Unless that has a solution to decode, both ends are solved as in a check.
    """
    require_readable(reduced)
    deadline, effort = Deadline(time_limit), Effort(_QUICK_CLAUSES, propagations=_QUICK_STEPS)
    if not reduced.lacks_decoder:
        with suppress(TooHardError):
            found = answers.solutions(reduced.chain.target, reduced.made, effort=effort)
            if (solution := next(found, None)) is not None:
                return marked_picture(reduced, solution)
    goal = Goal(threads=available_cores())
    return report_picture(check_plan(plan, reduced.given, deadline, goal))


def report_picture(report: CaseReport) -> Picture:
    solution, decoded = _solution(report.target), report.solution
    faults = [f"Mismatch: {mismatch}." for mismatch in report.mismatches]
    remarks = []
    if decoded is None and (decoded := _solution(report.source)) is not None:
        remarks.append("The solution on the left was found directly, and not decoded.")
    if report.answer == "no" and not faults:
        remarks.append("There is no solution.")
    elif solution is None and not faults:
        faults.append(f"No solution of {report.chain[-1]} was found within the limits.")
    return _picture(report.reduced, solution, decoded, faults, remarks)


def _solution(finding: Finding) -> Any:
    return finding.answer.solution if finding.answer and finding.answer.is_yes else None


def marked_picture(reduced: Reduced, solution: Any) -> Picture:
    """With a given solution of the target, or with None."""
    if solution is None:
        return _picture(reduced, None, None, [], [])
    target = reduced.chain.target
    solution = solution.assignment if isinstance(solution, Result) else solution
    if flaw := answers.flaw(target, reduced.made, solution):
        raise InputError(f"this is no solution of {target.name}: {flaw}")
    solution = answers.tidied(target, reduced.made, solution)
    if name := reduced.lacks_decoder:
        return _picture(reduced, solution, None, [], [f"{name} has no decode function."])
    try:
        return _picture(reduced, solution, reduced.decoded(solution), [], [])
    except DecodingError as error:
        return _picture(reduced, solution, None, [f"Mismatch: {error}."], [])


def _picture(
    reduced: Reduced, solution: Any, decoded: Any, faults: list[str], remarks: list[str]
) -> Picture:
    """The faults are written in it as the remarks are, and are also its warnings."""
    sheet = reduced_picture(reduced, solution, decoded, [*faults, *remarks])
    return Picture(sheet, " to ".join(reduced.chain.problems), tuple(faults))
