"""The built-in problems by name. Only those that are used are loaded."""

from pkgutil import resolve_name

from mwtm_reduce.decision.problem import Problem
from mwtm_reduce.errors import InputError, quoted

PROBLEMS = {
    "sat": "mwtm_reduce.decision.sat:SAT",
    "e3sat": "mwtm_reduce.decision.sat:E3SAT",
    "mwtm": "mwtm_reduce.decision.mwtm:MWTM",
    "independent-set": "mwtm_reduce.decision.independent_set:INDEPENDENT_SET",
    "clique": "mwtm_reduce.decision.clique:CLIQUE",
    "vertex-cover": "mwtm_reduce.decision.vertex_cover:VERTEX_COVER",
    "colouring": "mwtm_reduce.decision.colouring:COLOURING",
    "hamiltonian-cycle": "mwtm_reduce.decision.hamiltonian_cycle:HAMILTONIAN_CYCLE",
    "subset-sum": "mwtm_reduce.decision.subset_sum:SUBSET_SUM",
}


def built_in(name: str) -> Problem:
    if name not in PROBLEMS:
        known = ", ".join(PROBLEMS)
        raise InputError(
            f"there is no problem {quoted(name)}; give FILE.py:NAME, or one of {known}"
        )
    problem: Problem = resolve_name(PROBLEMS[name])
    return problem
