"""The figures are those of Trevisan, Sorkin, Sudan and Williamson."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.gadget_dual import Dual, least_alpha
from mwtm_reduce.errors import InputError
from mwtm_reduce.gadgets.families import Family
from mwtm_reduce.gadgets.finding import search
from mwtm_reduce.gadgets.finding.api import find_gadget
from tests.gadgets import plain

EVEN = {row for row in product((0, 1), repeat=3) if sum(row) % 2 == 0}


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.fixture(autouse=True)
def _little_thinning(monkeypatch):
    monkeypatch.setattr(search.thinning, "_STARTS", 1)


@pytest.mark.parametrize(
    ("source", "family", "alpha", "most_constraints"),
    [
        ("even(a,b,c)", "2sat", 11, 12),
        ("odd(a,b,c)", "2sat", 11, 12),
        ("odd(a,b,c)", "cut", 9, 10),
        slow("even(a,b,c)", "cut", 8, 20),
        slow("or(a,b,c)", "2sat", Fraction(7, 2), 7),
        slow("even(a,b,c)", "dicut", Fraction(13, 2), 26),
        slow("odd(a,b,c)", "2csp", 5, 12),
        slow("odd(a,b,c)", "3sat", 4, 4),
    ],
)
def test_the_published_optima(source, family, alpha, most_constraints):
    found = find_gadget(source, family, time_limit=120)
    assert (found.alpha, found.least_alpha, found.is_optimal) == (alpha, alpha, True)
    gadget = found.gadget
    assert len(gadget.constraints) <= most_constraints
    body = plain.plain_form(gadget.constraints)
    if family == "cut":
        assert all(
            name == "neq" and "-" not in str(terms) and 1 not in terms for _, name, terms in body
        )
    if family == "2sat":
        assert all(name == "or" and len(terms) <= 2 for _, name, terms in body)
    if len(gadget.fresh) <= 4:
        bests = list(map(max, plain.scores(gadget)))
        assert [best == alpha for best in bests] == list(gadget.source_table.values())
        assert sorted(set(bests))[-2:] == [alpha - 1, alpha]


def test_a_source_and_a_family_may_be_functions():
    found = find_gadget(lambda y1, b: y1 != b, [lambda x, y: x < y])
    assert (found.alpha, found.is_optimal, len(found.gadget.constraints)) == (1, True, 2)


def test_it_proves_that_there_is_no_gadget():
    found = find_gadget("odd(a,b,c)", "or(x, y)")  # no weight is lost by making all true
    assert (found.exists, found.is_optimal, found.least_alpha) == (False, False, math.inf)


def test_with_no_time_nothing_is_claimed():
    found = find_gadget("or(a,b,c)", "2sat", time_limit=0)
    assert (found.exists, found.is_optimal, found.least_alpha) == (None, False, 1)


@pytest.mark.slow
def test_a_large_source_gets_a_gadget_that_is_not_proven_optimal():
    found = find_gadget("or(a,b,c,d,e,f)", "3sat", time_limit=4)
    assert found.least_alpha < found.alpha <= 4  # that of the chain of four clauses
    assert not found.is_optimal


@pytest.mark.parametrize(
    ("source", "family", "cause"),
    [
        ("or(a,b)", "4sat", "no family '4sat'"),
        ("or(a,b)", "or(v,w,x,y,z)", "too many variables"),
        ("or(a,b)", "2 or(x)", "no weight"),
        ("or(a,b,c,d,e,f,g,h,i,j,k)", "2sat", "too many primary"),
    ],
)
def test_bad_requests(source, family, cause):
    with pytest.raises(InputError, match=cause):
        find_gadget(source, family)


def test_a_dual_worked_by_hand():
    """A clause that holds at 01 and at 10 holds at 00 or at 11, as do those on fresh variables."""
    dual = Dual([(1, (0, 1)), (1, (1, 0))], [(1, (0, 0, 0, 0, 0, 1)), (1, (1, 1, 0, 1, 1, 1))])
    assert least_alpha({(0, 1), (1, 0)}, [{(1,)}, {(0,)}], dual) == math.inf
    with pytest.raises(FaultError, match="holds in more"):
        least_alpha({(0, 1), (1, 0)}, Family("2sat").allowed(), dual)


def forgeries(dual):
    for part in ("witnesses", "assignments"):
        rows = list(getattr(dual, part))
        for at, (multiplier, bits) in enumerate(rows):
            changes = [(multiplier + step, bits) for step in (-1, 1, -2 * multiplier, 2**64, 0.5)]
            changes += [(multiplier, (*bits[:i], 1 - bits[i], *bits[i + 1 :])) for i in range(3)]
            changes += [(multiplier, bits[:-1]), (multiplier, (*bits[:-1], 2))]
            yield from (replace(dual, **{part: [*rows[:at], c, *rows[at + 1 :]]}) for c in changes)
            yield replace(dual, **{part: rows[:at] + rows[at + 1 :]})
        yield replace(dual, **{part: []})


def test_no_forged_dual_proves_more():
    dual, family = find_gadget("even(a,b,c)", "2sat").bound.dual, Family("2sat").allowed()
    assert least_alpha(EVEN, family, dual) == 11
    refused = 0
    for forged in forgeries(dual):
        try:
            assert least_alpha(EVEN, family, forged) <= 11
        except FaultError:
            refused += 1
    assert refused > 50
    for other_source, other_family in [
        (EVEN - {(0, 0, 0)}, family),
        (EVEN, Family("2csp").allowed()),
    ]:
        with pytest.raises(FaultError):
            least_alpha(other_source, other_family, dual)
