"""Is a formula satisfiable? A solution is the true literals. A variable that it omits is false."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from numbers import Integral
from random import Random
from typing import Any

from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems import formulas
from mwtm_reduce.problems.model import Chosen, Model
from mwtm_reduce.problems.problem import Arguments, Problem
from mwtm_reduce.solvers.sat import rc2
from mwtm_reduce.solvers.sat.oracle.run import clauses_of


def _size(formula: Formula) -> int:
    return formula.variables + len(formula) + len(formula.literals)


def _satisfies(formula: Formula, literals: Iterable[int], most_false: int = 0) -> bool:
    true = set(literals)
    if not all(isinstance(x, Integral) and -x not in true for x in true):
        return False
    holds = (any(x in true or (x < 0 and -x not in true) for x in clause) for clause in formula)
    return len(formula) - sum(holds) <= most_false


def _flaws(formula: Formula, literals: Iterable[int]) -> Iterator[str]:
    true = set(literals)
    yield from (f"it has both {x} and {-x}" for x in true if -x in true)
    for number, clause in enumerate(formula, 1):
        if not _satisfies(Formula([clause]), true):
            yield f"clause {number}, {clause}, is false"


def _encode(model: Model, formula: Formula, most_false: int = 0) -> Callable[[Chosen], list[int]]:
    variables = range(1, formula.variables + 1)
    literal = {sign * x: sign * model.choice(x) for x in variables for sign in (1, -1)}
    excuses = [model.variable() if most_false else -model.true for _ in range(len(formula))]
    for clause, excuse in zip(formula, excuses, strict=True):
        model.clause([excuse, *map(literal.__getitem__, clause)])
    if most_false:
        model.at_most(excuses, most_false)

    def read(chosen: Chosen) -> list[int]:
        true = set(chosen)
        return [x if x in true else -x for x in variables]

    return read


def _faults(formula: Any, width: int | None = None) -> Iterator[str]:
    if not isinstance(formula, Formula) or formula.is_weighted:
        yield "the instance must be a Formula, with no weights"
    elif width:
        yield from (f"the clause {c} does not have 3 literals" for c in formula if len(c) != width)


def _tiny(widths: range, *sizes: tuple[int, int]) -> Callable[[bool], Iterator[Arguments]]:
    def tiny(thorough: bool) -> Iterator[Arguments]:
        yield from zip(formulas.every_formula(widths, [(n, m + thorough) for n, m in sizes]))
        yield from zip(formulas.with_clashing_names(widths[0]))

    return tiny


def _draw(rng: Random, n: int) -> Iterator[Arguments]:
    """Mostly narrow clauses, which are the harder. But a clause may hold every variable."""
    if widest := rng.choice((3, 4, 6, 12, None)):
        return formulas.growing(rng, n, range(1, widest + 1))
    return formulas.wide_with_one_solution(rng, n)


SAT = Problem(
    "sat",
    _size,
    _satisfies,
    _encode,
    draw=_draw,
    tiny=_tiny(range(1, 4), (1, 2), (2, 2)),
    hard=formulas.hard,
    extreme=formulas.wide,
    flaws=_flaws,
    smaller=lambda formula: formulas.smaller(formula, keeps_widths=False),
    faults=_faults,
    show=format_formula,
)
E3SAT = replace(
    SAT,
    name="e3sat",
    extreme=formulas.star,
    draw=lambda rng, n: formulas.growing(rng, n, [3]),
    tiny=_tiny(range(3, 4), (1, 4), (2, 2), (3, 1)),
    smaller=lambda formula: formulas.smaller(formula, keeps_widths=True),
    faults=lambda formula: _faults(formula, 3),
)


def _around_the_optimum(formula: Formula) -> Iterator[Arguments]:
    """The fewest false clauses that will do, and one fewer."""
    fewest = rc2.optimise(clauses_of(formula, maximize=True), None, lambda _: None).bound
    return iter([(formula, fewest), (formula, fewest - 1)])


def _draw_for_max(rng: Random, n: int) -> Iterator[Arguments]:
    *_, (formula,) = islice(E3SAT.draw(rng, n), rng.randint(n, 2 * n + 12))
    return _around_the_optimum(formula)


MAX_E3SAT = Problem(
    "max-e3sat",
    lambda formula, most_false: _size(formula),
    lambda formula, most_false, literals: _satisfies(formula, literals, most_false),
    _encode,
    draw=_draw_for_max,
    tiny=lambda thorough: (
        pair for (formula,) in E3SAT.tiny(thorough) for pair in _around_the_optimum(formula)
    ),
    hard=lambda rng, n: (*formulas.hard(rng, n), 0),
    smaller=lambda formula, _: (
        pair for (other,) in E3SAT.smaller(formula) for pair in _around_the_optimum(other)
    ),
    show=lambda formula, most_false: format_formula(formula, [f"{most_false} may be false"]),
)
"""Can all but so many clauses hold? For ``--max``, which decodes only optimal solutions."""
