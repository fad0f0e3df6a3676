"""A small formula on which a mismatch still occurs."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from mwtm_reduce.model.formula import Formula


def smaller_failures(formula: Formula, fails: Callable[[Formula], bool]) -> Iterator[Formula]:
    """Ever smaller formulas that fail. One with three literals a clause keeps that form."""
    from mwtm_reduce.problems.kinds.formulas import smaller_formulas

    narrowest = 3 if formula.is_e3 else 1
    while (smaller := next(filter(fails, smaller_formulas(formula, narrowest)), None)) is not None:
        formula = smaller
        yield formula
