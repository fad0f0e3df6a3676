"""Each link on degenerate instances, judged by enumeration, and its estimate and its picture."""

from itertools import combinations, islice
from math import dist
from random import Random

import networkx as nx
import pytest

from mwtm_reduce import Formula
from mwtm_reduce.problems import answers, conditions, instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.reductions.textbook.routes import breach
from mwtm_reduce.reductions.textbook.sizes import measure
from mwtm_reduce.reductions.textbook.table import LINKS, link_named
from tests.reductions.textbook.degenerate import degenerate

every_link = pytest.mark.parametrize("link", LINKS, ids=lambda link: link.name)
THREE_CLAUSES = Formula([[1, -2, -3], [-1, 2, 3], [1, 2, 3]])


def output(link, case):
    made = link.function(*case)
    return made, instances.as_case(built_in(link.target), made.instance, made.target)


def assert_right(link, case):
    source, target = built_in(link.source), built_in(link.target)
    made, reduced = output(link, case)
    shown = instances.show(source, case)
    assert instances.fault(target, reduced) is None, shown
    for name in link.ensures:
        assert conditions.built_in(name, target).breach(target, reduced) is None, shown
    solutions = list(islice(answers.solutions(target, reduced), 2))
    assert bool(solutions) == any(True for _ in answers.enumerated(source, case)), shown
    for solution in solutions:
        assert answers.flaw(source, case, made.decoded(solution)) is None, shown


@every_link
@pytest.mark.parametrize("most", [12, pytest.param(None, marks=pytest.mark.slow)])
def test_it_is_right_on_degenerate_instances(link, most):
    cases = degenerate(link.source) or list(islice(Cases(built_in(link.source)).tiny(False), 20))
    admitted = [case for case in cases if not breach(link, case)]
    assert len(admitted) >= 4
    for case in admitted[:most]:
        assert_right(link, case)


@every_link
@pytest.mark.slow
def test_its_estimate_is_near(link):
    source = built_in(link.source)
    cases = Cases(source, [conditions.built_in(name, source) for name in link.assumes])
    case = cases.hard(Random(0), 30)
    if link.variant == "undirected":
        case = (case[0].to_directed(),)  # any other stays as it is
    estimate = link.output_size(measure(link.source, case))
    real = measure(link.target, output(link, case)[1])
    # A model's size depends on much that a Size leaves out, such as the graph's treewidth.
    factor = 4 if link.is_from_model else 1.5
    assert 1 / factor <= estimate.total / real.total <= factor, (estimate, real)
    if not link.is_from_model:
        assert 1 / factor <= (estimate.n + 1) / (real.n + 1) <= factor, (estimate, real)
        # The number of a cut is a weight, on which no later size depends.
        assert link.target == "max-cut" or abs(estimate.k - real.k) <= 1, (estimate, real)


@pytest.mark.parametrize(
    ("name", "case"),
    [
        *(
            (f"e3sat-to-{target}", (THREE_CLAUSES,))
            for target in ("independent-set", "vertex-cover", "3-colouring", "hamiltonian-cycle")
        ),
        ("sat-to-clique", (THREE_CLAUSES,)),
        ("3sat-to-colouring", (THREE_CLAUSES,)),
        ("nae-sat-to-max-cut", (THREE_CLAUSES,)),
        ("nae-sat-to-3-colouring", (THREE_CLAUSES,)),
        ("vertex-cover-to-dominating-set", (nx.house_graph(), 3)),
        ("vertex-cover-to-feedback-arc-set", (nx.house_graph(), 3)),
        ("vertex-cover-to-hamiltonian-cycle", (nx.house_graph(), 3)),
        ("hamiltonian-cycle-to-hamiltonian-cycle-undirected", (nx.cycle_graph(4, nx.DiGraph),)),
        ("hamiltonian-cycle-to-hamiltonian-path", (nx.house_graph(),)),
        ("hamiltonian-path-to-hamiltonian-cycle", (nx.house_graph(),)),
        ("exact-cover-to-steiner-tree", ({1, 2, 3}, [{1, 2}, {2, 3}, {3}])),
        ("partition-to-max-cut", ([1, 2, 2, 5],)),
    ],
)
def test_there_are_gadgets_and_each_vertex_has_a_place_of_its_own(name, case):
    graph = output(link_named(name), case)[1][0]
    assert any(gadget for _, gadget in graph.nodes(data="gadget"))
    places = [pos for _, pos in graph.nodes(data="pos")]
    assert min(dist(*pair) for pair in combinations(places, 2)) >= 0.9


def test_subset_sum_has_a_decimal_column_for_each_variable_and_clause():
    made = link_named("e3sat-to-subset-sum").function(THREE_CLAUSES)
    literals = [100101, 100010, 10011, 10100, 1011, 1100]
    assert (made.instance, made.target) == ([*literals, 100, 200, 10, 20, 1, 2], 111444)
