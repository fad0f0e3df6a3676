"""Both ways to forbid a cycle, against networkx."""

from random import Random

import networkx as nx
import pytest

from mwtm_reduce import Formula
from mwtm_reduce.problems.modelling import graphs
from mwtm_reduce.problems.modelling.model import Model, Purpose
from tests.support import is_satisfiable


@pytest.mark.parametrize("most_shortcuts", [-1, 1000], ids=["ranks", "elimination"])
def test_the_used_arcs_have_no_cycle(most_shortcuts, monkeypatch):
    monkeypatch.setattr(graphs, "_MOST_SHORTCUTS", most_shortcuts)
    rng, seen = Random(1), set()
    for n in [*range(1, 10)] * 8:
        model, used = Model(Purpose.FORMULA, 10**6), nx.DiGraph()
        arcs = [(u, v, model.variable()) for u in range(n) for v in range(n) if rng.random() < 0.7]
        for u, v, literal in arcs:
            if rng.random() < (0.9 if u < v else 0.3 / n):
                used.add_edge(u, v)
                model.clause([literal])
        graphs.acyclic(model, arcs)
        expected = nx.is_directed_acyclic_graph(used)
        assert is_satisfiable(Formula(model.clauses)) == expected
        seen.add(expected)
    assert seen == {True, False}
