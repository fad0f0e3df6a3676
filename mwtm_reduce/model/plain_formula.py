"""Formulas as the plain data that the checker is given, and back."""

from mwtm_reduce.checker.formula import Clauses, PlainFormula
from mwtm_reduce.model.formula import Formula


def plain_clauses(formula: Formula) -> Clauses:
    return Clauses(formula.variables, formula.literals, formula.widths)


def plain_formula(formula: Formula) -> PlainFormula:
    """Without weights, every clause counts 1."""
    weights = formula.weights
    return PlainFormula(plain_clauses(formula), [1] * len(formula) if weights is None else weights)


def as_formula(clauses: Clauses) -> Formula:
    return Formula.from_arrays(clauses.literals, clauses.widths, clauses.variables)
