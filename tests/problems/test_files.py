"""What is written comes back, for every problem; and solutions from outside are understood."""

import json
from fractions import Fraction
from itertools import pairwise
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import Formula, InputError, InputWarning, Problem, read_case, write_case
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from mwtm_reduce.problems.files.api import CaseOptions, case_json, suffixes_of
from mwtm_reduce.problems.files.solutions import format_solution, read_solution
from tests.support import AWKWARD_NAMES, FIXTURES

ON_GRAPHS = ["clique", "feedback-arc-set", "max-cut", "tsp", "steiner-tree"]
ON_LISTS = ["set-cover", "hitting-set", "subset-sum", "knapsack", "integer-programming"]
NAMES = st.recursive(
    st.integers(-(2**70), 2**70)
    | st.text("1 é\n", max_size=3)
    | st.sampled_from([*AWKWARD_NAMES, 0.1, Fraction(1, 3)]),
    lambda inner: st.tuples(inner, inner) | st.frozensets(inner, max_size=2),
    max_leaves=4,
)
KINDLESS = Problem(
    "kindless",
    size=lambda data, k: 1,
    is_solution=lambda data, k, solution: True,
    encode=lambda model, data, k: set,
    draw=lambda rng, n: [],
)


def through_json(problem, case):
    reading = CaseOptions(strict=True, needs_number=False)
    return reading.parse(problem, case_json(problem, case).encode(), "f").case


def yes_case(problem):
    drawn = (case for seed in range(20) for case in Cases(problem).near_misses(Random(seed), 4))
    return next(case for case in drawn if answers.is_yes(problem, case))


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_problem_has_json_for_its_instances_and_solutions(name, write):
    problem = built_in(name)
    case = yes_case(problem)
    assert instances.show(problem, through_json(problem, case)) == instances.show(problem, case)
    solution = answers.tidied(problem, case, next(answers.solutions(problem, case)))
    back = read_solution(problem, case, write("solution", format_solution(problem, solution)))
    assert back == solution or problem.solution == "labelling"  # labels are numbered anew


@pytest.mark.filterwarnings("ignore::mwtm_reduce.InputWarning")
@pytest.mark.parametrize(
    "name",
    [
        "clique",
        "feedback-arc-set",
        "max-cut",
        "tsp",
        "steiner-tree",
        "set-cover",
        "hitting-set",
        "subset-sum",
        "knapsack",
        "integer-programming",
        "max-sat",
    ],
)
def test_each_format_keeps_the_instance_or_refuses_it(name, tmp_path):
    problem = built_in(name)
    case, written = yes_case(problem), []
    for suffix in suffixes_of(problem):
        path = tmp_path / f"f{suffix}"
        try:
            write_case(case, name, path)
        except InputError:
            assert not path.exists()
            continue
        back = read_case(path, name, problem.number_in(case))
        assert instances.size(problem, back) == instances.size(problem, case)
        assert len(list(answers.enumerated(problem, back))) == len(
            list(answers.enumerated(problem, case))
        )
        written.append(suffix)
    assert len(written) > 1


@settings(max_examples=40)
@given(st.lists(NAMES, min_size=2, max_size=4, unique=True))
def test_names_come_back_as_they_were(names):
    graph = nx.Graph()
    graph.add_edges_from(pairwise(names), weight=2**70)
    graph.nodes[names[0]].update(gadget=names[1], pos=(0, 1.5))
    back, k = through_json(built_in("max-cut"), (graph, None))
    assert (list(back), k) == (names, None)
    assert nx.utils.graphs_equal(back, graph)
    sets = (set(names), [frozenset(names[:1]), frozenset(names)], 1)
    assert through_json(built_in("set-cover"), sets) == sets


def test_a_problem_with_no_kind_keeps_every_type():
    data = ([[1], (2, [3])], {"set": {1}, 4: None}, {"a": True}, -(10**6000), Fraction(1, 2))
    assert through_json(KINDLESS, (data, 3)) == (data, 3)
    assert through_json(KINDLESS, (np.arange(2), np.int64(3))) == ([0, 1], 3)
    with pytest.raises(InputError, match="JSON cannot hold"):
        case_json(KINDLESS, (object(), 3))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ('"graph": {"vertices": [1],\n"edges": [[1, 2]]}', "f:2: .*'2' is not among the vertices"),
        ('"graph": {"vertices": [1], "edges": [],\n"weights": []}', "f:2: .*does not belong"),
        ('"graph": {"vertices": [null], "edges": []}', "f:1: .*malformed"),
        ('"graph": [], "k": 1', "f: .*must be a networkx graph"),
        ('"graph": [],\n"colours": 1', "f:2: .*the arguments of clique are graph, k"),
    ],
)
def test_faults_in_json(arguments, message):
    with pytest.raises(InputError, match=message):
        CaseOptions(1).parse(built_in("clique"), f'{{"arguments": {{{arguments}}}}}'.encode(), "f")


def test_files_of_this_release_open():
    saved = FIXTURES / "v4"
    graph, terminals, budget = read_case(saved / "steiner-tree.json", "steiner-tree", strict=True)
    assert list(graph.edges(data="weight")) == [("Łódź", (1, "x"), 2**70), ((1, "x"), 3, 2)]
    assert (terminals, budget, graph.nodes[3]) == ({"Łódź", 3}, 9, {"gadget": "end"})
    sets = [frozenset({1}), frozenset({(1, 2), frozenset({3})})]
    assert read_case(saved / "set-packing.json", "set-packing") == (sets, 2)
    assert read_case(saved / "knapsack.json", "knapsack") == ([(2, 10**4400)], 5, None)
    formula, k = read_case(saved / "max-sat.json", "max-sat")
    assert (formula.clauses, formula.weights, k) == ([[1, -2], [2]], [None, 3], 3)
    assert read_case(saved / "circuit-sat.json", "circuit-sat")[0]["y"] == ("not", "x")
    instance, target = read_case(saved / "mwtm-with-target.json", "mwtm")
    assert (len(instance.nodes), target) == (2, 4)


def test_json_of_another_problem_or_a_later_version(write):
    text = case_json(built_in("clique"), (nx.path_graph(2), 2))
    with pytest.warns(InputWarning, match="saved for 'clique', but read for colouring"):
        assert read_case(write("f.json", text), "colouring", 5)[1] == 5
    with pytest.raises(InputError, match="upgrade"):
        read_case(write("f.json", json.dumps(json.loads(text) | {"version": 2})), "clique")


ABC = nx.path_graph("abc")
CASES = {
    "sat": (Formula([[1], [-2], [3]]),),
    "vertex-cover": (ABC, 1),
    "colouring": (ABC, 2),
    "hamiltonian-path": (ABC,),
    "steiner-tree": (ABC, {"a", "b"}, 1),
    "subset-sum": ([3, 5, 9], 12),
}


@pytest.mark.parametrize(
    ("name", "text", "solution"),
    [
        ("sat", "c solver\ns SATISFIABLE\nv 1 -2\nv 3 0\n", [1, -2, 3]),
        ("sat", "SAT\n1 -2 3 0\n", [1, -2, 3]),
        ("sat", "o 0\ns OPTIMUM FOUND\nv 101\n", [1, -2, 3]),
        ("vertex-cover", "2\n", {"b"}),
        ("vertex-cover", "1\n2\n", {"b"}),  # the count comes first
        ("vertex-cover", '{"solution": ["b"]}', {"b"}),
        ("colouring", "s col 2\nl 1 1\nl 2 2\nl 3 1\n", {"a": 0, "b": 1, "c": 0}),
        ("colouring", "2 1 2\n", {"a": 1, "b": 0, "c": 1}),
        ("colouring", '{"a": "red", "b": "blue", "c": "red"}', {"a": 1, "b": 0, "c": 1}),
        ("hamiltonian-path", "TYPE : TOUR\nTOUR_SECTION\n3\n2\n1\n-1\nEOF\n", ["c", "b", "a"]),
        ("steiner-tree", "2 1\n", {("a", "b")}),
        ("steiner-tree", '[["b", "a"]]', {("a", "b")}),
        ("subset-sum", "1 3\n", {0, 2}),
        ("subset-sum", "[0, 2]", {0, 2}),
    ],
)
def test_solutions_from_outside(name, text, solution, write):
    assert read_solution(built_in(name), CASES[name], write("f", text)) == solution


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("sat", "c\ns UNSATISFIABLE\n", ":2: there is no solution"),
        ("sat", "v 1 -2 3 4 0\n", ":1: the formula has 3 variables"),
        ("sat", "v 1 2 3 0\n", "clause 2.* is false"),
        ("subset-sum", "0 2\n", ":1: found 0, but in plain text the items are numbered 1 to 3"),
        ("vertex-cover", '["d"]', "'d' is not one of the things"),
        ("colouring", "1 2 3\n", "3 different labels, of 2 allowed"),
    ],
)
def test_what_is_no_solution(name, text, message, write):
    with pytest.raises(InputError, match=message):
        read_solution(built_in(name), CASES[name], write("f", text))
