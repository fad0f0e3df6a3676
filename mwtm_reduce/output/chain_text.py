"""A check between any two problems, in words and as JSON: the answer first, then its grounds."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral
from typing import Any

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.cross_check.chains.sides import Finding
from mwtm_reduce.cross_check.report import Verdict
from mwtm_reduce.formats.problem_files.rows import numeral
from mwtm_reduce.output.check_text import GROUNDS
from mwtm_reduce.output.wording import columns, plain
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from mwtm_reduce.problems.files.solutions import as_json
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.sets import shown_set
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import Reduced
from mwtm_reduce.reductions.textbook.sizes import in_words, measure

_LONGEST_SOLUTION, _LONGEST_NUMBER = 160, 40  # characters
_LARGEST_SHOWN = 200  # the size of an instance that takes a few lines


def chain_text(report: CaseReport, file: str) -> str:
    chain = report.reduced.chain
    rows = chain_rows(report.reduced)
    rows.append((report.source.engine, f"{chain.source.name}: {_found(report.source)}"))
    found = f"{chain.target.name}: {_found(report.target)}{_of_decoding(report)}"
    rows.append((report.target.engine, found))
    if report.grounds:
        rows.append(("grounds", GROUNDS[report.grounds] + _of_models(report)))
    rows += [("mismatch", mismatch) for mismatch in report.mismatches]
    if report.solution is not None:
        text = solution_text(report.solution)
        if len(text) > _LONGEST_SOLUTION:
            text = text[:_LONGEST_SOLUTION].rpartition(" ")[0] + " ... (--json has all of it)"
        rows.append(("solution", text))
    return f"{plain(file)}: {_headline(report)}\n\n{columns(rows)}"


def _headline(report: CaseReport) -> str:
    verdict = report.verdict.upper()
    if report.verdict is Verdict.MISMATCH:
        return f"{verdict}, {plain(report.mismatches[0])}"
    if report.verdict is Verdict.AGREE:
        return f"{verdict}, {report.answer}"
    return f"{verdict}, but a solution was found" if report.answer else verdict


def chain_rows(reduced: Reduced) -> list[tuple[str, str]]:
    """Each problem on the way, with the size of its instance and the reduction that made it."""
    source = reduced.chain.source
    rows = [(source.name, size_text(source, reduced.given))]
    for step, _, made, _ in reduced.applied:
        rows.append((step.target.name, f"{size_text(step.target, made)}; by {step.name}"))
    return rows


def reduced_text(reduced: Reduced) -> str:
    """What ``reduce`` prints."""
    target = reduced.chain.target
    return f"{target.name}: {size_text(target, reduced.made)}\n\n{columns(chain_rows(reduced))}"


def reduced_record(reduced: Reduced) -> dict[str, Any]:
    target = reduced.chain.target
    number = target.number_in(reduced.made)
    return {
        "chain": reduced.chain.problems,
        "reductions": [step.name for step in reduced.chain.steps],
        "size": instances.size(target, reduced.made),
        "target": Decimal(int(number)) if isinstance(number, Integral) else number,  # of any length
    }


def size_text(problem: Problem, case: Arguments) -> str:
    if problem.name in PROBLEMS and problem is built_in(problem.name):
        text = in_words(problem.name, measure(problem.name, case))
    else:
        text = f"size {instances.size(problem, case):,}"
    if (number := problem.number_in(case)) is None:
        return text
    digits = numeral(number) if isinstance(number, int) else str(number)
    if len(digits) > _LONGEST_NUMBER:
        return f"{text}, a {problem.arguments[-1]} of {len(digits):,} digits"
    return f"{text}, {problem.arguments[-1]} = {digits}"


def _found(finding: Finding) -> str:
    if finding.answer:
        return "yes" if finding.answer.is_yes else "no"
    return "its model is past the limits" if finding.has_given_up else "stopped before an answer"


def _of_decoding(report: CaseReport) -> str:
    if report.solution is not None:
        return f"; the decoded solution passes the test of {report.chain[0]}"
    is_yes = report.target.answer and report.target.answer.is_yes
    if is_yes and (name := report.reduced.lacks_decoder):
        return f"; {name} has no decoder"
    return ""


def _of_models(report: CaseReport) -> str:
    if report.answer == "yes":
        return ""
    if report.is_enumerated:
        return ", and every candidate fails the test"
    if report.rests_on_one_model:
        return f", but both from one model of {report.chain[0]}"
    return ", each from its problem's model"


def solution_text(solution: Any) -> str:
    if isinstance(solution, set | frozenset):
        return shown_set(solution)
    return repr(dict(solution) if isinstance(solution, Mapping) else solution)


def reproducer_text(report: CaseReport) -> str:
    problem, case = report.reduced.chain.source, report.reduced.given
    lines = ["It also fails on this smaller instance:"]
    if instances.size(problem, case) <= _LARGEST_SHOWN:
        lines += instances.show(problem, case).splitlines()
    else:
        lines.append(size_text(problem, case))
    return "\n  ".join(map(plain, (*lines, *report.mismatches)))


def blank_chain_record(file: str, verdict: str) -> dict[str, Any]:
    """The JSON object for a file about which nothing is known."""
    unknown = ("grounds", "answer", "solution", "chain", "reductions", "engines")
    return {
        "file": file,
        "verdict": verdict,
        **dict.fromkeys(unknown),
        "rests_on_one_model": False,
        "mismatches": [],
        "warnings": [],
    }


def chain_record(report: CaseReport, file: str) -> dict[str, Any]:
    """The JSON object that ``check --json`` prints."""
    return blank_chain_record(file, report.verdict.value) | {
        "grounds": report.grounds,
        "answer": report.answer,
        "solution": as_json(report.solution),
        "chain": report.chain,
        "reductions": [step.name for step in report.reduced.chain.steps],
        "engines": {
            end: {"name": finding.engine, "answer": finding.answer and _found(finding)}
            for end, finding in (("source", report.source), ("target", report.target))
        },
        "rests_on_one_model": report.rests_on_one_model,
        "mismatches": list(report.mismatches),
    }
