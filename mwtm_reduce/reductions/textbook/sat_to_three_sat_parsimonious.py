"""In a long clause, a new variable stands for all but the last two literals.

It is defined in steps of the form y ↔ (a or b), each of which is three clauses. So the new
variables are fixed by the old, and the number of solutions is kept, which the usual splitting does
not do.

The definitions are those of Tseitin, On the complexity of derivation in propositional calculus
(1968).
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import OrGates


def reduce(formula: Formula) -> Reduction:
    gates = OrGates(formula.variables)
    for clause in formula:
        short = [gates.any_of(clause[:-2]), *clause[-2:]] if len(clause) > 3 else clause
        gates.clauses.append(short)
    return Reduction(gates.formula(), None, formula.full_model)
