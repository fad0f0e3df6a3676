"""The finite check against enumeration, and what it claims against whole instances."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from pysat.solvers import Solver

from mwtm_reduce.checker import gadget_best
from mwtm_reduce.errors import InputError
from mwtm_reduce.gadgets import maxsat, verify
from mwtm_reduce.gadgets.gadget import Gadget, read_gadget
from mwtm_reduce.workflows.gadgets import verify_gadget
from tests.gadgets import plain
from tests.gadgets.plain import SHIPPED

KNOWN = {  # alpha, whether it is exact, whether it is parsimonious, and whose constraints it has
    "split-clause": ("2", True, False, "e3sat"),
    "3sat-to-nae": ("2", True, False, "nae-sat"),
    "3sat-to-one-in-three": ("3", True, False, "one-in-three-sat"),
    "3sat-to-max-2sat": ("7", False, False, "max-2sat"),
    "3sat-to-max-2sat-best": ("7/2", False, False, "max-2sat"),
    "nae-to-max-cut": ("1", False, False, "max-cut"),
    "crossover": ("24", True, False, "3-colouring"),
    "pad-one": ("8", True, True, "e3sat"),
    "pad-two": ("8", True, True, "e3sat"),
    "pad-one-misprinted": ("8", True, True, "sat"),
    "pad-two-misprinted": ("8", True, True, "sat"),
}


@pytest.mark.parametrize("path", sorted(SHIPPED.iterdir()), ids=lambda path: path.stem)
def test_the_shipped_gadgets(path):
    *known, target = KNOWN[path.stem]
    report = verify_gadget(path, to=target)
    assert report.passed
    assert report.is_strict
    assert [str(report.alpha), report.is_exact, report.is_parsimonious] == known


@pytest.mark.parametrize("name", ["pad-one-misprinted", "pad-two-misprinted"])
def test_the_misprinted_padding_leaves_e3sat(name):
    report = verify_gadget(SHIPPED / f"{name}.gadget", to="e3sat")
    assert report.passed is False
    assert report.checks[0].text.startswith("line 3: or(a, ")


@pytest.mark.parametrize("engine", [gadget_best.best_table, maxsat.best_table])
@pytest.mark.parametrize("values", [2, 3])
def test_the_table_is_that_of_enumeration(engine, values, monkeypatch):
    monkeypatch.setattr(verify, "best_table", engine)
    rng, huge = Random(values), 2**70 if engine is gadget_best.best_table else 2**50
    for weights in [(1, 2, Fraction(1, 3)), (1, 100, 255), (1, huge)] * 12:
        gadget = plain.random_gadget(rng, values, "ab", "wxyz"[values - 2 :], 7, weights)
        report, body = verify_gadget(gadget), plain.plain_form(gadget.constraints)
        for row, scores in zip(report.rows, plain.scores(gadget), strict=True):
            named = zip(gadget.primary + gadget.fresh, row.assignment + row.witness, strict=True)
            assert row.best == max(scores) == plain.score(body, dict(named))
            if row.best == gadget.whole_weight:
                assert row.is_unique == (scores.count(row.best) == 1)


def put(constraints, names):
    def term(t):
        if type(t) is int:
            return t
        return f"-{names[t[1:]]}" if t[0] == "-" else names[t]

    return [(weight, name, list(map(term, terms))) for weight, name, terms in constraints]


@pytest.mark.parametrize("values", [2, 3])
def test_the_stated_relation_holds_of_random_instances(values):
    rng, seen = Random(values), Counter()
    while (
        min(seen[kind] for kind in ("loose", "inexact", "exact", "parsimonious", "yes", "no")) < 5
    ):
        drawn = plain.random_gadget(rng, values, fresh=rng.choice(["", "x"]), most=5)
        body = plain.plain_form(drawn.constraints)
        bests = dict(zip(drawn.source_table, map(max, plain.scores(drawn)), strict=True))
        # It is a gadget for just one source: the one that holds where the best is highest.
        top = {row for row in bests if bests[row] == max(bests.values())}
        is_gadget = top == {row for row in bests if drawn.source_table[row]}
        assert verify_gadget(drawn).is_gadget == is_gadget
        if len(top) == len(bests):
            continue
        gadget = Gadget(
            (lambda *row, top=top: row in top, *drawn.primary), drawn.constraints, values
        )
        report = verify_gadget(gadget)
        m, fresh, uses, copies = rng.randint(1, 3), [], [], []
        for at in range(m):
            uses.append(rng.choices("pq", k=len(gadget.primary)))
            own = [f"{name}{at}" for name in gadget.fresh]
            copies += put(
                body, dict(zip(gadget.primary + gadget.fresh, uses[-1] + own, strict=True))
            )
            fresh += own
        old = [
            sum(tuple(map(row.get, use)) in top for use in uses)
            for row in plain.assignments("pq", values)
        ]
        new = [plain.score(copies, row) for row in plain.assignments([*"pq", *fresh], values)]
        c, s, least, opt = report.c, report.s, report.least, max(old)
        assert least * m + (c - least) * opt <= max(new) <= s * m + (c - s) * opt
        assert report.is_strict == (least == s)
        assert (opt == m) == (max(new) == c * m)
        solutions = new.count(sum(weight for weight, _, _ in copies))
        assert bool(solutions) == (opt == m and report.is_exact)
        assert solutions == old.count(m) or not report.is_parsimonious
        seen["yes" if opt == m else "no"] += 1
        seen["loose"] += not report.is_strict
        seen[
            "parsimonious" if report.is_parsimonious else "exact" if report.is_exact else "inexact"
        ] += 1


def test_the_crossover_is_planar_with_its_ends_in_order():
    graph = nx.Graph(
        each.variables for each in read_gadget(SHIPPED / "crossover.gadget").constraints
    )
    nx.add_cycle(graph, ends := ["north", "east", "south", "west"])
    graph.add_edges_from(("outside", end) for end in ends)
    assert nx.is_planar(graph)


def test_the_crossover_without_each_edge():
    """A SAT solver says which colourings of the ends extend."""
    whole = read_gadget(SHIPPED / "crossover.gadget")
    colours = {
        name: range(3 * at + 1, 3 * at + 4) for at, name in enumerate(whole.primary + whole.fresh)
    }
    verdicts = set()
    for kept in combinations(whole.constraints, 23):
        report, wrong = verify_gadget(Gadget([*whole.source], kept, 3)), []
        with Solver(bootstrap_with=map(list, colours.values())) as solver:
            for edge in kept:
                for x, y in zip(*(colours[end] for end in edge.variables), strict=True):
                    solver.add_clause([-x, -y])
            for row in report.rows:
                ends = [
                    colours[end][k] for end, k in zip(whole.primary, row.assignment, strict=True)
                ]
                if solver.solve(ends) != row.satisfies:
                    wrong.append(row)
        assert (report.is_gadget, report.faults) == (not wrong, tuple(wrong))
        verdicts.add(report.is_gadget)
    assert verdicts == {True, False}


def test_a_long_chain_is_enumerated():
    links = [f"eq(y{at}, y{at + 1})" for at in range(300)]
    report = verify_gadget(Gadget("eq(a, b)", ["eq(a, y0)", *links, "eq(y300, b)"]))
    assert (report.method, report.alpha, report.is_parsimonious) == ("enumeration", 302, True)


def test_closely_joined_variables_go_to_maxsat():
    clique = [f"or(y{u}, y{v})" for u, v in combinations(range(30), 2)]
    gadget = Gadget("or(a, b)", [*clique, "or(a, b, -y0)", "or(a, b, -y1)"])
    report = verify_gadget(gadget)
    assert (report.method, report.alpha, report.is_exact) == ("RC2", 437, True)
    assert verify_gadget(gadget, time_limit=0).passed is None


def test_a_constraint_may_be_any_function():
    def majority(a, b, c):
        return a + b + c >= 2

    pairs = [(0.5, max, "a", "b"), (Fraction(1, 2), lambda a, c: a or c), (0.5, "or(b, c)")]
    report = verify_gadget(Gadget(majority, pairs))
    assert (report.c, report.s, report.least, report.is_strict) == (Fraction(3, 2), 1, 0, False)
    with pytest.raises(InputError, match="names no variables"):
        Gadget(majority, [max])


def test_both_kinds_of_fault_are_named():
    gadget = read_gadget(SHIPPED / "3sat-to-max-2sat.gadget")
    heavier = [replace(gadget.constraints[0], weight=Fraction(2)), *gadget.constraints[1:]]
    short = verify_gadget(Gadget([*gadget.source], heavier)).faults
    assert [row.assignment for row in short] == [(0, 0, 1), (0, 1, 0), (0, 1, 1)]
    high = verify_gadget(Gadget("or(a, b)", ["or(a, y)", "or(y, b)"])).faults
    assert [row.assignment for row in high] == [(0, 0)]
