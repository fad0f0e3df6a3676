"""A variable for each vertex and colour. A vertex has some colour, and no neighbour has it too."""

from mwtm_reduce import Formula, Reduction


def reduce(graph, k):
    has = {(v, c): at * k + c + 1 for at, v in enumerate(graph) for c in range(k)}
    clauses = [[has[v, c] for c in range(k)] for v in graph]
    clauses += [[-has[u, c], -has[v, c]] for u, v in graph.edges for c in range(k)]

    def decode(true):
        return {v: c for (v, c), variable in has.items() if variable in true}

    return Reduction(Formula(clauses, len(has)), None, decode)
