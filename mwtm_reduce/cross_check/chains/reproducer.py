"""A small instance on which a mismatch still occurs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from mwtm_reduce.cross_check.chains.engines import Answer
from mwtm_reduce.cross_check.chains.judge import judge
from mwtm_reduce.cross_check.chains.sides import Finding
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.chain import ReductionChain

_SOLUTIONS = 5  # a decoder may be wrong on some solutions only


def smaller_cases(
    chain: ReductionChain, case: Arguments
) -> Iterator[tuple[Arguments, tuple[str, ...]]]:
    """Ever smaller cases that fail, each with its mismatches. The caller limits the time."""
    cases = Cases(chain.source)
    while True:
        tried = ((less, _mismatches(chain, less)) for less in cases.smaller(case))
        found = next((pair for pair in tried if pair[1]), None)
        if found is None:
            return
        yield found
        case = found[0]


def _mismatches(chain: ReductionChain, case: Arguments) -> tuple[str, ...]:
    """In this process and with a bounded effort, since there are many cases and most are small."""
    try:
        reduced = chain.apply(case)
        source = _answers(answers.solutions(chain.source, case))
        for target in _answers(answers.solutions(chain.target, reduced.made), _SOLUTIONS):
            report = judge(reduced, Finding("Glucose", source[0]), Finding("Glucose", target))
            if report.mismatches:
                return report.mismatches
    except (InputError, TooHardError):
        pass
    return ()


def _answers(solutions: Iterator[object], most: int = 1) -> list[Answer]:
    return [Answer(True, solution) for solution in islice(solutions, most)] or [Answer(False)]
