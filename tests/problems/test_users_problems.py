"""A problem that is only its kinds and a model in CPMpy, against plain definitions."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

import cpmpy as cp
import networkx as nx
import pytest

from mwtm_reduce import InputError, Problem
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.kinds import names
from mwtm_reduce.problems.modelling.clauses import TooHardError
from tests.problems.test_problems import compare_with_enumeration, frozen
from tests.support import ROOT


def path(graph, x):
    for u, v in nx.non_edges(graph):
        yield (x[u] < 0) | (x[v] < 0) | (cp.abs(x[u] - x[v]) != 1)
    yield cp.any([place == 0 for place in x.values()])


def hamiltonian_path(graph, x):
    for u, v in nx.non_edges(graph):
        yield cp.abs(x[u] - x[v]) != 1


def no_cycle(graph, x):
    """With variables of its own."""
    rank = {v: cp.intvar(0, len(graph)) for v in graph}
    return [x[u] | x[v] | (rank[u] < rank[v]) for u, v in graph.edges]


def count(graph, x):
    return sum(x.values())


TWINS = [
    Problem(
        "dominating-set",
        instance="graph",
        solution="subset",
        model=lambda graph, x: [cp.any([x[u] for u in [v, *graph[v]]]) for v in graph],
        minimize=count,
    ),
    Problem(
        "max-cut",
        instance="weighted-graph",
        solution="subset",
        model=lambda graph, x: [],
        maximize=lambda graph, x: sum(w * (x[u] != x[v]) for u, v, w in graph.edges(data="weight")),
    ),
    Problem(
        "colouring",
        instance=("graph", "number"),
        solution="labelling",
        model=lambda graph, k, x: (x[u] != x[v] for u, v in graph.edges),
    ),
    Problem(
        "partition",
        instance="numbers",
        solution="subset",
        model=lambda numbers, x: 2 * sum(a * x[at] for at, a in enumerate(numbers)) == sum(numbers),
    ),
    Problem(
        "sat",
        instance="formula",
        solution="assignment",
        model=lambda formula, x: [cp.any([x[a] if a > 0 else ~x[-a] for a in c]) for c in formula],
    ),
    Problem(
        "set-packing",
        instance="sets",
        solution="subset",
        model=lambda sets, x: [~(x[i] & x[j]) for i, j in combinations(x, 2) if sets[i] & sets[j]],
        maximize=count,
    ),
    Problem("hamiltonian-path", instance="graph", solution="order", model=hamiltonian_path),
    Problem(
        "longest-path",
        instance="graph",
        solution="sequence",
        model=path,
        maximize=lambda graph, x: sum(place > 0 for place in x.values()),
    ),
    Problem(
        "feedback-vertex-set", instance="digraph", solution="subset", model=no_cycle, minimize=count
    ),
    Problem(
        "exact-cover",
        instance="set-system",
        solution="subset",
        model=lambda universe, sets, x: [
            sum(x[i] for i in x if e in sets[i]) == 1 for e in universe
        ],
    ),
]


@pytest.mark.parametrize("problem", TWINS, ids=lambda problem: problem.name)
def test_it_has_the_solutions_of_the_built_in_problem(problem):
    rng, twin, seen = Random(0), built_in(problem.name), set()
    for case in (case for n in (1, 2, 3, 3, 4) for case in Cases(problem).near_misses(rng, n)):
        with suppress(TooHardError):
            seen.add(compare_with_enumeration(problem, case, most=30))
        found = set(map(frozen, answers.solutions(problem, case)))
        assert found == set(map(frozen, answers.enumerated(twin, case)))
    assert seen == {True, False}


@pytest.mark.parametrize("large", [2**31, 2**53, 2**62, 2**63, 2**70, 10**40])
def test_numbers_stay_exact(large):
    partition = TWINS[3]
    assert compare_with_enumeration(partition, ([large, large + 2, 1, 1],))
    assert not compare_with_enumeration(partition, ([large, large + 4, 1, 1],))
    either = replace(
        partition,
        model=lambda a, x: (a[0] * x[0] + a[1] * x[1] <= a[0]) | (a[1] * x[1] - a[0] * x[2] == 2),
    )
    assert compare_with_enumeration(either, ([large, large + 2, 1],))
    heavy = nx.Graph([(0, 1, {"weight": large}), (1, 2, {"weight": large + 1})])
    heavy.add_edge(0, 2, weight=large + 2)
    assert answers.best(TWINS[1], (heavy,)).value == 2 * large + 3


def test_an_undirected_edge_may_be_named_either_way():
    matching = Problem(
        "matching",
        instance="graph",
        solution="subset",
        items=lambda graph: graph.edges,
        model=lambda graph, x: [sum(x[edge] for edge in graph.edges(v)) <= 1 for v in graph],
        maximize=count,
    )
    graph = nx.path_graph(4)
    assert answers.best(matching, (graph,)).value == 2
    assert answers.flaw(matching, (graph, 2), [(1, 0), frozenset({2, 3})]) is None
    assert "breaks the constraint" in answers.flaw(matching, (graph, 2), pairwise([2, 1, 0]))


def test_a_model_that_disagrees_with_its_test_is_an_error_of_the_problem():
    def dominates(graph, chosen):
        return nx.is_dominating_set(graph, chosen)

    def each_once(graph, x):
        return [sum(x[u] for u in [v, *graph[v]]) == 1 for v in graph]

    case = (nx.cycle_graph(4), 2)
    too_tight = replace(TWINS[0], model=each_once, test=dominates)
    with pytest.raises(answers.ProblemError, match="refuses the solution"):
        answers.confirm_no(too_tight, case)
    too_loose = replace(TWINS[0], model=lambda graph, x: [], test=dominates)
    with pytest.raises(answers.ProblemError, match="allows"):
        list(answers.solutions(too_loose, case))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"instance": "grpah"}, "no kind of instance"),
        ({"solution": "set"}, "no kind of solution"),
        ({"instance": None}, "the kind of its instances"),
        ({"model": None}, "needs a model"),
        ({"maximize": count}, "one objective"),
        ({"instance": "set-system"}, r"its function model to take \(universe, sets, x\)"),
        ({"test": lambda chosen: True}, r"its function test to take \(graph, solution\)"),
        ({"solution": "labelling", "minimize": None}, "the number of its labels"),
    ],
)
def test_what_a_statement_lacks_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(TWINS[0], **change)


def test_the_guide_gives_each_kind_its_true_arguments():
    guide = (ROOT / "docs" / "guides" / "own-reduction.md").read_text(encoding="utf-8")
    table = guide.partition("| `instance` | Arguments |")[2].partition("\n\n")[0]
    rows = re.findall(r'^\| (`".*?) \| `(.*?)`', table, re.MULTILINE)
    told = {name: arguments for own, arguments in rows for name in re.findall('"(.*?)"', own)}
    assert told == {name: ", ".join(kind.names) for name, kind in names._INSTANCES.items()}
