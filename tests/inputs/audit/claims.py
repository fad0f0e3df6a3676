"""For each claim, reductions that keep it and reductions that do not."""

from functools import partial

import networkx as nx

from mwtm_reduce import Reduction, reduce_maxsat

paper = reduce_maxsat
tight = partial(reduce_maxsat, enforcement="tight")


def to_cover(graph, k=None):
    """From independent set."""
    target = (lambda best: len(graph) - best) if k is None else len(graph) - k
    return Reduction(graph, target, set(graph).difference)


def careless(graph):
    """Independent set to clique. Its decoder gives up on a clique that could still grow."""
    other = nx.complement(graph)

    def decode(clique):
        can_grow = any(all(u in other[v] for u in clique) for v in set(other) - clique)
        return set() if can_grow else clique

    return Reduction(other, lambda best: best, decode)


def to_clique(graph, k=None):
    return Reduction(nx.complement(graph), (lambda best: best) if k is None else k, set)


def one_more(graph):
    return Reduction(nx.complement(graph), lambda best: best + 1)


def to_tsp(graph, price=10):
    cities = nx.complete_graph(graph)
    for u, v, attributes in cities.edges(data=True):
        attributes["weight"] = 1 if graph.has_edge(u, v) else price * len(graph)
    return Reduction(cities, (len(graph), 10 * len(graph)), list)


too_cheap = partial(to_tsp, price=1)
