"""Each variable is a row of vertices. A tour crosses it to the right if the variable is true.

An occurrence has two neighbours in its row, between which the tour can visit its clause, but only
in the direction that makes the literal true. A spacer on each side keeps the tour in that row.
"""

import networkx as nx

from mwtm_reduce import Reduction


def reduce(formula):
    graph, n = nx.DiGraph(), formula.variables
    rows = {x: [(x, "start"), (x, "spacer")] for x in range(1, n + 1)}
    for j, clause in enumerate(formula.clauses):
        for k, literal in enumerate(clause):
            left, right, spacer = ((j, k, part) for part in ("left", "right", "spacer"))
            rows[abs(literal)] += [left, right, spacer]
            nx.add_path(graph, [left, f"C{j}", right][:: 1 if literal > 0 else -1])
    for x, row in rows.items():
        row.append((x, "end"))
        nx.add_path(graph, row)
        nx.add_path(graph, row[::-1])
        for end in (row[0], row[-1]):
            nx.add_path(graph, [(x, "gate"), end, (x % n + 1, "gate")])

    def decode(tour):
        after = dict(zip(tour, tour[1:] + tour[:1], strict=True))
        return [x for x in rows if after[x, "gate"] == (x, "start")]

    return Reduction(graph, None, decode)
