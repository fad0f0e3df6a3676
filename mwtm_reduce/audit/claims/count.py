"""The claim ``count``: the two instances have equally many solutions."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any

from mwtm_reduce.audit.claims.claim import Claim, most_candidates
from mwtm_reduce.audit.property import Tried, ViolationError
from mwtm_reduce.audit.trial import Made
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.problem import Problem

COUNT = "count"
_MOST_COUNTED = 300  # of the source's solutions
_MOST_SURPLUS = 2000  # beyond those, so that the report can give the other count too
_STEPS_PER_UNIT = 4  # of an instance's size, for the plain test of one solution


class Count(Claim):
    name = COUNT
    own_checks = {COUNT: "the two instances have equally many solutions"}  # noqa: RUF012

    def test(self, case: Arguments, most_solutions: int) -> Tried:
        made = self.reduce(case)
        old = len(self._listed(self.source, case, _MOST_COUNTED + 1))
        new = self._listed(self.target, made.reduced, min(old, _MOST_COUNTED) + 1)
        if len(new) != old:
            raise self._unequal(made, old)
        if old > _MOST_COUNTED:
            raise TooHardError
        return self.decode_some(made, iter(new), most_solutions) if new else Tried(is_yes=False)

    def _listed(self, problem: Problem, case: Arguments, most: int) -> list[Any]:
        found = _distinct(self.solutions(problem, case), most)
        self.cases.effort.spent += _STEPS_PER_UNIT * len(found) * instances.size(problem, case)
        return found

    def _unequal(self, made: Made, old: int) -> ViolationError:
        most = old + _MOST_SURPLUS
        new = len(self._listed(self.target, made.reduced, most + 1))
        counts = _at_most(old, _MOST_COUNTED), _at_most(new, most)
        problem = "the number of solutions is {} before the reduction, and {} after it"

        def confirm() -> bool:
            is_old_right = old <= _MOST_COUNTED and _confirm(self.source, made.case, old)
            return new <= most and _confirm(self.target, made.reduced, new) and is_old_right

        return ViolationError(COUNT, problem.format(*counts), made.reduced, confirm=confirm)


def _at_most(count: int, most: int) -> str:
    return f"{count:,}" if count <= most else f"more than {most:,}"


def _distinct(solutions: Iterable[Any], most: int) -> list[Any]:
    """A model with no kind of solution may reach one solution by several sets of choices."""
    found = {}
    for solution in islice(solutions, _MOST_SURPLUS * 5):
        is_unordered = isinstance(solution, set | frozenset | dict)
        parts = solution.items() if isinstance(solution, dict) else solution
        found[repr(sorted(map(repr, parts)) if is_unordered else solution)] = solution
        if len(found) == most:
            break
    return list(found.values())


def _confirm(problem: Problem, case: Arguments, count: int) -> bool:
    try:
        every = answers.enumerated(problem, case, most_candidates(problem))
    except TooHardError:
        return False
    if len(_distinct(every, count + 1)) > count:
        raise answers.ProblemError(
            f"{problem.name}: the problem's model has {count} solutions, but its own test accepts "
            "more, in\n" + instances.show(problem, case)
        )
    return True
