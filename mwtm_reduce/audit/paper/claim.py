"""A claim of the paper, as a property for the runner."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mwtm_reduce.audit.paper.cases import Domain
from mwtm_reduce.audit.property import Property, Tried, ViolationError
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments

_STEPS_PER_UNIT = 400  # of a case's size, for the solvers that a claim calls itself


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ViolationError("", otherwise)


@dataclass(frozen=True)
class Statement:
    name: str
    text: str
    domain: Domain
    test: Callable[[Any], bool]
    """Raises ``ViolationError``, or returns whether the formula or tree is a yes-instance."""


class PaperClaim(Property):
    is_exhaustive = True
    has_large_cases = False  # truth tables and brute force answer for the small ones

    def __init__(self, statement: Statement) -> None:
        self._statement, self.cases = statement, Cases(statement.domain.problem)
        self.checks = {statement.name: statement.text}
        self.is_open = bool(self.cases.problem.objective)

    def test(self, case: Arguments, most_solutions: int) -> Tried:
        self.cases.effort.spent += _STEPS_PER_UNIT * instances.size(self.cases.problem, case)
        try:
            return Tried(bool(self._statement.test(case[0])))
        except (ViolationError, FaultError, InputError) as error:
            raise ViolationError(self._statement.name, str(error)) from None
