"""A small instance on which a mismatch still occurs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.errors import InputError, SolverError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.chain import DecodingError, ReductionChain

_SOLUTIONS = 5  # a decoder may be wrong on some solutions only


def smaller_mismatches(
    report: CaseReport, check: Callable[[Arguments], CaseReport]
) -> Iterator[CaseReport]:
    """Reports on ever smaller cases. The caller limits the time.

    Each comes from ``check`` itself, so that it fails again when it is saved and checked. If the
    two answers differ at first, they differ in each: that says more than a faulty decoder does.
    """
    chain, must_differ = report.reduced.chain, report.answers_differ
    looks_wrong = _answers_differ if must_differ else _decodes_wrongly

    def failing(case: Arguments) -> CaseReport | None:
        try:
            found = check(case) if looks_wrong(chain, case) else None
        except (InputError, SolverError, TooHardError):
            return None
        is_alike = found and found.mismatches and (found.answers_differ or not must_differ)
        return found if is_alike else None

    cases = Cases(chain.source)
    while smaller := next(filter(None, map(failing, cases.smaller(report.reduced.given))), None):
        report = smaller
        yield report


# Most candidates do not fail. These two find that out in this process, with a bounded effort.


def _answers_differ(chain: ReductionChain, case: Arguments) -> bool:
    made = chain.apply(case).made
    return answers.is_yes(chain.source, case) != answers.is_yes(chain.target, made)


def _decodes_wrongly(chain: ReductionChain, case: Arguments) -> bool:
    reduced = chain.apply(case)
    try:
        for solution in islice(answers.solutions(chain.target, reduced.made), _SOLUTIONS):
            reduced.decoded(solution)
    except DecodingError:
        return True
    return False
