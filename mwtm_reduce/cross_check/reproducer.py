"""A small formula on which a mismatch still occurs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.units import Number
from mwtm_reduce.runtime.shrinking import smaller_lists

_Clause = tuple[list[int], Number | None]
_FEW_CLAUSES = 50


def smaller_formulas(
    formula: Formula, fails: Callable[[Formula], bool], keep_widths: bool = False
) -> Iterator[Formula]:
    """Ever smaller formulas that fail: first clauses go, then literals, then unused variables."""

    def build(clauses: Sequence[_Clause]) -> Formula:
        weights = [weight for _, weight in clauses] if formula.is_weighted else None
        return Formula([clause for clause, _ in clauses], formula.variables, weights=weights)

    kept: list[_Clause] = list(zip(formula, formula.weights or [1] * len(formula), strict=True))
    for kept in smaller_lists(kept, lambda clauses: fails(build(clauses))):  # noqa: B020
        yield build(kept)
    for at in range(0 if keep_widths or len(kept) > _FEW_CLAUSES else len(kept)):
        literals, weight = kept[at]
        for literal in list(literals):
            shorter = literals.copy()
            shorter.remove(literal)
            if shorter and fails(build([*kept[:at], (shorter, weight), *kept[at + 1 :]])):
                literals, kept[at] = shorter, (shorter, weight)
                yield build(kept)
    if fails(compact := _renumbered(build(kept))):
        yield compact


def _renumbered(formula: Formula) -> Formula:
    used = sorted({abs(literal) for clause in formula for literal in clause})
    number = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    return Formula(([number[lit] for lit in clause] for clause in formula), weights=formula.weights)
