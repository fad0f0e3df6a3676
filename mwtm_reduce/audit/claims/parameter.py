"""The claim ``parameter``: the answer is kept, and the new number depends on the old one alone.

That is, it is bounded by a function of the old one. So the old number is held still, and the
instance is grown.
"""

from __future__ import annotations

from fractions import Fraction
from random import Random
from typing import Any

from mwtm_reduce.audit.claims.answer import Answer
from mwtm_reduce.audit.claims.climbing import Climb, Worst
from mwtm_reduce.audit.findings import Trend
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.trial import Made, Trial
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments

PARAMETER = "parameter"
_HELD_NUMBERS = 3  # the least from 1 on, since a bound such as 2^k is reached soonest for those
_SIZES, _WORK = (4, 8, 16, 32, 64, 128), 4_000_000  # for each of them


class Parameter(Answer):
    name = PARAMETER
    own_checks = Answer.own_checks | {PARAMETER: "the new number is bounded in the old one alone"}

    def __init__(self, trial: Trial, cases: Cases) -> None:
        super().__init__(trial, cases)
        self._by_number: dict[Any, Worst] = {}
        self._held: list[Worst] = []

    def require_sense(self) -> None:
        for problem in (self.source, self.target):
            if not problem.has_number:
                raise InputError(
                    f"the claim parameter is about a number, and {problem.name} has none"
                )

    def reduce(self, case: Arguments) -> Made:
        made, number = super().reduce(case), case[-1]
        label = f"the new number for {self.source.arguments[-1]} = {number}"
        worst = self._by_number.setdefault(number, Worst(PARAMETER, label))
        worst.offer(case, Fraction(made.reduced[-1]))
        return made

    def after_all_cases(self, seed: int, effort: float) -> None:
        rng, doubt = Random(f"{seed} climb"), None
        for number in sorted(number for number in self._by_number if number >= 1)[:_HELD_NUMBERS]:
            worst = self._by_number[number]
            self._held.append(worst)
            top = Climb(self.cases, number, self.reduce).run(rng, worst, _SIZES, _WORK * effort)
            found: ViolationError | None = worst.unbounded(PARAMETER, top)
            if found and found.severity is not Severity.SUSPICION:
                self._held = [worst]
                raise found
            doubt = doubt or found
        if doubt:
            raise doubt

    def trends(self) -> list[Trend]:
        return [worst.trend(self.source) for worst in self._held]

    def consequence(self) -> str | None:
        return (
            f"If the claim holds, and {self.target.name} is fixed-parameter tractable in its "
            f"number, then so is {self.source.name}."
        )
