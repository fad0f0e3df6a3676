"""The next best solutions, by Murty's method (Operations Research 16, 1968).

The solutions that are not yet listed are split into *cells*, each of which is a restriction. The
next solution is the best of any cell. Its cell is then split: for each task in turn, one new cell
keeps the earlier tasks where they are and moves that one.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count

from mwtm_reduce.model.restriction import Restriction
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.solvers.run import Request

_Entry = tuple[Fraction, bool, int, Restriction, Result | None]
"""The heap's key is how good the cell can be. Of equals, one that is solved comes first."""


def next_best(request: Request, best: Result, wanted: int) -> Iterator[Result]:
    """Yields ``best`` with one more alternative each time, and last with ``is_ranked`` set."""
    request = replace(request, goal=replace(request.goal, proof=False), on_progress=None)
    sign, ticket = 1 if request.minimize else -1, count()
    heap: list[_Entry] = []
    found: list[Result] = []
    is_ranked = best.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def split(solved: Result) -> None:
        if solved.bound is not None and solved.placement is not None:
            for cell in solved.restriction.without(solved.placement.tolist()):
                heapq.heappush(
                    heap, (sign * Fraction(solved.bound), True, -next(ticket), cell, None)
                )

    split(best)
    while heap and len(found) < wanted:
        *_, cell, solved = heapq.heappop(heap)
        if solved:
            found.append(solved)
            split(solved)
            found.sort(key=lambda plan: sign * Fraction(plan.weight or 0))
            yield replace(best, alternatives=tuple(found))
        elif not request.deadline.remaining():
            is_ranked = False
        else:
            solved = request.answer(cell)
            is_ranked &= solved.status in (Status.OPTIMAL, Status.INFEASIBLE)
            if solved.weight is not None:
                key = sign * Fraction(solved.weight)
                heapq.heappush(heap, (key, False, next(ticket), cell, solved))
    yield replace(best, alternatives=tuple(found), is_ranked=is_ranked)
