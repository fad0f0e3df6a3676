"""Can k clauses, of three literals each, hold at once? A solution is the true literals."""

from dataclasses import replace

from mwtm_reduce.problems.catalogue import max_sat
from mwtm_reduce.problems.kinds.formulas import Formulas

PROBLEM = replace(
    max_sat.PROBLEM, name="max-e3sat", instance=Formulas(least=3, most=3, weighted=True)
)
