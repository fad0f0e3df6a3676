"""Each variable is a wheel of triples, which leaves free either all its tips x or all its tips ¬x.

A wheel has a tip of each sign for each occurrence. A clause has a pair of elements that needs the
free tip of one of its literals, and two more pairs that clean up its other two free tips.

Kleinberg and Tardos, Algorithm Design (2006), section 8.6. There every wheel has tips for all
clauses, and a cleanup pair may take any tip, which makes the number of triples quadratic in both n
and m.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise, product

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import literal_name


def reduce(formula: Formula) -> Reduction:
    triples: list[tuple[str, str, str]] = []
    literal_of, places_of = {}, defaultdict(list)

    def tip(literal: int, place: str) -> str:
        return f"{literal_name(literal)} at {place}"

    for j, clause in enumerate(formula, 1):
        for at, literal in enumerate(clause, 1):
            place = f"{j}.{at}"
            places_of[abs(literal)].append(place)
            literal_of[len(triples)] = literal
            triples.append((f"p{j}", f"p{j}'", tip(literal, place)))
            for pair, either in product((f"q{j}", f"r{j}"), (literal, -literal)):
                triples.append((pair, f"{pair}'", tip(either, place)))
    for x, places in places_of.items():
        for place, following in pairwise([*places, places[0]]):
            triples.append((f"a{place}", f"a{place}'", tip(x, place)))
            triples.append((f"a{following}", f"a{place}'", tip(-x, place)))
    xs, ys, zs = (list(dict.fromkeys(triple[side] for triple in triples)) for side in range(3))

    def decode(chosen: Iterable[int]) -> set[int]:
        return {literal_of[at] for at in chosen if at in literal_of}

    return Reduction((xs, ys, zs, triples), None, decode)
