"""The claim ``gap``: the optimum of the new instance is on one side of a gap, or on the other."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any

from mwtm_reduce.audit.claims.answer import Answer
from mwtm_reduce.audit.property import ViolationError
from mwtm_reduce.audit.trial import RUNS, Made
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.kinds.kind import Arguments

GAP = "gap"


class Gap(Answer):
    name = GAP
    own_checks = {GAP: "a yes-instance reaches the first number, a no-instance at best the second"}  # noqa: RUF012
    _narrowest: Fraction | None = None

    def require_sense(self) -> None:
        self.require_objective(self.target)

    def bound_in(self, target: Any) -> Any:
        is_pair = isinstance(target, tuple | list) and len(target) == 2
        if not is_pair or not all(isinstance(x, Real) and math.isfinite(x) for x in target):
            problem = f"for the claim gap its target must be two numbers (yes, no), not {target!r}"
            raise ViolationError(RUNS, problem)
        return 0  # the rounding of the first depends on the instance

    def reduce(self, case: Arguments) -> Made:
        made = super().reduce(case)
        yes, no = _ends(made)
        if self.target.reaches(no, yes):
            problem = f"there is no gap: {yes}, for a yes-instance, is no better than {no}"
            raise ViolationError(GAP, problem, (*made.reduced[:-1], None))
        if min(yes, no) > 0:
            ratio = max(yes, no) / min(yes, no)
            self._narrowest = min(self._narrowest or ratio, ratio)
        # The worst value that a solution can have and still be as good as ``yes``.
        unit = self._unit(made)
        return made.with_bound(math.ceil(yes / unit) * unit)

    def _unit(self, made: Made) -> answers.Value:
        """From one value of the objective to the next better one."""
        assert self.target.instance_kind
        unit = self.target.instance_kind.unit(*made.reduced[:-1])
        return unit if self.target.maximize else -unit

    def lost_solution(self, made: Made, known: Any) -> ViolationError:
        violation = super().lost_solution(made, known)
        violation.check = GAP
        violation.problem = f"a yes-instance becomes one that does not reach {_ends(made)[0]}"
        return violation

    def require_no(self, made: Made) -> None:
        no, unit = _ends(made)[1], self._unit(made)
        made = made.with_bound((math.floor(no / unit) + 1) * unit)
        for false in islice(self.solutions(self.target, made.reduced), 1):
            value = answers.value(self.target, made.reduced[:-1], false)
            problem = f"a no-instance becomes one that reaches {value}, which is better than {no}"
            raise self.false_solution(GAP, problem, made, false)

    def consequence(self) -> str | None:
        if self._narrowest is None:
            return None
        return (
            f"The narrowest gap seen is a factor of {self._narrowest}. If none is narrower, to "
            f"approximate {self.target.name} within less is as hard as {self.source.name}."
        )


def _ends(made: Made) -> tuple[Fraction, Fraction]:
    """A float stands for the simple fraction that it is close to, as 7 / 3 * m does."""
    pair: Any = made.applied[-1].reduction.target
    yes, no = (
        Fraction(x).limit_denominator() if isinstance(x, float) else Fraction(x) for x in pair
    )
    return yes, no
