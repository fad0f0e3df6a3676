"""The claim ``optimum``: the new optimum is a known function of the old one."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain
from numbers import Number
from typing import Any

from mwtm_reduce.audit.claims.claim import Claim, confirm_no
from mwtm_reduce.audit.property import Severity, Tried, ViolationError
from mwtm_reduce.audit.trial import DECODER, RUNS, Made
from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.problem import Problem, takes


@dataclass(frozen=True)
class Optimum:
    problem: Problem
    data: Arguments
    value: Any
    """None if there is no feasible solution."""
    solution: Any

    def worse_by(self, steps: int) -> Arguments:
        """The instance with a bound that is so many values short of the optimum."""
        assert self.problem.instance_kind
        distance = steps * self.problem.instance_kind.unit(*self.data)
        return (*self.data, self.value + (-distance if self.problem.maximize else distance))

    def confirm(self) -> bool:
        beyond = (*self.data, None) if self.value is None else self.worse_by(-1)
        return confirm_no(self.problem, beyond)


class AboutOptima(Claim):
    """The function is called without the number, and both instances are solved to the optimum."""

    is_open = True
    old: Optimum
    new: Optimum
    """Of the case that is being tested."""

    def require_sense(self) -> None:
        for step in self.trial.steps:
            self.require_objective(step.source, step.target)
            *data, number = step.source.arguments
            if takes(step.function, len(data) + 1) and not takes(step.function, len(data)):
                raise InputError(
                    f"the claim {self.name} calls {step.name} without {number}; write its "
                    f"arguments as ({', '.join(data)}, {number}=None)"
                )

    def solve(self, made: Made) -> bool:
        """Whether there is an optimum to speak of."""
        self.old = self._optimum(self.source, made.case[:-1])
        self.new = self._optimum(self.target, made.reduced[:-1])
        if self.old.value is not None and self.new.value is None:
            raise self.violation(made, "the instance has a solution, and the new one has none")
        return self.old.value is not None

    def _optimum(self, problem: Problem, data: Arguments) -> Optimum:
        best = answers.best(problem, data, self.cases.effort)
        if not best.is_proven:
            raise TooHardError
        return Optimum(problem, data, best.value, best.solution)

    def violation(self, made: Made, problem: str, solution: Any = None) -> ViolationError:
        old, new = self.old, self.new
        return ViolationError(
            self.name,
            problem,
            made.reduced,
            new.solution if solution is None else solution,
            old.solution,
            confirm=lambda: all([old.confirm(), new.confirm()]),
        )


class KnownOptimum(AboutOptima):
    name = "optimum"

    @property
    def own_checks(self) -> dict[str, str]:  # type: ignore[override]
        return {self.name: "the new optimum is the stated function of the old one"}

    def test(self, case: Arguments, most_solutions: int) -> Tried:
        made = self.reduce(case)
        if not self.solve(made):
            if self.new.value is not None:
                raise self.violation(made, "the instance has no solution, and the new one has")
            return Tried(is_yes=False)
        old, new, stated = self.old.value, self.new.value, self._stated(made)
        if new != stated and float(new) != stated:
            problem = f"the optimum {old} becomes {new}, and the reduction says {stated}"
            raise self.violation(made, problem)
        others = self.solutions(self.target, self.new.worse_by(0))
        return self.decode_some(made, chain([self.new.solution], others), most_solutions)

    def _stated(self, made: Made) -> Any:
        """From a formula, a number is the optimum if all clauses hold. Each false one costs 1."""
        optimum = self.old.value
        for step, given, _, reduction in made.applied:
            stated: Any = reduction.target
            if callable(stated):
                optimum = self.trial.call(RUNS, "the function for the optimum", stated, optimum)[0]
            elif (
                isinstance(stated, Number)
                and isinstance(given[0], Formula)
                and step.target.maximize
            ):
                optimum += stated - len(given[0])  # type: ignore[operator]
            else:
                raise ViolationError(
                    RUNS,
                    "for the claim optimum its target must be a function from the old optimum to "
                    f"the new, not {stated!r}",
                )
        return optimum

    def check_decoded(self, made: Made, solution: Any, decoded: Any) -> None:
        value = answers.value(self.source, made.case[:-1], decoded)
        if value != self.old.value:
            raise ViolationError(
                DECODER,
                f"an optimal solution decodes to one of value {value}, not {self.old.value}",
                made.reduced,
                solution,
                decoded=repr(decoded),
                severity=Severity.SYMPTOM,
            )
