"""Sums of numbers of any size as clauses. The counting is ``pysat.card``'s.

Numbers are added digit by digit, with a totalizer for each column. For an inequality, that is the
polynomial watchdog of Bailleux, Boufkhad and Roussel (SAT 2009), in any base.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

from mwtm_reduce.problems.modelling.clauses import Clauses
from mwtm_reduce.solvers.sat.python_sat import python_sat

Terms = dict[int, int]
"""Each literal with the positive number that it adds when it is true."""

_BASES = range(2, 33)
_SAMPLE = 20  # so many numbers show the base in which all were laid out
_MOST_PAIRWISE = 6  # past that, a sequential counter has fewer clauses


def normalised(pairs: Iterable[tuple[int, int]]) -> tuple[Terms, int]:
    """Pairs of a number and a literal, as a sum of terms and a constant."""
    of_variable: Counter[int] = Counter()
    constant = 0
    for number, literal in pairs:
        if literal > 0:
            of_variable[literal] += int(number)
        else:
            of_variable[-literal] -= int(number)
            constant += int(number)
    constant += of_variable.pop(Clauses.true, 0)
    constant += sum(number for number in of_variable.values() if number < 0)
    terms = {(x if number > 0 else -x): abs(number) for x, number in of_variable.items() if number}
    return terms, constant


def write_at_most(out: Clauses, terms: Terms, total: int, unless: Sequence[int] = ()) -> None:
    """The terms add up to at most the total, unless one of the literals ``unless`` is true."""
    if total < 0:
        out.clause(unless)
        return
    pairs = _without_the_large(out, terms, total, unless)
    if sum(number for number, _ in pairs) <= total:
        return
    divisor = math.gcd(*(number for number, _ in pairs))
    pairs, total = [(number // divisor, x) for number, x in pairs], total // divisor
    base = _best_base(pairs)
    while any(number > 1 for number, _ in pairs):
        column, pairs = _last_digits(pairs, base)
        total, digit = divmod(total, base)
        # What the column has beyond the total's digit is carried, rounded up.
        pairs += [(1, carry) for carry in counted(out, column, len(column))[digit::base]]
    write_count_at_most(out, [literal for _, literal in pairs], total, unless)


def write_count_at_most(
    out: Clauses, literals: Sequence[int], count: int, unless: Sequence[int] = ()
) -> None:
    """For a count of 0 or more."""
    if count >= len(literals):
        return
    if count in (0, len(literals) - 1) or (count == 1 and len(literals) <= _MOST_PAIRWISE):
        for too_many in combinations(literals, count + 1):
            out.clause([*(-literal for literal in too_many), *unless])
        return
    card = python_sat("card")
    out.expect(len(literals) * math.isqrt(count))
    encoding = card.EncType.seqcounter if count == 1 else card.EncType.kmtotalizer
    written = card.CardEnc.atmost(list(literals), count, out.variables, encoding=encoding)
    out.variables = max(out.variables, written.nv)
    for clause in written.clauses:
        out.clause([*clause, *unless])


def write_equal(out: Clauses, terms: Terms, total: int) -> None:
    pairs = _without_the_large(out, terms, total, ())
    base = _best_base(pairs)
    while total >= 0 and pairs:
        column, pairs = _last_digits(pairs, base)
        total, digit = divmod(total, base)
        at_least = [out.true, *_counted_exactly(out, column), -out.true]
        for count in range(len(column) + 1):
            if count % base != digit:
                out.clause([-at_least[count], at_least[count + 1]])
        pairs += [(1, carry) for carry in at_least[digit + base : -1 : base]]
    if total:
        out.clause([])


def counted(out: Clauses, literals: Sequence[int], most: int) -> list[int]:
    """A totalizer: item i must be true if more than i of the literals are, for i below ``most``."""
    if len(literals) < 2:
        return list(literals)
    most = min(most, len(literals))
    out.expect(len(literals) * most // 2)
    with python_sat("card").ITotalizer(list(literals), most - 1, out.variables) as totalizer:
        out.variables = max(out.variables, totalizer.top_id)
        out.clauses += totalizer.cnf.clauses
        return list(totalizer.rhs[:most])


def _counted_exactly(out: Clauses, literals: Sequence[int]) -> list[int]:
    """Item i is true just if more than i of the literals are."""
    true = counted(out, literals, len(literals))
    false = counted(out, [-literal for literal in literals], len(literals))
    for so_many, too_many_false in zip(true, reversed(false), strict=True):
        out.clause([-so_many, -too_many_false])
        out.clause([so_many, too_many_false])
    return true


def _without_the_large(
    out: Clauses, terms: Terms, total: int, unless: Sequence[int]
) -> list[tuple[int, int]]:
    """Rule out each term that passes the total alone. Returns the others' numbers and literals."""
    for literal, number in terms.items():
        if number > total:
            out.clause([-literal, *unless])
    return [(number, literal) for literal, number in terms.items() if number <= total]


def _last_digits(
    pairs: list[tuple[int, int]], base: int
) -> tuple[list[int], list[tuple[int, int]]]:
    """Each literal as often as its number's last digit says, and the pairs without that digit."""
    column = [literal for number, literal in pairs for _ in range(number % base)]
    return column, [(number // base, literal) for number, literal in pairs if number >= base]


def _best_base(pairs: list[tuple[int, int]]) -> int:
    """It has the least digits. If a reduction laid the numbers out in it, no column carries."""
    sample = {number for number, _ in pairs[:: len(pairs) // _SAMPLE + 1]}
    return min(_BASES, key=lambda base: sum(_digit_sum(number, base) for number in sample))


def _digit_sum(number: int, base: int) -> int:
    total = 0
    while number:
        number, digit = divmod(number, base)
        total += digit
    return total
