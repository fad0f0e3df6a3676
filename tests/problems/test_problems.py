"""Each problem's model finds just the solutions that its plain test accepts."""

from contextlib import suppress
from itertools import chain, islice
from random import Random

import networkx as nx
import pytest
from pysat.solvers import Solver

from mwtm_reduce import Formula, InputError
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in, description, proper_name
from mwtm_reduce.problems.modelling.clauses import TooHardError

MOST_CANDIDATES = 130


def frozen(solution):
    if isinstance(solution, dict):
        return frozenset(solution.items())
    return frozenset(solution) if isinstance(solution, set) else tuple(solution)


def compare_with_enumeration(problem, case, most=MOST_CANDIDATES):
    expected = list(answers.enumerated(problem, case, most))
    found = list(answers.solutions(problem, case))
    assert len(found) == len(expected), instances.show(problem, case)
    assert set(map(frozen, found)) == set(map(frozen, expected))
    formula, decode = answers.as_formula(problem, case)
    with Solver(name="minisat22", bootstrap_with=formula.clauses) as solver:
        assert solver.solve() == bool(expected), instances.show(problem, case)
        assert not expected or answers.flaw(problem, case, decode(solver.get_model())) is None
    return bool(expected)


def few(items, count, rng):
    items = list(items)
    return rng.sample(items, min(count, len(items)))


@pytest.mark.parametrize("name", PROBLEMS)
def test_against_enumeration(name):
    problem, rng, seen = built_in(name), Random(0), set()
    cases = Cases(problem)
    tiny = (own for case in few(cases.tiny_open(False), 12, rng) for own in cases.closed(rng, case))
    drawn = (case for n in (1, 2, 3, 3, 4, 4, 5) for case in cases.near_misses(rng, n))
    for case in chain(tiny, drawn):
        with suppress(TooHardError):
            seen.add(compare_with_enumeration(problem, case))
    assert seen == {True, False}


@pytest.mark.parametrize("name", [name for name in PROBLEMS if built_in(name).objective])
def test_the_optimum_is_that_of_enumeration(name):
    problem, rng, compared = built_in(name), Random(1), 0
    for case in filter(None, (Cases(problem).sample(rng, n) for n in (2, 3, 3, 4, 4, 5))):
        data = case[:-1]
        with suppress(TooHardError):
            every = answers.enumerated(problem, (*data, None), 800)
            values = [answers.value(problem, data, solution) for solution in every]
            best = answers.best(problem, data)
            assert best.is_proven
            assert best.value == (max if problem.maximize else min)(values, default=None)
            compared += 1
    assert compared


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_kind_of_case_is_an_instance_and_both_answers_come(name):
    problem, rng, seen = built_in(name), Random(2), set()
    cases = Cases(problem)
    drawn = [case for n in (5, 6, 7, 8, 9, 10, 12) for case in cases.near_misses(rng, n)]
    for case in drawn:
        seen.add(answers.is_yes(problem, case))
        assert instances.as_case(problem, *instances.as_reduced(problem, case)) == case
    assert seen == {True, False}
    smaller = list(islice(cases.smaller(drawn[0]), 5))
    assert all(instances.size(problem, c) <= instances.size(problem, drawn[0]) for c in smaller)
    hard, large = cases.hard(rng, 20), cases.enlarged(rng, 200, drawn[0])
    assert hard
    for case in filter(None, (hard, large, cases.extreme(rng, 8))):
        assert instances.fault(problem, case) is None
        assert instances.show(problem, case)


EMPTY = nx.Graph()
DEGENERATE = {
    "sat": [(Formula([]),), (Formula([[]]),)],
    "nae-sat": [(Formula([[]]),), (Formula([[1, 1]]),)],
    "max-sat": [(Formula([[], [1], [-1]], weights=[2, None, 3]), k) for k in (-1, 0, 1)],
    "circuit-sat": [({"a": ("and",)},), ({"a": ("or",)},)],
    "hamiltonian-cycle": [(EMPTY,), (nx.path_graph(2),), (nx.DiGraph(nx.path_graph(2)),)],
    "hamiltonian-path": [(EMPTY,), (nx.path_graph(1),)],
    "3-colouring": [(EMPTY,)],
    "tsp": [(nx.complete_graph(n), k) for n in range(3) for k in (-1, 0, 1, 2)],
    "max-cut": [
        (nx.MultiGraph([(0, 1), (0, 1), (1, 1), (1, 2, {"weight": -3})]), k) for k in (2, 3)
    ],
    "feedback-vertex-set": [(nx.MultiGraph([(0, 1), (0, 1), (2, 2)]), k) for k in (1, 2)],
    "feedback-arc-set": [(nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (2, 2)]), k) for k in (1, 2, 3)],
    "steiner-tree": [(nx.path_graph(4), own, k) for own in ([], [1]) for k in (-1, 0, 2)],
    "subgraph-isomorphism": [(EMPTY, EMPTY), (nx.path_graph(1), EMPTY)],
    "set-cover": [(set(), [], k) for k in (-1, 0)] + [({1}, [set()], 1)],
    "exact-cover": [(set(), [set()]), ({1}, [])],
    "set-packing": [([set(), set()], k) for k in (2, 3)],
    "hitting-set": [([set()], 1), ([], 0), ([], -1)],
    "3d-matching": [
        ([], [], [], []),
        ([0], [0], [0], [(0, 0, 0)]),
        ([0, 1], [0], [0], [(0, 0, 0)]),
    ],
    "subset-sum": [([], 0), ([-2, 0, 5], 3), ([2], -1)],
    "partition": [([],), ([0, -1, 1],), ([-3],)],
    "3-partition": [([],), ([1, 1],), ([1, 1, 1, 1],), ([0, -1, 9],)],
    "knapsack": [([], -1, 0), ([], 0, 0), ([(-1, -1), (2, 3)], 1, 2)],
    "bin-packing": [([], -1, 0), ([], 1, -1), ([0], -1, 1), ([0, 0], 0, 3), ([2], 1, 1)],
    "job-sequencing": [([], -1), ([], 0), ([(0, 0, 0), (2, 1, 3)], 2)],
    "integer-programming": [([], []), ([[]], [-1]), ([[0], [0]], [0, 0])],
}
for _name in [
    "independent-set",
    "clique",
    "vertex-cover",
    "dominating-set",
    "colouring",
    "clique-cover",
]:
    DEGENERATE[_name] = [(g, k) for g in (EMPTY, nx.path_graph(1)) for k in (-1, 0, 1, 9)]
DEGENERATE["longest-path"] = DEGENERATE["clique"]


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_instance_is_judged_by_the_plain_definition(name):
    for case in DEGENERATE[name]:
        assert instances.fault(built_in(name), case) is None
        compare_with_enumeration(built_in(name), case)


@pytest.mark.parametrize(
    ("name", "data", "optimum"),
    [
        ("independent-set", (nx.petersen_graph(),), 4),
        ("dominating-set", (nx.petersen_graph(),), 3),
        ("feedback-vertex-set", (nx.petersen_graph(),), 3),
        ("max-cut", (nx.petersen_graph(),), 12),
        ("longest-path", (nx.petersen_graph(),), 9),
        ("colouring", (nx.mycielski_graph(4),), 4),
        ("clique", (nx.karate_club_graph(),), 5),
        ("vertex-cover", (nx.path_graph(301),), 150),
    ],
)
def test_known_optima(name, data, optimum):
    best = answers.best(built_in(name), data)
    assert (best.value, best.is_proven) == (optimum, True)


@pytest.mark.parametrize("name", PROBLEMS)
def test_what_is_no_instance_or_no_solution_gets_a_reason(name):
    problem = built_in(name)
    assert description(name)[1].startswith("A solution is")
    case = next(iter(Cases(problem).tiny(False)))
    assert instances.fault(problem, (*case, 1))
    for nonsense in (None, 1.5, "text", [[{}]]):
        assert instances.fault(problem, (nonsense, *case[1:]))
    for nonsense in (None, 1.5, "text", [{}]):
        assert answers.flaw(problem, case, nonsense)


def test_spellings():
    assert all(proper_name(name.upper().replace("-", "_")) == name for name in PROBLEMS)
    assert proper_name("1-in-3-SAT") == "one-in-three-sat"
    assert proper_name("Feedback node set") == "feedback-vertex-set"
    with pytest.raises(InputError, match="no problem '4sat'"):
        proper_name("4sat")


def test_a_large_sparse_graph_needs_no_clause_for_each_non_edge():
    graph, problem = nx.karate_club_graph(), built_in("clique")
    nx.add_path(graph, range(33, 500))
    assert [answers.is_yes(problem, (graph, k)) for k in (-1, 5, 6)] == [True, True, False]
    assert len(answers.as_formula(problem, (graph, 5))[0]) < 50_000
