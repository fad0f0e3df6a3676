"""An "or" gate for each clause, and an "and" gate over all of those."""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.circuits import Circuit
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import literal_name


def reduce(formula: Formula) -> Reduction:
    variables = range(1, formula.variables + 1)
    circuit: Circuit = {literal_name(x): ("input",) for x in variables}
    circuit |= {literal_name(-x): ("not", literal_name(x)) for x in variables}
    clauses = {f"C{j}": ("or", *(literal_name(x) for x in c)) for j, c in enumerate(formula, 1)}
    circuit |= clauses
    circuit["output"] = ("and", *clauses)
    return Reduction(circuit, None, lambda true: [x for x in variables if literal_name(x) in true])
