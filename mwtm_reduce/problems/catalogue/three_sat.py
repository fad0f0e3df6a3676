"""Is a formula of at most three literals a clause satisfiable? A solution is the true literals."""

from dataclasses import replace

from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds.formulas import Formulas

PROBLEM = replace(sat.PROBLEM, name="3sat", instance=Formulas(most=3))
