"""From the flags to a chain, and through it and back."""

import networkx as nx
import pytest

from mwtm_reduce import Formula, InputError, Reduction, reduce_case
from mwtm_reduce.reductions.plan import Plan
from tests.support import ROOT

GADGET = str(ROOT / "instances" / "gadgets" / "3sat-to-max-2sat.gadget")


def complement(graph, k):
    return Reduction(nx.complement(graph), k, set)


def others(graph, k):
    return graph, len(graph) - k, set(graph).difference


@pytest.mark.parametrize(
    ("flags", "problems"),
    [
        ({}, "sat mwtm"),
        ({"source": "3-coloring"}, "3-colouring sat mwtm"),
        ({"source": "clique", "target": "clique"}, "clique"),
        ({"reductions": ["e3sat-to-independent-set"]}, "e3sat independent-set"),
        ({"reductions": ["sat-to-e3sat", complement], "target": "clique"}, "sat e3sat clique"),
        ({"reductions": [complement], "target": "clique"}, "sat e3sat clique"),
        (
            {"source": "clique", "reductions": [others, "library"], "via": ["sat"]},
            "clique sat mwtm",
        ),
        ({"source": "vc", "via": ["sat"], "target": "e3sat"}, "vertex-cover sat e3sat"),
        ({"source": "3sat", "target": "max-2sat", "reductions": [GADGET]}, "3sat max-2sat"),
    ],
)
def test_the_problems_that_the_flags_pass_through(flags, problems):
    assert Plan.named(**flags).chain().problems == problems.split()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"reductions": [complement, others]}, "name the problem between"),
        ({"reductions": [complement], "via": ["clique"]}, "one --via between each two"),
        ({"reductions": ["sat-to-e3sat"], "source": "clique"}, "goes from sat, not from clique"),
        ({"reductions": ["sat-to-e3sat", "sat-to-mwtm"]}, "goes from sat, not from e3sat"),
        ({"reductions": ["sat-to-nowhere"]}, "the library has no reduction"),
        ({"reductions": ["mine.py"]}, "FILE.py:NAME"),
    ],
)
def test_flags_that_make_no_chain(flags, message):
    with pytest.raises(InputError, match=message):
        Plan.named(**flags)


def through(first, second):
    chain = {"reduction": [first, second], "via": "independent-set"}
    return reduce_case((nx.path_graph(4), 2), "clique", "vertex-cover", **chain)


def test_decoders_compose():
    made = through(complement, others)
    assert (set(made.instance.edges), made.target) == ({(0, 2), (0, 3), (1, 3)}, 2)
    assert made.decoded({0, 3}) == {1, 2}
    with pytest.raises(InputError, match="no solution of vertex-cover"):
        made.decoded({0})


def test_the_link_at_fault_is_named():
    def keeps_the_cover(graph, k):
        return graph, len(graph) - k, iter

    with pytest.raises(InputError, match="keeps_the_cover gives no solution of independent-set"):
        through(complement, keeps_the_cover).decoded({0, 3})
    with pytest.raises(InputError, match="<lambda> made no instance of independent-set"):
        through(lambda graph, k: ([], k), others)
    assert not through(lambda graph, k: (graph, k), others).can_extract


def test_a_function_cannot_change_the_users_instance():
    def in_place(graph, k):
        graph.clear_edges()
        return graph, k, set

    graph = nx.path_graph(3)
    reduce_case((graph, 1), "clique", "clique", reduction=in_place)
    assert graph.number_of_edges() == 2


def test_the_size_is_told_before_anything_is_built():
    with pytest.raises(InputError, match=r"about 9,000 vertices and 40,495,500 edges, .* limit"):
        reduce_case((nx.empty_graph(9000), 3), "independent-set", "clique")
    formula = Formula([[1, 2, -1]] * 30_000)
    with pytest.raises(InputError, match="e3sat-to-subset-sum would make about"):
        reduce_case(formula, "e3sat", "subset-sum")
