"""Formulas that find bugs: tiny ones, drawn ones on the edge of satisfiability, smaller ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from random import Random

from mwtm_reduce.model.formula import Formula

Clause = list[int]
Widths = Sequence[int]

_MOST_CLAUSES = 130
_THRESHOLD = 4.26  # clauses a variable, at which random E3-SAT is hardest


def every_formula(widths: Iterable[int], sizes: Iterable[tuple[int, int]]) -> Iterator[Formula]:
    """Order aside. ``sizes`` has pairs of a number of variables and the most clauses for it."""
    for n, most in sizes:
        literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
        clauses = [c for k in widths for c in combinations_with_replacement(literals, k)]
        for m in range(most + 1):
            yield from (Formula(f, n) for f in combinations_with_replacement(clauses, m))


def with_clashing_names(width: int) -> Iterator[Formula]:
    """Variable 11 in clause 1 reads like variable 1 in clause 11, with the numbers run together.

    Each clause has one literal, so each occurrence is needed. Clauses may count from 0 or from 1.
    """
    for early, late in product((11, -11), (1, -1)):
        for last in (late, -late, -early):
            yield Formula.from_lists([[x] * width for x in [early] * 9 + [late] * 12 + [last]], 11)


def growing(rng: Random, n: int, widths: Widths) -> Iterator[tuple[Formula]]:
    """A formula that gains a clause at a time, each at a random place."""
    clauses: list[Clause] = []
    for clause in rng.choice([_uniform, _crowded, _forcing, _forcing, *[_lookalikes] * (n >= 12)])(
        rng, n, widths
    ):
        clauses.insert(rng.randint(0, len(clauses)), clause)
        yield (Formula.from_lists(clauses, n),)


def _clause(rng: Random, variables: Sequence[int], width: int, repeats: bool) -> Clause:
    can_differ = not repeats and width <= len(variables)
    drawn = rng.sample(variables, width) if can_differ else rng.choices(variables, k=width)
    return [rng.choice((x, -x)) for x in drawn]


def _uniform(rng: Random, n: int, widths: Widths) -> list[Clause]:
    repeats = rng.random() < 0.4
    count = min(8 * n + 6, _MOST_CLAUSES)
    return [_clause(rng, range(1, n + 1), rng.choice(widths), repeats) for _ in range(count)]


def _crowded(rng: Random, n: int, widths: Widths) -> list[Clause]:
    """A few variables with any numbers, which occur often. The others are unused."""
    few, repeats = rng.sample(range(1, n + 1), min(n, rng.randint(2, 4))), rng.random() < 0.5
    return [_clause(rng, few, rng.choice(widths), repeats) for _ in range(40)]


def _lookalikes(rng: Random, n: int, widths: Widths) -> list[Clause]:
    """Clauses that read alike once their numbers are run together, as 1 12 and 11 2 do.

    They come first, and single literals then force their variables one by one.
    """
    sign, width = rng.choice((1, -1)), max(2, rng.choice(widths))
    one, other = [sign, 12], [11 * sign, 2]
    rest, cut = rng.sample(range(3, 11), min(width - 2, 8)), rng.choice((0, width - 2))
    literals = [*one, *(-x for x in other), *(-x for x in rest)]
    forced = rng.sample(literals, len(literals)) if rng.random() < 0.5 else literals[::-1]
    return [rest[:cut] + own + rest[cut:] for own in (one, other)] + [
        [x] * widths[0] for x in forced
    ]


def _forcing(rng: Random, n: int, widths: Widths) -> list[Clause]:
    """Each clause forces one more variable, which leaves one solution. The last clause breaks it.

    That needs all the others, so no clause or literal can be lost unnoticed.
    """
    false = [rng.choice((x, -x)) for x in rng.sample(range(1, n + 1), n)]
    clauses = []
    for at in range(n + 1):
        own, width = [-x for x in false[at : at + 1]], rng.choice(widths)
        earlier = false[max(0, at - 1) : at] + rng.choices(false[:at] or own, k=width)
        if at and width == 1:
            width = 2
        clauses.append(rng.sample((own + earlier)[:width], width))
    return clauses


def wide_with_one_solution(rng: Random, n: int) -> Iterator[tuple[Formula]]:
    """Clauses of all the variables, of which one literal can be true, and then none.

    It stands first, last or anywhere, so neighbours need opposite things of their gadgets.
    """
    clause = _clause(rng, range(1, n + 1), n, repeats=False)
    clauses = [clause, clause[::-1], clause, rng.sample(clause, n)]
    for false in (clause[1:], clause):
        yield (Formula.from_lists(clauses + [[-x] for x in false], n),)


def hard(rng: Random, n: int) -> tuple[Formula]:
    clauses = [_clause(rng, range(1, n + 1), 3, False) for _ in range(round(_THRESHOLD * n))]
    return (Formula.from_lists(clauses, n),)


def wide(rng: Random, n: int) -> tuple[Formula]:
    return (Formula.from_lists([_clause(rng, range(1, n + 1), n, False) for _ in range(3)], n),)


def star(rng: Random, n: int) -> tuple[Formula]:
    """One variable is in every clause."""
    others = (_clause(rng, range(2, n + 1), 2, False) for _ in range(2 * n))
    return (Formula.from_lists([[rng.choice((1, -1)), *clause] for clause in others], n),)


def smaller(formula: Formula, keeps_widths: bool) -> Iterator[tuple[Formula]]:
    clauses, n = formula.clauses, formula.variables
    for step in (len(clauses) // 2, len(clauses) // 8, 1):
        for at in range(0, len(clauses), step) if step else ():
            yield (Formula.from_lists(clauses[:at] + clauses[at + step :], n),)
    for gone in range(n, 0, -1) if n > 1 else ():
        for heir in dict.fromkeys((max(1, gone - 1), -max(1, gone - 1), 1)):
            new = [x - (x > gone) if x != gone else heir for x in range(n + 1)]
            renamed = [[new[x] if x > 0 else -new[-x] for x in clause] for clause in clauses]
            yield (Formula.from_lists(renamed, n - 1),)
    for at, clause in enumerate(() if keeps_widths else clauses):
        for place in range(len(clause) * (len(clause) > 1)):
            shorter = clause[:place] + clause[place + 1 :]
            yield (Formula.from_lists([*clauses[:at], shorter, *clauses[at + 1 :]], n),)
