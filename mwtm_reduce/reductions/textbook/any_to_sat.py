"""The clauses of the problem's own model.

Cook (1971) and Levin (1973) show that every problem in NP has such a formula.
"""

from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.reduction import Reduction


def reduce(source: str | Problem, *case: Any) -> Reduction:
    problem = built_in(source) if isinstance(source, str) else source
    try:
        formula, decode = answers.as_formula(problem, case)
    except TooHardError:
        raise InputError(
            f"as a formula, this instance of {problem.name} is past the limit of "
            f"{limits.CLAUSES:,} clauses"
        ) from None
    return Reduction(formula, None, decode)
