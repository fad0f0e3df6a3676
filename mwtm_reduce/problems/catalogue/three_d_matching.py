"""Do some of the triples use each element once? A solution is a set of positions in the list."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.sets import Triples, holders
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(xs: Any, ys: Any, zs: Any, triples: Sequence[Any], chosen: set[int]) -> Iterator[str]:
    for place, side in enumerate((xs, ys, zs)):
        times = Counter(triples[at][place] for at in chosen)
        yield from (f"it uses {e!r} {times[e]} times" for e in side if times[e] != 1)


def _encode(model: Model, xs: Any, ys: Any, zs: Any, triples: Sequence[Any]) -> Reader:
    model.expect(9 * len(triples))  # a triple is in three sequential counters
    is_chosen = [model.choice(at) for at in range(len(triples))]
    if not len(set(xs)) == len(set(ys)) == len(set(zs)):
        model.clause([])  # it would be a pigeonhole problem
    for place, side in enumerate((xs, ys, zs)):
        for positions in holders(side, ([triple[place]] for triple in triples)).values():
            model.exactly_one([is_chosen[at] for at in positions])
    return set


PROBLEM = Problem("3d-matching", instance=Triples(), solution="subset", test=_test, encode=_encode)
