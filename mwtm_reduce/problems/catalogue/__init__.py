"""The built-in problems by name. Each has a file here.

Its docstring asks the question, and then says what a solution is. ``problems`` prints both.
"""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING

from mwtm_reduce.errors import InputError, quoted

if TYPE_CHECKING:
    from mwtm_reduce.problems.problem import Problem

PROBLEMS = {
    "sat": "sat",
    "3sat": "three_sat",
    "e3sat": "e3sat",
    "nae-sat": "nae_sat",
    "one-in-three-sat": "one_in_three_sat",
    "max-sat": "max_sat",
    "max-2sat": "max_2sat",
    "max-e3sat": "max_e3sat",
    "circuit-sat": "circuit_sat",
    "independent-set": "independent_set",
    "clique": "clique",
    "vertex-cover": "vertex_cover",
    "dominating-set": "dominating_set",
    "feedback-vertex-set": "feedback_vertex_set",
    "feedback-arc-set": "feedback_arc_set",
    "colouring": "colouring",
    "3-colouring": "three_colouring",
    "clique-cover": "clique_cover",
    "hamiltonian-cycle": "hamiltonian_cycle",
    "hamiltonian-path": "hamiltonian_path",
    "longest-path": "longest_path",
    "tsp": "tsp",
    "max-cut": "max_cut",
    "steiner-tree": "steiner_tree",
    "subgraph-isomorphism": "subgraph_isomorphism",
    "set-cover": "set_cover",
    "exact-cover": "exact_cover",
    "set-packing": "set_packing",
    "hitting-set": "hitting_set",
    "3d-matching": "three_d_matching",
    "subset-sum": "subset_sum",
    "partition": "partition",
    "3-partition": "three_partition",
    "knapsack": "knapsack",
    "bin-packing": "bin_packing",
    "job-sequencing": "job_sequencing",
    "integer-programming": "integer_programming",
    "mwtm": "mwtm",
}
"""Each name with its file, in which the problem is called ``PROBLEM``."""

_OTHER_NAMES = {
    "sat": "satisfiability cnf-sat cnf",
    "3sat": "3-cnf-sat 3-cnf 3-satisfiability",
    "e3sat": "exact-3sat",
    "nae-sat": "nae nae-3sat not-all-equal-sat not-all-equal-3sat",
    "one-in-three-sat": "1-in-3 1-in-3-3sat exactly-1-3sat",
    "circuit-sat": "circuit-satisfiability",
    "independent-set": "stable-set max-independent-set",
    "clique": "max-clique",
    "vertex-cover": "vc min-vertex-cover",
    "feedback-vertex-set": "fvs",
    "feedback-arc-set": "fas",
    "colouring": "chromatic-number graph-colouring k-colouring vertex-colouring",
    "hamiltonian-cycle": "hc",
    "tsp": "travelling-salesman traveling-salesman travelling-salesperson traveling-salesperson",
    "steiner-tree": "steiner",
    "set-cover": "set-covering",
    "3d-matching": "3dm 3-dimensional-matching",
    "job-sequencing": "sequencing",
    "integer-programming": "ip ilp 0-1-integer-programming 01-ip zero-one-integer-programming",
    "mwtm": "maximum-weight-tree-matching",
}
# Patterns for the words that books vary, each with the form that stands for all of them.
_WORDS = {
    r"[\W_]": "",
    "three": "3",
    "two": "2",
    "^one": "1",
    "colou?r(ing|ability|able)?": "colour",
    "ham(iltonian|ilton)?": "ham",
    "circuit$": "cycle",
    "node": "vertex",
    "^(max|min)imum": r"\1",
    "problem$": "",
}


def _key(spelling: str) -> str:
    spelling = spelling.lower()
    for pattern, form in _WORDS.items():
        spelling = re.sub(pattern, form, spelling)
    return spelling


def proper_name(spelling: str) -> str:
    """The catalogue's name for one that a book uses.

    >>> [proper_name(name) for name in ("3-SAT", "3dm", "Three Coloring", "Hamilton circuit")]
    ['3sat', '3d-matching', '3-colouring', 'hamiltonian-cycle']
    """
    if spelling in PROBLEMS:
        return spelling
    wanted = _key(spelling)
    for name in PROBLEMS:
        if wanted in map(_key, [name, *_OTHER_NAMES.get(name, "").split()]):
            return name
    raise InputError(
        f"there is no problem {quoted(spelling)}; give FILE.py:NAME, or one of "
        + ", ".join(PROBLEMS)
    )


def built_in(spelling: str) -> Problem:
    """Only the problems that are used are loaded."""
    problem: Problem = import_module(f"{__name__}.{PROBLEMS[proper_name(spelling)]}").PROBLEM
    return problem


def description(spelling: str) -> tuple[str, str]:
    """A problem's question, and what its solution is, with any remarks."""
    text = import_module(f"{__name__}.{PROBLEMS[proper_name(spelling)]}").__doc__ or ""
    question, _, solution = " ".join(text.split()).partition("? ")
    return question + "?", solution
