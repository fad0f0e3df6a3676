"""The clauses of the problem's own model.

Cook (1971) and Levin (1973) show that every problem in NP has such a formula.
"""

from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.reduction import Reduction


def reduce(problem: str, *case: Any) -> Reduction:
    try:
        formula, decode = answers.as_formula(built_in(problem), case)
    except TooHardError:
        raise InputError(
            f"as a formula, this instance of {problem} is past the limit of "
            f"{limits.CLAUSES:,} clauses"
        ) from None
    return Reduction(formula, None, decode)
