"""The verdict on a chain, from what its two ends found. No solver runs here.

A "yes" is never taken on an engine's word: its solution gets the problem's plain test. A "no" is,
unless the instance is small enough to try every candidate.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal

from mwtm_reduce.cross_check.chains.sides import Finding
from mwtm_reduce.cross_check.judge import grounds_for
from mwtm_reduce.cross_check.report import Grounds, Verdict
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import DecodingError, Reduced

Word = Literal["yes", "no"]

# So many plain tests, times the instance's size, take about a fifth of a second.
_ENUMERATION_STEPS = 200_000


@dataclass(frozen=True, eq=False, repr=False)
class CaseReport:
    """What ``check_case`` found. What is not known is None.

    Attributes:
        verdict: A ``Verdict``.
        grounds: "two-engines", if the verdict is AGREE.
        answer: The source's "yes" or "no".
        solution: The source's solution, as decoded from the target's. It has passed the plain test.
        chain: The names of the problems that were passed through, with both ends.
        mismatches: Each contradiction, as a sentence.
        rests_on_one_model: Whether the answer is "no", and both engines had the same model of the
            source. A fault in that model would then have misled both.

    Example:
        >>> from mwtm_reduce import check_case
        >>> check_case(([3, 5, 9], 12), "subset-sum", "sat")
        <CaseReport: agree, yes, through subset-sum, sat>
    """

    verdict: Verdict
    reduced: Reduced
    source: Finding
    target: Finding
    answer: Word | None = None
    solution: Any = None
    grounds: Grounds | None = None
    mismatches: tuple[str, ...] = ()
    is_enumerated: bool = False
    """Whether the source's "no" has been confirmed by trying every candidate."""

    @property
    def rests_on_one_model(self) -> bool:
        steps = self.reduced.chain.steps
        has_one_model = not steps or steps[0].is_from_model
        return has_one_model and self.answer == "no" and not self.is_enumerated

    @property
    def answers_differ(self) -> bool:
        one, other = self.source.answer, self.target.answer
        return one is not None and other is not None and one.is_yes != other.is_yes

    @property
    def chain(self) -> list[str]:
        return self.reduced.chain.problems

    def __repr__(self) -> str:
        facts = filter(None, (self.verdict.value, self.answer, *self.mismatches[:1]))
        return f"<CaseReport: {', '.join(facts)}, through {', '.join(self.chain)}>"


def judge(reduced: Reduced, source: Finding, target: Finding) -> CaseReport:
    """Raises ``ProblemError`` if an answer shows that a problem's model is wrong."""
    chain = reduced.chain
    answer, is_enumerated = _tested(chain.source, reduced.given, source)
    other_answer, _ = _tested(chain.target, reduced.made, target)
    solution, mismatches = None, []
    if answer and other_answer and answer != other_answer:
        mismatches.append(
            f"{chain.source.name} says {answer}, but {chain.target.name} says {other_answer}"
        )
    if target.answer and other_answer == "yes" and not reduced.lacks_decoder:
        try:
            solution = reduced.decoded(target.answer.solution)
        except DecodingError as error:
            mismatches.append(str(error))
    if solution is not None and answer == "no":
        raise answers.ProblemError(
            f"{chain.source.name}: {source.engine} finds no solution of the problem's model, but "
            f"its own test accepts {solution!r}"
        )
    known: Word | None = "yes" if solution is not None else answer
    report = CaseReport(Verdict.UNDECIDED, reduced, source, target, known, solution)
    if mismatches:
        return replace(report, verdict=Verdict.MISMATCH, mismatches=tuple(mismatches))
    if answer and other_answer and (grounds := grounds_for(source.engine, target.engine)):
        return replace(report, verdict=Verdict.AGREE, grounds=grounds, is_enumerated=is_enumerated)
    return replace(report, answer=None) if known == "no" else report  # it is one engine's word


def _tested(problem: Problem, case: Arguments, finding: Finding) -> tuple[Word | None, bool]:
    """The answer, and whether it is a "no" that enumeration has confirmed."""
    if finding.answer is None:
        return None, False
    if not finding.answer.is_yes:
        most = _ENUMERATION_STEPS // (1 + instances.size(problem, case))
        return "no", most > 0 and answers.confirm_no(problem, case, most)
    if flaw := answers.flaw(problem, case, finding.answer.solution):
        raise answers.ProblemError(
            f"{problem.name}: {finding.engine} solves the problem's model, but {flaw}"
        )
    return "yes", False
