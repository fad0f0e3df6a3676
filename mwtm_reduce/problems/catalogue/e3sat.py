"""Is the formula, with three literals a clause, satisfiable? A solution is the true literals."""

from dataclasses import replace

from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds.formulas import Formulas

PROBLEM = replace(sat.PROBLEM, name="e3sat", instance=Formulas(least=3, most=3))
