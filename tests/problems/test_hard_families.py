from random import Random

import networkx as nx
import pytest

from mwtm_reduce.audit.families import families_for
from mwtm_reduce.problems import answers, conditions, hard_families, instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in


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
    (own,) = [own for own in hard_families.own_families(Cases(problem)) if own.name == family]
    case = own.make(Random(n), n)
    assert instances.fault(problem, case) is None
    assert not answers.is_yes(problem, case)


@pytest.mark.parametrize(
    "name", ["nae-sat", "one-in-three-sat", "circuit-sat", "3-colouring", "set-packing"]
)
def test_the_library_carries_parity_formulas_to_a_problem(name):
    cases = Cases(built_in(name))
    (own,) = [own for own in families_for(cases) if own.name == "parity formulas"]
    case = own.make(Random(0), 4)
    assert cases.admits(case)
    assert not answers.is_yes(cases.problem, case)
    assert sorted(cases.problem.instance_kind.items(*cases.problem.data(case)))  # of one type


@pytest.mark.parametrize("name", [n for n in PROBLEMS if "graph" in built_in(n).arguments])
def test_the_vertices_of_any_case_can_be_sorted(name):
    cases, rng = Cases(built_in(name)), Random(0)
    small = [case for n in (3, 4, 5, 6) * 3 if (case := cases.sample(rng, n))]
    large = [cases.enlarged(rng, 30, case) for case in small]
    hard = [family.make(rng, 6) for family in families_for(cases)]
    for case in filter(None, [*cases.tiny_open(False), *small, *large, *hard]):
        for graph in (part for part in case if isinstance(part, nx.Graph)):
            assert len(set(map(str, sorted(graph)))) == len(graph)


def test_nothing_is_carried_to_a_restricted_problem():
    problem = built_in("3-colouring")
    cases = Cases(problem, [conditions.built_in("planar", problem)])
    assert "parity formulas" not in [family.name for family in families_for(cases)]


def test_a_wide_gate_becomes_gates_of_two_operands():
    problem = built_in("circuit-sat")
    inputs = dict.fromkeys("abcde", ("input",))
    wide = inputs | {"all": ("and", *"abcd"), "not": ("not", "e"), 0: ("or", "all", "not", "all")}
    (narrow,) = problem.instance_kind.as_drawn(Random(0), wide)
    assert max(map(len, narrow.values())) == 3
    assert len(list(answers.enumerated(problem, (narrow,)))) == 16 + 1


def test_a_graph_without_triangles_has_none():
    assert not any(nx.triangles(hard_families.without_triangles(Random(0), 40)).values())
