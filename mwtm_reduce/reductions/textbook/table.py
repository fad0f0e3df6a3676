"""Every reduction of the library. None is loaded until it is used.

An estimate takes the n, m, length and k of a ``Size``, and returns those of the output.
"""

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.problems.catalogue import PROBLEMS
from mwtm_reduce.reductions.textbook.link import FROM_MODEL, Link


def _same(*size: int) -> tuple[int, ...]:
    return size


def _graph(vertices: float, edges: float, k: float = 0) -> tuple[float, ...]:
    return vertices, edges, edges, k


def _e3(n: int, m: int, length: int, k: int) -> tuple[float, ...]:
    clauses = max(m, length - 2 * m) + 7
    return n + clauses - m, clauses, 3 * clauses


def _clause_tree(n: int, m: int, length: int, k: int) -> tuple[float, ...]:
    variables, clauses, _ = _e3(n, m, length, k)
    return 1 + 2 * variables + 3 * clauses, variables + clauses, 0


_TEXTBOOK = (
    Link("sat", "mwtm", _clause_tree),
    Link("3sat", "mwtm", _clause_tree, file="sat_to_mwtm"),
    Link("e3sat", "mwtm", _clause_tree, file="sat_to_mwtm"),
    Link("sat", "e3sat", _e3),
    Link("3sat", "e3sat", _e3, file="sat_to_e3sat"),
    Link(
        "e3sat",
        "independent-set",
        lambda n, m, length, k: _graph(length, length + length**2 / (4 * n + 1), m),
    ),
    Link(
        "independent-set",
        "vertex-cover",
        lambda n, m, length, k: _graph(n, m, n - k),
        claims=("count", "optimum"),
    ),
)

LINKS = _TEXTBOOK + tuple(
    Link(
        name, "sat", lambda n, m, length, k: (3 * length, 9 * length, 27 * length), file=FROM_MODEL
    )
    for name in PROBLEMS
    if name != "sat" and not any((link.source, link.target) == (name, "sat") for link in _TEXTBOOK)
)


def link_named(name: str) -> Link:
    for link in LINKS:
        if link.name == name:
            return link
    raise InputError(
        f"the library has no reduction {quoted(name)}; `mwtm-reduce problems` lists them"
    )
