"""Every reduction of the library. None is loaded until it is used.

Each row has an estimate, from the ``Size`` of a typical input to that of the output.
"""

from math import log2

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.reductions.textbook.link import FROM_MODEL, Link
from mwtm_reduce.reductions.textbook.model_sizes import MODEL_CLAUSES
from mwtm_reduce.reductions.textbook.sizes import Size

Estimate = tuple[float, ...]

_SAME_VALUES = ("optimum", "L:1,1", "parameter")
_SAME_SOLUTIONS = ("count", *_SAME_VALUES)
_COMPLEMENTED = ("count", "optimum")


def _graph(vertices: float, edges: float, k: float = 0) -> Estimate:
    return vertices, edges, edges, k


def _threes(items: float, triples: float, k: float = 0) -> Estimate:
    """Clauses of three literals, or sets of three elements."""
    return items, triples, 3 * triples, k


def _numbers(count: float, bits: float) -> Estimate:
    """Their lengths are spread evenly, as when each has a leading digit of its own."""
    return count, bits, count * bits / 2


def _same(s: Size) -> Estimate:
    return s


def _complement(s: Size) -> Estimate:
    return _graph(s.n, s.non_edges, s.k)


def _cuts(s: Size) -> float:
    """How often a formula's long clauses are cut. It is less if short ones hide them."""
    return max(s.length - 3 * s.m, 0)


def _split(s: Size) -> Estimate:
    return _threes(s.n + _cuts(s), s.m + _cuts(s))


def _clause_tree(s: Size) -> Estimate:
    variables, clauses, literals, _ = _split(s)
    return 1 + 2 * variables + literals, variables + clauses, 0


def _max_tree(s: Size) -> Estimate:
    return 1 + 2 * s.n + s.length + s.m, s.n + s.m, 0


_FROM_FORMULAS = (
    Link("sat", "e3sat", _split),
    Link("sat", "3sat", _split, file="sat_to_e3sat"),
    Link(
        "sat",
        "3sat",
        lambda s: _threes(s.n + _cuts(s), s.m + 3 * _cuts(s)),
        ("count",),
        variant="parsimonious",
    ),
    Link("3sat", "e3sat", _split, file="sat_to_e3sat"),
    Link("3sat", "sat", _same, ("count",)),
    Link("e3sat", "3sat", _same, ("count",), file="three_sat_to_sat"),
    Link("e3sat", "sat", _same, ("count",), file="three_sat_to_sat"),
    Link("sat", "mwtm", _clause_tree),
    Link("3sat", "mwtm", _clause_tree, file="sat_to_mwtm"),
    Link("e3sat", "mwtm", _clause_tree, file="sat_to_mwtm"),
    Link("sat", "circuit-sat", lambda s: (s.n, s.n + s.m + 1, s.total), ("count",)),
    Link(
        "circuit-sat",
        "3sat",
        lambda s: _threes(s.n + s.length - s.m, 3 * (s.length - s.m) + 1),
        ("count",),
    ),
    Link("sat", "integer-programming", lambda s: (s.n, s.m + 1, s.n * (s.m + 1)), ("count",)),
    Link("sat", "clique", lambda s: _graph(s.length, s.length**2 / 2, s.m)),
    Link(
        "3sat", "colouring", lambda s: _graph(3 * s.n + s.m, s.n * (2.5 * s.n + 2 * s.m), s.n + 1)
    ),
    Link("e3sat", "independent-set", lambda s: _graph(s.length, s.length + s.sharing / 4, s.m)),
    Link(
        "e3sat", "vertex-cover", lambda s: _graph(2 * s.n + 3 * s.m, s.n + 6 * s.m, s.n + 2 * s.m)
    ),
    Link("e3sat", "3-colouring", lambda s: _graph(3 + 2 * s.n + 5 * s.m, 3 + 3 * s.n + 10 * s.m)),
    Link(
        "e3sat",
        "hamiltonian-cycle",
        lambda s: _graph(3 + 4 * s.n + 10 * s.m, 3 + 8 * s.n + 24 * s.m),
        ensures=("directed",),
    ),
    Link("e3sat", "subset-sum", lambda s: _numbers(2 * (s.n + s.m), log2(10) * (s.n + s.m))),
    Link("e3sat", "3d-matching", lambda s: _threes(18 * s.m, 21 * s.m)),
    Link("e3sat", "nae-sat", lambda s: _threes(s.n + s.m + 1, 2 * s.m), ensures=("width=3",)),
    Link("e3sat", "one-in-three-sat", lambda s: _threes(s.n + 4 * s.m, 3 * s.m)),
    Link(
        "nae-sat",
        "max-cut",
        lambda s: _graph(2 * s.n + s.length, s.length + s.sharing / 2),
        assumes=("width=3",),
    ),
    Link(
        "nae-sat",
        "3-colouring",
        lambda s: _graph(1 + 2 * s.n + 3 * s.m, 3 * s.n + 6 * s.m),
        assumes=("width=3",),
    ),
    Link("sat", "max-sat", lambda s: (s.n, s.m, s.length, s.m), ("count",)),
    Link("e3sat", "max-e3sat", lambda s: _threes(s.n, s.m, s.m), ("count",), file="sat_to_max_sat"),
    Link("max-2sat", "max-sat", _same, _SAME_SOLUTIONS),
    Link("max-e3sat", "max-sat", _same, _SAME_SOLUTIONS, file="max_2sat_to_max_sat"),
    Link(
        "max-e3sat",
        "max-2sat",
        lambda s: (s.n + s.m, 10 * s.m, 16 * s.m, s.k + 6 * s.m),
        ("optimum", "L:13,1"),
    ),
    Link("max-sat", "mwtm", _max_tree, ("optimum",)),
    Link("max-e3sat", "mwtm", _max_tree, ("optimum", "L:4,1")),
)

_FROM_GRAPHS = (
    Link("independent-set", "vertex-cover", lambda s: _graph(s.n, s.m, s.n - s.k), _COMPLEMENTED),
    Link(
        "vertex-cover",
        "independent-set",
        lambda s: _graph(s.n, s.m, s.n - s.k),
        _COMPLEMENTED,
        file="independent_set_to_vertex_cover",
    ),
    Link("independent-set", "clique", _complement, _SAME_SOLUTIONS),
    Link(
        "clique", "independent-set", _complement, _SAME_SOLUTIONS, file="independent_set_to_clique"
    ),
    Link("clique", "vertex-cover", lambda s: _graph(s.n, s.non_edges, s.n - s.k), _COMPLEMENTED),
    Link("independent-set", "set-packing", lambda s: (s.m, s.n, 2 * s.m, s.k), _SAME_SOLUTIONS),
    Link(
        "clique",
        "set-packing",
        lambda s: (s.non_edges, s.n, 2 * s.non_edges, s.k),
        _SAME_SOLUTIONS,
    ),
    Link("clique", "subgraph-isomorphism", lambda s: _graph(s.n, s.m)),
    Link("vertex-cover", "set-cover", lambda s: (s.m, s.n, 2 * s.m, s.k), _SAME_SOLUTIONS),
    Link("vertex-cover", "hitting-set", lambda s: (s.n, s.m, 2 * s.m, s.k), _SAME_VALUES),
    Link("vertex-cover", "dominating-set", lambda s: _graph(s.n + s.m, 3 * s.m, s.k), _SAME_VALUES),
    Link(
        "vertex-cover",
        "feedback-vertex-set",
        lambda s: _graph(s.n, 2 * s.m, s.k),
        _SAME_SOLUTIONS,
        ensures=("directed",),
    ),
    Link(
        "vertex-cover",
        "feedback-arc-set",
        lambda s: _graph(2 * s.n, s.n + 2 * s.m, s.k),
        _SAME_VALUES,
    ),
    Link(
        "vertex-cover",
        "hamiltonian-cycle",
        lambda s: _graph(12 * s.m + s.k, 16 * s.m + 2 * s.k * s.n),
        ensures=("undirected",),
    ),
    Link(
        "vertex-cover",
        "hamiltonian-cycle",
        lambda s: _graph(4 * s.m + s.k, 8 * s.m + 2 * s.k * s.n),
        ensures=("directed",),
        variant="directed",
    ),
    Link("dominating-set", "set-cover", lambda s: (s.n, s.n, s.n + 2 * s.m, s.k), _SAME_SOLUTIONS),
    Link("3-colouring", "colouring", lambda s: _graph(s.n, s.m, 3), ("count", "gap")),
    Link("colouring", "clique-cover", _complement, _SAME_SOLUTIONS),
    Link(
        "clique-cover", "colouring", _complement, _SAME_SOLUTIONS, file="colouring_to_clique_cover"
    ),
    Link("colouring", "sat", lambda s: (s.k * s.n, s.n + s.k * s.m, s.k * (s.n + 2 * s.m))),
    Link(
        "colouring",
        "exact-cover",
        lambda s: (s.n + s.k * s.m, s.k * (s.n + s.m), s.k * (s.n + 3 * s.m)),
    ),
    Link(
        "hamiltonian-cycle",
        "hamiltonian-cycle",
        lambda s: _graph(3 * s.n, 2 * s.n + s.m),
        ensures=("undirected",),
        variant="undirected",
    ),
    Link("hamiltonian-cycle", "hamiltonian-path", lambda s: _graph(s.n + 3, s.m + 4)),
    Link("hamiltonian-path", "hamiltonian-cycle", lambda s: _graph(s.n + 1, s.m + 2 * s.n)),
    Link("hamiltonian-path", "longest-path", lambda s: _graph(s.n, s.m, s.n - 1), ("count",)),
    Link(
        "hamiltonian-cycle",
        "tsp",
        lambda s: (s.n, s.n**2 / 2, s.n**2),
        ("count", "gap"),
        assumes=("undirected",),
    ),
)

_FROM_SETS = (
    Link("set-cover", "hitting-set", lambda s: (s.m, s.n, s.length, s.k), _SAME_VALUES),
    Link("hitting-set", "set-cover", lambda s: (s.m, s.n, s.length, s.k), _SAME_SOLUTIONS),
    Link(
        "exact-cover",
        "hitting-set",
        lambda s: (2 * s.m, s.m + s.sharing / 2, 2 * s.m + s.sharing, s.m),
        ("count",),
    ),
    Link(
        "exact-cover",
        "steiner-tree",
        lambda s: (1 + s.n + s.m, s.m + s.length, s.m + s.length * log2(s.n + 2)),
    ),
    Link("exact-cover", "3d-matching", lambda s: _threes(3 * s.length, s.sharing)),
    Link(
        "exact-cover",
        "subset-sum",
        lambda s: _numbers(s.m, s.n * log2(2 + 2 * s.length / max(s.n, 1))),
        ("count",),
    ),
    Link("3d-matching", "exact-cover", _same, ("count",)),
)

_FROM_NUMBERS = (
    Link("subset-sum", "partition", lambda s: (s.n + 2, s.m + log2(s.n + 1), s.length + 2 * s.m)),
    Link("subset-sum", "knapsack", lambda s: (s.n, s.m, 2 * s.length), ("count",)),
    Link(
        "subset-sum",
        "job-sequencing",
        lambda s: (s.n, s.m + log2(s.n + 1), 2 * s.length + s.n * s.m),
    ),
    Link("partition", "subset-sum", lambda s: (s.n, s.m + 1, s.length + s.n), ("count",)),
    Link("partition", "bin-packing", lambda s: (s.n, s.m, s.length, 2), ("count",)),
    Link("partition", "max-cut", lambda s: (s.n, s.n**2 / 2, s.n * s.length), ("count",)),
)

TEXTBOOK = (*_FROM_FORMULAS, *_FROM_GRAPHS, *_FROM_SETS, *_FROM_NUMBERS)


def _from_model(problem: str) -> Link:
    def estimate(s: Size) -> Estimate:
        clauses = MODEL_CLAUSES[problem](s)
        return clauses / 3, clauses, 2.5 * clauses

    return Link(problem, "sat", estimate, file=FROM_MODEL)


LINKS = (*TEXTBOOK, *map(_from_model, MODEL_CLAUSES))


def link_named(name: str) -> Link:
    for link in LINKS:
        if link.name == name:
            return link
    raise InputError(
        f"the library has no reduction {quoted(name)}; `mwtm-reduce problems` lists them"
    )
