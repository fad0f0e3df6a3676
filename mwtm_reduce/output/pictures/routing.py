"""Edges that go round the vertices in their way, and labels that keep off everything else."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.output.pictures.placing import Points
from mwtm_reduce.output.pictures.sheet import Bounds, Box, Line, Text

_CLEARANCE = 4  # between an edge and a vertex that it passes
_BENDS = (0, 6, 12, 18, 26, 36, 48, 64, 84, 110)  # how far its middle may leave the straight line
_PARALLEL_GAP = 7
_SAMPLE_EVERY = 4  # points along an edge


class Router:
    """Lays the edges between vertices, which are boxes with round ends."""

    def __init__(self, vertices: Sequence[Box]) -> None:
        self._centres = np.array([vertex.place for vertex in vertices], dtype=complex)
        self._radii = np.array([vertex.size.imag / 2 for vertex in vertices])
        self._straights = np.array([(v.size.real - v.size.imag) / 2 for v in vertices])

    def _outside(self, points: Points, which: list[int]) -> Floats:
        """How far each point is from each of those vertices."""
        apart = points[:, None] - self._centres[which]
        across = np.maximum(abs(apart.real) - self._straights[which], 0)
        return np.asarray(np.hypot(across, apart.imag) - self._radii[which])

    def _rim(self, vertex: int, towards: complex) -> complex:
        centre = self._centres[vertex]
        reach = self._radii[vertex] + np.linspace(0, self._straights[vertex], 40)
        points = centre + reach * np.exp(1j * np.angle(towards - centre))
        return complex(points[abs(self._outside(points, [vertex])).argmin()])

    def _bent(self, u: int, v: int, bend: float) -> Line:
        start, end = self._centres[u], self._centres[v]
        if not bend:
            return Line((self._rim(u, end), self._rim(v, start)))
        control = complex((start + end) / 2 - 2j * bend * (end - start) / abs(end - start))
        start, end = self._rim(u, control), self._rim(v, control)
        points = (start, (start + 2 * control) / 3, (end + 2 * control) / 3, end)
        return Line(points, is_curve=True)

    def _near(self, u: int, v: int) -> list[int]:
        """The other vertices that an edge between these two could touch, however it bends."""
        direction = self._centres[v] - self._centres[u]
        seen = (self._centres - self._centres[[u, v]].mean()) * abs(direction) / direction
        reach = self._radii + self._straights + _CLEARANCE
        is_near = (abs(seen.real) < abs(direction) / 2 + reach) & (
            abs(seen.imag) < _BENDS[-1] + reach
        )
        return [at for at in np.flatnonzero(is_near).tolist() if at not in (u, v)]

    def edge(self, u: int, v: int, rank: int, count: int) -> Line:
        """The one of that rank, of ``count`` between these two. It bends as little as it can."""
        if u == v:
            top, reach = self._centres[u] - 1j * self._radii[u], 20 + 8 * rank
            controls = top + reach * (-0.7 - 1j), top + reach * (0.7 - 1j)
            return Line(
                (self._rim(u, controls[0]), *controls, self._rim(u, controls[1])), is_curve=True
            )
        own = _PARALLEL_GAP * (rank - (count - 1) / 2) * (1 if u < v else -1)
        # Parallel edges keep to their sides. A single one tries the outside of the graph first.
        middle, direction = self._centres[[u, v]].mean(), self._centres[v] - self._centres[u]
        outwards = 1 if ((self._centres.mean() - middle) / direction).imag >= 0 else -1
        sides = [np.sign(own)] if own else [outwards, -outwards]
        tried, near = [], self._near(u, v)
        for bend in dict.fromkeys(own + side * more for more in _BENDS for side in sides):
            line = self._bent(u, v, bend)
            nearest = self._outside(samples(line), near).min(axis=0)
            tried.append((np.maximum(_CLEARANCE - nearest, 0).sum(), line))
            if not tried[-1][0]:
                break
        return min(tried, key=lambda pair: pair[0])[1]


def samples(line: Line) -> Points:
    count = 3 + int(abs(line.points[-1] - line.points[0]) / _SAMPLE_EVERY)
    return np.asarray(line.at(np.linspace(0, 1, count)))  # type: ignore[arg-type]


class Labeller:
    """Puts each label where it meets no vertex and no other label, and the fewest edges."""

    def __init__(self, vertices: Iterable[Box], edges: Iterable[Line]) -> None:
        self._taken = np.array([vertex.bounds for vertex in vertices]).reshape(-1, 4)
        self._ink = np.concatenate([np.zeros(0, dtype=complex), *map(samples, edges)])

    def placed(self, text: Text, places: Iterable[complex]) -> Text | None:
        """Of equally good places it takes the first. None if all are taken."""
        tries = (replace(text, place=complex(place)) for place in places)
        free = [own for own in tries if self._is_free(own.bounds)]
        if not free:
            return None
        best = min(free, key=lambda own: self._ink_in(own.bounds))
        self._taken = np.vstack([self._taken, best.bounds])
        return best

    def _is_free(self, bounds: Bounds) -> bool:
        left, top, right, bottom = self._taken.T
        across = (left < bounds.right + 1) & (bounds.left < right + 1)
        return not (across & (top < bounds.bottom + 1) & (bounds.top < bottom + 1)).any()

    def _ink_in(self, bounds: Bounds) -> int:
        x, y = self._ink.real, self._ink.imag
        across = (bounds.left - 2 < x) & (x < bounds.right + 2)
        return int((across & (bounds.top - 2 < y) & (y < bounds.bottom + 2)).sum())


def around(text: Text, outline: Points) -> Iterator[complex]:
    """Places for a text just outside a convex outline: above, below, at the sides, and between."""
    half = complex(text.width, text.bounds.bottom - text.bounds.top) / 2 + (2 + 2j)
    for twelfths in (9, 3, 6, 0, 8, 10, 4, 2, 7, 11, 5, 1):
        direction = np.exp(1j * np.pi * twelfths / 6)
        reach = (outline / direction).real
        foremost = outline[reach > reach.max() - 0.5].mean()
        side = np.round(direction, 6)
        yield complex(
            foremost + complex(np.sign(side.real) * half.real, np.sign(side.imag) * half.imag)
        )
