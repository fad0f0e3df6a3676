"""How large an instance is, in enough detail to estimate what a reduction makes of it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from mwtm_reduce.problems.catalogue import built_in


class Size(NamedTuple):
    """What the fields count depends on the kind of instance.

    ========  =========  ===================  ======================
    Kind      n          m                    length
    ========  =========  ===================  ======================
    formula   variables  clauses              literals
    circuit   inputs     other gates          operands
    graph     vertices   edges                bits of the weights
    sets      elements   sets or triples      members of those
    numbers   items      bits of the longest  bits of all
    matrix    columns    rows                 entries
    tree      nodes      tasks                0
    ========  =========  ===================  ======================

    ``k`` is the problem's argument of that name, or its bins, held between 0 and the larger of n
    and m. It is 0 if there is none.
    """

    n: int
    m: int
    length: int
    k: int = 0

    @property
    def total(self) -> int:
        return self.n + self.m + self.length

    @property
    def non_edges(self) -> int:
        return max(0, self.n * (self.n - 1) // 2 - self.m)

    @property
    def sharing(self) -> float:
        """The ordered pairs of occurrences of one variable or element, if those fall at random."""
        return self.length + self.length**2 / max(self.n, 1)


_UNITS = {
    "formula": ("variables", "clauses"),
    "circuit": ("inputs", "gates"),
    "graph": ("vertices", "edges"),
    "sets": ("elements", "sets"),
    "triples": ("elements", "triples"),
    "matrix": ("columns", "rows"),
    "instance": ("nodes", "tasks"),
}


def in_words(problem: str, size: Size) -> str:
    """The first two fields, in the problem's terms.

    >>> in_words("clique", Size(1200, 5000, 5000))
    '1,200 vertices and 5,000 edges'
    """
    for argument in built_in(problem).arguments:
        if units := _UNITS.get(argument):
            return f"{size.n:,} {units[0]} and {size.m:,} {units[1]}"
    return f"{size.n:,} items of up to {size.m:,} bits"


def measure(problem: str, case: Sequence[Any]) -> Size:
    """The size of an instance of a built-in problem, given as all of its arguments."""
    given = dict(zip(built_in(problem).arguments, case, strict=True))
    n, m, length = _counts(given)
    k = given.get("k", given.get("bins"))
    return Size(n, m, length, 0 if k is None else max(0, min(int(k), max(n, m))))


def _counts(given: dict[str, Any]) -> tuple[int, int, int]:
    match given:
        case {"formula": formula}:
            return formula.variables, len(formula), len(formula.literals)
        case {"circuit": circuit}:
            inputs = sum(gate[0] == "input" for gate in circuit.values())
            return inputs, len(circuit) - inputs, sum(len(gate) - 1 for gate in circuit.values())
        case {"graph": graph}:
            weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
            return len(graph), len(weights), sum(map(_bits, weights))
        case {"sets": sets}:
            elements = set(given.get("universe", ())).union(*sets)
            return len(elements), len(sets), sum(map(len, sets))
        case {"xs": xs, "ys": ys, "zs": zs, "triples": triples}:
            return len(xs) + len(ys) + len(zs), len(triples), 3 * len(triples)
        case {"matrix": matrix}:
            columns = max(map(len, matrix), default=0)
            return columns, len(matrix), columns * len(matrix)
        case {"instance": instance}:
            return len(instance.nodes), len(instance.tasks), 0
    items = next(iter(given.values()))
    rows = [item if isinstance(item, Sequence) else [item] for item in items]
    bits = [_bits(number) for row in rows for number in row]
    return len(items), max(bits, default=0), sum(bits)


def _bits(number: Any) -> int:
    """A weight that the problem ignores may be anything."""
    return max(1, number.bit_length()) if isinstance(number, int) else 1
