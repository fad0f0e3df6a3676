"""Formulas that find bugs: tiny ones, and drawn ones that grow past the edge of satisfiability."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from random import Random

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.kind import Chain

Clause = list[int]
Widths = Sequence[int]

_MOST_CLAUSES = 130
_WIDEST_AT_EVERY_PLACE = 12  # a clause for each place makes n² literals


def every_formula(widths: Iterable[int], sizes: Iterable[tuple[int, int]]) -> Iterator[Formula]:
    """Order aside. ``sizes`` has pairs of a number of variables and the most clauses for it."""
    for n, most in sizes:
        literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
        clauses = [c for k in widths for c in combinations_with_replacement(literals, k)]
        for m in range(most + 1):
            yield from (Formula(f, n) for f in combinations_with_replacement(clauses, m))


def with_all_signs(width: int) -> Iterator[Formula]:
    """The smallest unsatisfiable formula of that width, and then without each of its clauses.

    So each clause is needed, though they differ only in their signs.
    """
    clauses = [list(own) for own in product(*((x, -x) for x in range(1, width + 1)))]
    for at in range(len(clauses), -1, -1):
        yield Formula.from_lists(clauses[:at] + clauses[at + 1 :], width)


def with_clashing_names(width: int) -> Iterator[Formula]:
    """Variable 11 in clause 1 reads like variable 1 in clause 11, with the numbers run together.

    Each clause has one literal, so each occurrence is needed. Clauses may count from 0 or from 1.
    """
    for early, late in product((11, -11), (1, -1)):
        for last in (late, -late, -early):
            yield Formula.from_lists([[x] * width for x in [early] * 9 + [late] * 12 + [last]], 11)


def growing(rng: Random, n: int, widths: Widths) -> Chain:
    """A formula that gains a clause at a time, each at a random place."""
    families = [_uniform, _crowded, _forcing, _forcing]
    if n >= 12:
        families.append(_lookalikes)
    return gaining(rng, rng.choice(families)(rng, n, widths), n)


def gaining(rng: Random, clauses: list[Clause], n: int) -> Chain:
    order = rng.sample(range(len(clauses)), len(clauses))

    def build(step: int) -> tuple[Formula]:
        return (Formula.from_lists([clauses[at] for at in order if at <= step], n),)

    return Chain(len(clauses), build)


def random_clause(rng: Random, variables: Sequence[int], width: int, repeats: bool) -> Clause:
    can_differ = not repeats and width <= len(variables)
    drawn = rng.sample(variables, width) if can_differ else rng.choices(variables, k=width)
    return [rng.choice((x, -x)) for x in drawn]


def _uniform(rng: Random, n: int, widths: Widths) -> list[Clause]:
    repeats = rng.random() < 0.4
    count = min(8 * n + 6, _MOST_CLAUSES)
    return [random_clause(rng, range(1, n + 1), rng.choice(widths), repeats) for _ in range(count)]


def _crowded(rng: Random, n: int, widths: Widths) -> list[Clause]:
    """A few variables with any numbers, which occur often. The others are unused."""
    few, repeats = rng.sample(range(1, n + 1), min(n, rng.randint(2, 4))), rng.random() < 0.5
    return [random_clause(rng, few, rng.choice(widths), repeats) for _ in range(40)]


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


def wide_with_one_solution(
    rng: Random, n: int, forbid: Callable[[Clause], list[Clause]]
) -> list[tuple[Formula]]:
    """Clauses of all the variables, which one literal alone can meet, and then none.

    ``forbid`` gives the clauses that keep some literals from meeting them. The one that is left
    stands first, last and between, so neighbours need opposite things of their gadgets.
    """
    clause = random_clause(rng, range(1, n + 1), n, repeats=False)
    turns = range(n) if n <= _WIDEST_AT_EVERY_PLACE else (0, rng.randrange(n))
    clauses = [clause, clause[::-1], *(clause[at:] + clause[:at] for at in turns)]
    return [(Formula.from_lists(clauses + forbid(some), n),) for some in (clause[1:], clause)]


def wide(rng: Random, n: int) -> tuple[Formula]:
    return (
        Formula.from_lists([random_clause(rng, range(1, n + 1), n, False) for _ in range(3)], n),
    )


def star(rng: Random, n: int, width: int) -> tuple[Formula]:
    """One variable is in every clause."""
    others = (random_clause(rng, range(2, n + 1), width - 1, False) for _ in range(2 * n))
    return (Formula.from_lists([[rng.choice((1, -1)), *clause] for clause in others], n),)
