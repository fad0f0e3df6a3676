"""What all claims about a reduction share: the call, the decoder, and the measure of growth."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from random import Random
from typing import Any

from mwtm_reduce.audit.findings import Growth, Trend
from mwtm_reduce.audit.growth import SIZE, Measurement
from mwtm_reduce.audit.property import Property, Tried
from mwtm_reduce.audit.trial import DECODER, ENSURE, RUNS, Made, Trial
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.problem import Problem

_RETESTED_SOLUTIONS = 30  # of each smaller case, while a counterexample is shrunk
_MOST_CANDIDATES_IN_CPMPY = 3000  # its constraints are slower to evaluate than plain Python
_SLOWNESS_OF_CPMPY = 3  # its way to clauses is not counted
_EXAMPLE_SIZE = 60  # of both instances together: enough to show a gadget, and still readable


class Claim(Property):
    name: str
    own_checks: dict[str, str]

    def __init__(self, trial: Trial, cases: Cases) -> None:
        self.trial, self.cases = trial, cases
        self.source, self.target = trial.source, trial.target
        self.growth: Growth | None = None
        """Where to put the measure of growth. Only one claim of an audit takes it."""
        self.example: tuple[Made, Any] | None = None
        """A small case, with a solution of what it became."""
        if self.source.model or self.target.model:
            self.slowness = _SLOWNESS_OF_CPMPY
        self.require_sense()

    def require_sense(self) -> None:
        """Raises ``InputError`` if the claim says nothing about these two problems."""

    def require_objective(self, *problems: Problem) -> None:
        for problem in problems:
            if not problem.objective:
                raise InputError(
                    f"the claim {self.name} is about an optimum, and {problem.name} has nothing "
                    "to minimise or maximise"
                )

    @property
    def checks(self) -> dict[str, str]:  # type: ignore[override]
        checks = {RUNS: "it returns an instance of the target problem"}
        if self.trial.ensured:
            checks[ENSURE] = "each output meets " + ", ".join(c.name for c in self.trial.ensured)
        checks |= self.own_checks
        if self.trial.has_decoder:
            checks[DECODER] = "each solution decodes to a solution"
        if self.growth:
            checks[SIZE] = "the output grows, with polynomial size and time"
        return checks

    def trends(self) -> list[Trend]:
        return []

    def consequence(self) -> str | None:
        """What follows if the claim holds."""
        return None

    def reduce(self, case: Arguments) -> Made:
        if self.is_open:
            return self.trial.reduce((*case[:-1], None), True, lambda target: None)
        return self.trial.reduce(case, False, self.bound_in)

    def bound_in(self, target: Any) -> Any:
        """The new instance's number. Of a gap's two, a yes-instance reaches the first."""
        is_gap = self.target.objective and isinstance(target, tuple) and len(target) == 2
        return target[0] if is_gap else target

    def retest(self, case: Arguments, check: str) -> None:
        if check in (RUNS, ENSURE):
            self.reduce(case)
        else:
            self.test(case, _RETESTED_SOLUTIONS if check == DECODER or self.is_open else 0)

    def before_large_cases(self, seed: int, effort: float) -> None:
        """Growth is measured here. On a large case an exponential construction would only hang."""
        self.trial.is_timed, self.trial.counts_lines = True, False
        try:
            if self.growth:
                rng = Random(f"{seed} growth")
                Measurement(self.cases, self.reduce, self._lines_in, self.growth).judge(rng, effort)
        finally:
            self.trial.is_timed, self.trial.counts_lines = False, True

    def _lines_in(self, case: Arguments) -> int:
        start, self.trial.counts_lines = self.trial.effort.spent, True
        with suppress(TooHardError):
            self.reduce(case)
        self.trial.counts_lines = False
        return self.trial.effort.spent - start

    def solutions(self, problem: Problem, case: Arguments) -> Iterator[Any]:
        return answers.solutions(problem, case, Random(0), self.cases.effort)

    def decode_some(self, made: Made, solutions: Iterator[Any], most: int) -> Tried:
        """Those of the new instance, of which the first is at hand."""
        tried = Tried(is_yes=None if self.is_open else True)
        if not made.has_decoder:
            self.keep_example(made, next(solutions))
            return tried
        with suppress(TooHardError):
            for solution in islice(solutions, most):
                self.check_decoded(made, solution, self.trial.solution_from(made, solution))
                self.keep_example(made, solution)
                tried.decoded += 1
            tried.has_decoded_all = tried.decoded < most
        return tried

    def check_decoded(self, made: Made, solution: Any, decoded: Any) -> None:
        """What the claim asks of a decoded solution, beyond being one."""

    def keep_example(self, made: Made, solution: Any) -> None:
        def distance(made: Made) -> int:
            return abs(sum(made.sizes) - _EXAMPLE_SIZE)

        if not self.example or distance(made) < distance(self.example[0]):
            self.example = made, solution


def most_candidates(problem: Problem) -> int:
    """That enumeration may try, to confirm a counterexample."""
    return _MOST_CANDIDATES_IN_CPMPY if problem.model else answers.MOST_CANDIDATES


def confirm_no(problem: Problem, case: Arguments) -> bool:
    return answers.confirm_no(problem, case, most_candidates(problem))
