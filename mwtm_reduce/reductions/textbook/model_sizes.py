"""About how many clauses each problem's model has, for the problems that reach SAT that way.

The constants were fitted to random instances of 10 to 40 items. A model that forbids cycles is
counted as on a sparse graph: on one of large treewidth it has more.
"""

from collections.abc import Callable
from math import sqrt

from mwtm_reduce.reductions.textbook.sizes import Size


def _counter(items: float, k: float) -> float:
    """It counts to k, or from the other end if that is nearer."""
    return items * (2 + 2 * sqrt(max(0, min(k, items - k))))


def _adder(terms: float, bits: float) -> float:
    """Each column of digits has a totalizer, which is quadratic."""
    return bits * (terms + 3)


def _no_cycle(s: Size) -> float:
    return 25 * s.m + s.n


def _max_sat(s: Size) -> float:
    return s.m + _counter(s.m, s.k)


def _exactly_one(s: Size) -> float:
    return s.n + 2 * s.length


def _subset_sum(s: Size) -> float:
    return _adder(s.n, s.length)


def _of_pairs(s: Size) -> float:
    """Knapsack and job sequencing have two sums, but each goes only one way."""
    return _adder(s.n, s.length) / 2


MODEL_CLAUSES: dict[str, Callable[[Size], float]] = {
    "nae-sat": lambda s: 2 * s.m,
    "one-in-three-sat": lambda s: 4 * s.m,
    "max-sat": _max_sat,
    "max-2sat": _max_sat,
    "max-e3sat": _max_sat,
    "circuit-sat": lambda s: s.m + s.length,
    "independent-set": lambda s: s.m + _counter(s.n / 2, s.k),
    "clique": lambda s: s.non_edges + _counter(s.n / 2, s.k),
    "vertex-cover": lambda s: s.m + _counter(s.n / 2, s.n - s.k),
    "dominating-set": lambda s: s.n + _counter(s.n, s.k),
    "feedback-vertex-set": lambda s: _no_cycle(s) / 2 + _counter(s.n, s.k),
    "feedback-arc-set": lambda s: _no_cycle(s) / 4 + _counter(s.m, s.k),
    "3-colouring": lambda s: 4 * s.n + 3 * s.m,
    "clique-cover": lambda s: s.k * (2 * s.n + s.non_edges),
    "hamiltonian-cycle": _no_cycle,
    "hamiltonian-path": _no_cycle,
    "longest-path": lambda s: _no_cycle(s) + _counter(s.n, s.k),
    "tsp": lambda s: 1.5 * s.n**3,
    "max-cut": lambda s: 2 * s.m + _adder(s.m, s.length) / 3,
    "steiner-tree": lambda s: _no_cycle(s) + _adder(s.m, s.length) / 3,
    "subgraph-isomorphism": lambda s: 4 * s.n**2,
    "set-cover": lambda s: s.n + _counter(s.m, s.k),
    "exact-cover": _exactly_one,
    "set-packing": lambda s: s.sharing / 2 + _counter(s.m / 2, s.k),
    "hitting-set": lambda s: s.m + _counter(s.n, s.k),
    "3d-matching": _exactly_one,
    "subset-sum": _subset_sum,
    "partition": _subset_sum,
    "3-partition": lambda s: s.n + 6 * s.n**3 / 2 ** min(s.m, 64),
    "knapsack": _of_pairs,
    "bin-packing": lambda s: s.k * _subset_sum(s),
    "job-sequencing": _of_pairs,
    "integer-programming": lambda s: 7 * s.m + s.length / 20,
    "mwtm": lambda s: _adder(s.m, 30 * s.n * s.m),
}
