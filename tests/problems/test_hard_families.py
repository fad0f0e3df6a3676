from random import Random

import networkx as nx
import pytest

from mwtm_reduce.problems import answers, hard_families, instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("e3sat", "pigeonhole formulas"),
        ("e3sat", "parity formulas"),
        ("3-colouring", "graphs with no triangle"),
        ("hamiltonian-cycle", "graphs with two unequal sides"),
        ("exact-cover", "even sets in an odd universe"),
        ("3d-matching", "triples with too few partners"),
    ],
)
@pytest.mark.parametrize("n", [4, 5, 7])
def test_each_is_a_no_instance(name, family, n):
    problem = built_in(name)
    (own,) = [own for own in hard_families.families_for(Cases(problem)) if own.name == family]
    case = own.make(Random(n), n)
    assert instances.fault(problem, case) is None
    assert not answers.is_yes(problem, case)


def test_a_graph_without_triangles_has_none():
    assert not any(nx.triangles(hard_families.without_triangles(Random(0), 40)).values())
