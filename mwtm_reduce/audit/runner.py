"""The one runner: a property on all its cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from mwtm_reduce.audit.findings import Coverage
from mwtm_reduce.audit.property import Property, Severity, ViolationError
from mwtm_reduce.audit.shrinking import shrunk
from mwtm_reduce.audit.stages import Case, Stages
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

_STEPS_PER_CLAUSE = 3


@dataclass
class Outcome:
    coverage: Coverage = field(default_factory=Coverage)
    violations: list[ViolationError] = field(default_factory=list)
    """Each is shrunk."""
    is_finished: bool = False
    """Whether all cases ran."""


def run(tested: Property, seed: int, effort: float, deadline: Deadline) -> Outcome:
    return _Run(tested, seed, effort, deadline).outcome()


class _Run:
    def __init__(self, tested: Property, seed: int, effort: float, deadline: Deadline) -> None:
        self._tested, self._seed, self._effort, self._deadline = tested, seed, effort, deadline
        self._coverage = Coverage(has_tiny=tested.cases.has_tiny)
        self._pending: dict[str, ViolationError] = {}
        """By check, the violations that did not end the run."""
        self._seen: set[str] = set()

    def outcome(self) -> Outcome:
        outcome = Outcome(self._coverage)
        try:
            with suppress(OutOfTime):
                self._run_stages()
                outcome.is_finished = True
            found = list(self._pending.values())
        except ViolationError as violation:
            found = [violation]
        outcome.violations = [shrunk(self._tested, own, self._deadline) for own in found]
        return outcome

    def _run_stages(self) -> None:
        tested = self._tested
        stages = Stages(tested, self._coverage, self._seed, self._effort)
        self._try_all(stages.tiny())
        self._try_all(stages.small())
        self._judge(tested.before_large_cases)
        if tested.has_large_cases:
            self._try_all(stages.large())
            self._try_all(stages.enlarged())
        self._try_all(stages.more())
        self._judge(tested.after_all_cases)

    def _judge(self, step: Callable[[int, float], None]) -> None:
        try:
            step(self._seed, self._effort)
        except ViolationError as violation:
            self._note(violation)

    def _try_all(self, cases: Iterable[Case]) -> None:
        problem = self._tested.cases.problem
        for case in cases:
            if not self._deadline.remaining():
                raise OutOfTime
            text = instances.show(problem, case.arguments)
            # An object that prints as its address may be a new one, in the place of an old one.
            if text not in self._seen or " at 0x" in text:
                self._seen.add(text)
                self._try(case)

    def _try(self, case: Case) -> None:
        coverage, cases = self._coverage, self._tested.cases
        # Once a decoder has failed, what is left to find is a fault of the construction.
        solutions = 0 if any(own.case for own in self._pending.values()) else case.solutions
        start = cases.effort.spent
        try:
            tried = self._tested.test(case.arguments, solutions)
        except TooHardError:
            coverage.too_hard += 1
            # A model that grew too large has cost work that no solver counted.
            cases.effort.spent = max(
                cases.effort.spent, start + _STEPS_PER_CLAUSE * cases.effort.clauses
            )
        except ViolationError as violation:
            violation.case = case.arguments
            coverage.count(self._answer_to(case), case.n)
            self._note(violation)
        else:
            coverage.count(tried.is_yes, case.n)
            size = instances.size(cases.problem, case.arguments)
            coverage.largest_n = max(coverage.largest_n, case.n)
            coverage.largest_size = max(coverage.largest_size, size)
            coverage.decoded += tried.decoded
            coverage.fully_decoded += tried.has_decoded_all

    def _answer_to(self, case: Case) -> bool | None:
        """Of a case that failed, whose test has not told."""
        with suppress(TooHardError):
            if not self._tested.is_open:
                return answers.is_yes(self._tested.cases.problem, case.arguments)
        return None

    def _note(self, violation: ViolationError) -> None:
        if violation.severity is Severity.DECISIVE:
            raise violation
        self._pending.setdefault(violation.check, violation)
