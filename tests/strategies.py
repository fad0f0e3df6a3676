from decimal import Decimal

from hypothesis import strategies as st

from mwtm_reduce import Formula

WEIGHTS = {
    "whole": st.integers(0, 20),
    "ties": st.integers(0, 1),
    "negative": st.integers(-20, 5),
    "decimal": st.integers(-999, 999).map(lambda units: Decimal(units) / 1000),
    "huge": st.integers(0, 3).map(lambda step: 10**15 + step) | st.integers(-3, 3),
    "forbidden": st.none() | st.integers(-5, 20),
    "sparse": st.sampled_from([0, 0, 0, 0, 1, 7]),
}


@st.composite
def formulas(draw, widths=(0, 5), weights=None, most_clauses=10):
    """Few variables, so that tautologies, repeats and contradictions are all common."""
    n = draw(st.integers(1, 4))
    literal = st.sampled_from([sign * x for x in range(1, n + 1) for sign in (1, -1)])
    clause = st.lists(literal, min_size=widths[0], max_size=widths[1])
    if widths[0] == 3:
        clause |= literal.map(lambda x: [x] * 3)
    elif draw(st.integers(0, 4)):
        clause = clause.filter(len)
    clauses = draw(st.lists(clause, max_size=most_clauses))
    return Formula(
        clauses, n, weights=None if weights is None else [draw(weights) for _ in clauses]
    )


@st.composite
def tables(draw, weight, most_nodes=9, most_tasks=4):
    """The parents of a tree or forest, in any order, and a row of weights per node."""
    nodes, tasks = draw(st.integers(1, most_nodes)), draw(st.integers(0, most_tasks))
    order = draw(st.permutations(range(nodes)))
    parents = [-1] * nodes
    for at, node in enumerate(order):
        above = draw(st.integers(-1, at - 1))
        parents[node] = order[above] if above >= 0 else -1
    return parents, [[draw(weight) for _ in range(tasks)] for _ in parents]
