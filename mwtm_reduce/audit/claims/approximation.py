"""The claim ``L``: an L-reduction, after Papadimitriou and Yannakakis (1991).

There are constants α and β such that opt′ ≤ α·opt, and such that every solution y of the new
instance decodes to one whose error is at most β times that of y.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from random import Random
from typing import Any

from mwtm_reduce.audit.claims.climbing import Climb, Worst
from mwtm_reduce.audit.claims.optimum import AboutOptima
from mwtm_reduce.audit.findings import Trend
from mwtm_reduce.audit.property import Severity, Tried, ViolationError
from mwtm_reduce.audit.trial import Made, Trial
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError

_DISTANCES = (0, 1, 2, 4, 8)  # from the optimum, in steps of the objective
_MANY_SOLUTIONS = 15  # if so many may be decoded, it is worth trying for all
_CLIMBING_SOLUTIONS = 3
_CLIMBING_SIZES, _CLIMBING_WORK = (4, 6, 8, 16, 32, 64), 12_000_000  # for each of α and β
# The work to test a solution and take its value, and for each unit of the instance's size.
_STEPS_PER_SOLUTION, _STEPS_PER_UNIT = 800, 6


class Approximation(AboutOptima):
    name = "L"

    def __init__(
        self, trial: Trial, cases: Cases, constants: tuple[Fraction, Fraction] | None = None
    ) -> None:
        super().__init__(trial, cases)
        self._constants, self._rng = constants, Random(0)
        self._alpha, self._beta = Worst("alpha", "α"), Worst("beta", "β")
        statement = "it is an L-reduction, for some α and β"
        if constants:
            statement = f"it is an L-reduction with α = {constants[0]} and β = {constants[1]}"
        self.own_checks = {self.name: statement}

    def test(self, case: Arguments, most_solutions: int) -> Tried:
        made = self.reduce(case)
        if not self.solve(made):
            return Tried(is_yes=False)
        old, new = self.old.value, self.new.value
        if reason := self._excess(self._alpha, made, new, abs(old)):
            raise self.violation(made, f"the optimum {old} becomes {new}, {reason}")
        if not made.has_decoder:
            raise ViolationError(self.name, "it has no decoder, which an L-reduction needs")
        return self._decode_all_qualities(made, most_solutions)

    def check_decoded(self, made: Made, solution: Any, decoded: Any) -> None:
        self.cases.effort.spent += _STEPS_PER_SOLUTION + _STEPS_PER_UNIT * sum(made.sizes)
        error = abs(self.old.value - answers.value(self.source, made.case[:-1], decoded))
        its_error = abs(self.new.value - answers.value(self.target, made.reduced[:-1], solution))
        if reason := self._excess(self._beta, made, error, its_error):
            problem = (
                f"a solution that is {its_error} from the optimum decodes to one that is {error} "
                f"from it, {reason}"
            )
            violation = self.violation(made, problem, solution)
            violation.decoded = repr(decoded)
            raise violation

    def _excess(self, worst: Worst, made: Made, top: Any, bottom: Any) -> str | None:
        """Note the ratio of the two, and say why if it is too high."""
        if not bottom:
            return f"which no {worst.label} allows" if top > 0 else None
        ratio = Fraction(top) / bottom
        worst.offer(made.case, ratio)
        if self._constants and ratio > (allowed := self._constants[worst is self._beta]):
            return f"so {worst.label} is at least {ratio}, not {allowed}"
        return None

    def _decode_all_qualities(self, made: Made, most: int) -> Tried:
        """All solutions if they are few. Else some at each distance from the optimum."""
        tried = Tried(is_yes=None)
        if most >= _MANY_SOLUTIONS:
            tried = self.decode_some(made, self.solutions(self.target, made.reduced), most)
        if most and not tried.has_decoded_all:
            near = self.decode_some(made, self._near_optimal(made, min(most, 12)), 6 * most)
            tried.decoded += near.decoded
        return tried

    def _near_optimal(self, made: Made, count: int) -> Iterator[Any]:
        """The solver's, and what a few changes make of those, since a solver leans to the best."""
        yield self.new.solution
        yield from self._walk(made, self.new.solution, 2 + count)
        for distance in self._rng.sample(_DISTANCES, min(len(_DISTANCES), count // 2)):
            with suppress(TooHardError):
                for solution in islice(self.solutions(self.target, self.new.worse_by(distance)), 3):
                    yield solution
                yield from self._walk(made, solution, 2)

    def _walk(self, made: Made, solution: Any, steps: int) -> Iterator[Any]:
        """Each step gives one item another value, or swaps those of two."""
        assert self.target.solution_kind
        space, rng = self.target.solution_kind.space(made.reduced[:-1], None), self._rng
        table = space.table(solution)
        for _ in range(steps if table else 0):
            changed, (one, other) = list(table), rng.choices(range(len(table)), k=2)
            if rng.random() < 0.3 or self.target.solution == "order":
                changed[one], changed[other] = table[other], table[one]
            else:
                changed[one] = rng.choice([v for v in space.values if v != table[one]] or table)
            self.cases.effort.spent += _STEPS_PER_SOLUTION + _STEPS_PER_UNIT * made.sizes[1]
            if not answers.flaw(self.target, made.reduced, solution := space.solution(changed)):
                table = changed
                yield solution

    def after_all_cases(self, seed: int, effort: float) -> None:
        rng, found = Random(f"{seed} climb"), []
        for worst, solutions in ((self._alpha, 0), (self._beta, _CLIMBING_SOLUTIONS)):
            climb = Climb(
                self.cases, None, partial(self.test, most_solutions=solutions), not self._constants
            )
            top = climb.run(rng, worst, _CLIMBING_SIZES, _CLIMBING_WORK * effort / self.slowness)
            if not self._constants and (violation := worst.unbounded(self.name, top)):
                if violation.severity is not Severity.SUSPICION:
                    raise violation
                found.append(violation)
        if found:
            raise found[0]

    def trends(self) -> list[Trend]:
        return [worst.trend(self.source) for worst in (self._alpha, self._beta) if worst.by_size]

    def consequence(self) -> str | None:
        seen = [trend.worst for trend in self.trends()]
        if not self._constants and len(seen) < 2:
            return None
        alpha, beta = self._constants or seen
        product = alpha * beta
        factor = str(product) if product.denominator == 1 else f"({product})"
        return (
            f"If α = {alpha} and β = {beta} hold for all instances, a relative error of "
            f"δ for {self.target.name} gives at most {factor}δ for {self.source.name}."
        )
