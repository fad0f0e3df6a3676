"""Can k clauses, of at most two literals each, hold at once? A solution is the true literals."""

from dataclasses import replace

from mwtm_reduce.problems.catalogue import max_sat
from mwtm_reduce.problems.kinds.formulas import Formulas

PROBLEM = replace(max_sat.PROBLEM, name="max-2sat", instance=Formulas(most=2, weighted=True))
