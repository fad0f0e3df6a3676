"""The built-in problems by name. Only those that are used are loaded."""

from pkgutil import resolve_name

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.problems.problem import Problem

PROBLEMS = {
    "sat": "mwtm_reduce.problems.sat:SAT",
    "e3sat": "mwtm_reduce.problems.sat:E3SAT",
    "mwtm": "mwtm_reduce.problems.mwtm:MWTM",
    "independent-set": "mwtm_reduce.problems.independent_set:INDEPENDENT_SET",
    "clique": "mwtm_reduce.problems.clique:CLIQUE",
    "vertex-cover": "mwtm_reduce.problems.vertex_cover:VERTEX_COVER",
    "colouring": "mwtm_reduce.problems.colouring:COLOURING",
    "hamiltonian-cycle": "mwtm_reduce.problems.hamiltonian_cycle:HAMILTONIAN_CYCLE",
    "subset-sum": "mwtm_reduce.problems.subset_sum:SUBSET_SUM",
}


def built_in(name: str) -> Problem:
    if name not in PROBLEMS:
        known = ", ".join(PROBLEMS)
        raise InputError(
            f"there is no problem {quoted(name)}; give FILE.py:NAME, or one of {known}"
        )
    problem: Problem = resolve_name(PROBLEMS[name])
    return problem
