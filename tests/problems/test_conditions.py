"""Cases are drawn inside a condition, and a case outside it gets a witness."""

from collections import Counter
from random import Random

import networkx as nx
import pytest

from mwtm_reduce import Formula, InputError
from mwtm_reduce.problems import answers, conditions
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in

DEFINITIONS = {
    "directed": lambda g, *_: g.is_directed(),
    "undirected": lambda g, *_: not g.is_directed(),
    "connected": lambda g, *_: nx.is_connected(g.to_undirected()),
    "bipartite": lambda g, *_: nx.is_bipartite(g),
    "planar": lambda g, *_: nx.is_planar(g),
    "unweighted": lambda g, *_: g.size("weight") == g.size(),
    "max-degree=3": lambda g, *_: max(degree for _, degree in g.degree) <= 3,
    "k=4": lambda g, k: k == 4,
    "width=2": lambda f: f.widths.max() <= 2,
    "exact-width=3": lambda f: f.is_e3,
    "occurrences=3": lambda f: max(Counter(abs(f.literals)).values(), default=0) <= 3,
    "distinct-variables": lambda f: all(len({abs(x) for x in c}) == len(c) for c in f),
    "monotone": lambda f: all(len({x > 0 for x in c}) == 1 for c in f),
    "positive": lambda f: (f.literals > 0).all(),
}


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("hamiltonian-cycle", "directed"),
        ("hamiltonian-cycle", "undirected bipartite"),
        ("3-colouring", "planar"),
        ("vertex-cover", "connected planar max-degree=3"),
        ("max-cut", "unweighted connected"),
        ("colouring", "k=4"),
        ("sat", "width=2"),
        ("sat", "occurrences=3"),
        ("nae-sat", "distinct-variables exact-width=3"),
        ("e3sat", "monotone"),
        ("one-in-three-sat", "positive"),
    ],
)
def test_large_cases_are_drawn_inside_with_both_answers(name, texts):
    problem, rng = built_in(name), Random(0)
    cases = Cases(problem, [conditions.built_in(text, problem) for text in texts.split()])
    drawn = [case for n in (6, 8, 10, 12, 14) * 2 for case in cases.near_misses(rng, n)]
    assert len(drawn) >= 10
    assert all(DEFINITIONS[text](*case) for case in drawn for text in texts.split())
    assert {answers.is_yes(problem, case) for case in drawn} == {True, False}


@pytest.mark.parametrize(
    ("text", "case", "witness"),
    [
        ("planar", (nx.complete_graph(5), 1), "a subdivided K5 on [0, 1, 2, 3, 4]"),
        ("planar", (nx.petersen_graph(), 1), "a subdivided K3,3"),
        ("max-degree=2", (nx.star_graph(3), 1), "the vertex 0 has degree 3"),
        ("bipartite", (nx.cycle_graph(3), 1), "the odd cycle"),
        ("connected", (nx.empty_graph(2), 1), "no path joins 0 and 1"),
        ("directed", (nx.empty_graph(2), 1), "not directed"),
        ("k=3", (nx.empty_graph(2), 4), "its number is 4"),
        ("width=1", (Formula([[1], [1, -2]]),), "clause 2, (x1 ∨ ¬x2), has 2 literals"),
        ("occurrences=1", (Formula([[1], [-1]]),), "x1 occurs 2 times"),
        ("distinct-variables", (Formula([[1, -1]]),), "repeats a variable"),
        ("monotone", (Formula([[1, -2]]),), "both signs"),
    ],
)
def test_witnesses(text, case, witness):
    problem = built_in("clique" if len(case) == 2 else "sat")
    assert witness in conditions.built_in(text, problem).breach(problem, case)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("flat", "there is no condition"),
        ("width", "is written width=W"),
        ("monotone=2", "is written monotone"),
        ("planar", "is about a graph, and sat has none"),
        ("k=3", "is about a number"),
    ],
)
def test_a_condition_that_makes_no_sense(text, message):
    with pytest.raises(InputError, match=message):
        conditions.built_in(text, built_in("sat"))
