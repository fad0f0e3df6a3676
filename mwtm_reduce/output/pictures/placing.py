"""Where a graph's vertices go: at their ``pos``, or else by stress majorization.

Gansner, Koren and North, Graph drawing by stress majorization (2004).
"""

from __future__ import annotations

import cmath
import math
from itertools import count
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.problems.kinds.graphs import Graph

Points = NDArray[np.complex128]

_STEPS = 100  # by then the vertices have all but stopped
_MOST_STARTS, _PAIRS_FOR_STARTS = 12, 30_000  # a small graph gets more tries, in the same time
_BETWEEN_GADGETS = 2.2  # the length of an edge that leaves a gadget, where one inside is 1
_NEAR = 0.2  # an edge that passes a vertex at less than this share of a unit seems to end there
_MOST_STRETCH = 1.8  # to part a few close vertices; those that are closer still are moved
_WIDEST = 12_000  # points, however far off one vertex is; a page of TeX holds little more


def places(graph: Graph, sizes: Points, gap: float) -> Points:
    """Centres for boxes of these sizes, with about ``gap`` between neighbours. None overlap."""
    if len(graph) < 2:
        return np.zeros(len(graph), dtype=complex)
    points = _layout(graph)
    return _parted(points * _scale(points, sizes, gap), sizes)


def placed_alike(graph: Graph, other: Graph) -> tuple[Graph, Graph]:
    """If the other has the same vertices and no ``pos``, copies in which each has one place."""
    if len(graph) < 2 or set(graph) != set(other) or nx.get_node_attributes(other, "pos"):
        return graph, other
    points = _layout(graph, other).tolist()
    positions = {v: (point.real, -point.imag) for v, point in zip(graph, points, strict=True)}
    copies = graph.copy(), other.copy()
    for copy in copies:
        nx.set_node_attributes(copy, positions, "pos")
    return copies


def _given(pos: Any) -> complex:
    """Not a number, unless it is two finite numbers, or Graphviz's "x,y"."""
    try:
        x, y = map(float, pos.rstrip("!").split(",") if isinstance(pos, str) else pos)
    except (TypeError, ValueError, OverflowError):
        return cmath.nan
    return complex(x, -y) if math.isfinite(x + y) else cmath.nan


def _in_units(given: Points) -> Points:
    """Scaled so that the usual distance to the nearest other vertex is 1."""
    distinct = np.unique(given[~np.isnan(given)])
    if len(distinct) < 2:
        return np.full(len(given), cmath.nan, dtype=complex)
    nearest = np.sort(abs(distinct[:, None] - distinct), axis=1)[:, 1]
    return np.asarray((given - distinct.mean()) / np.median(nearest))


def _layout(graph: Graph, *others: Graph) -> Points:
    """Of the layouts from several starts, the one in which the least crosses, in all the graphs."""
    given = _in_units(np.array([_given(pos) for _, pos in graph.nodes(data="pos")], dtype=complex))
    if not np.isnan(given).any():
        return given
    number = {vertex: at for at, vertex in enumerate(graph)}
    every = [_numbered_edges(own, number) for own in (graph, *others)]
    edges, gadgets = every[0], np.array([repr(own) for _, own in graph.nodes(data="gadget")])
    wanted, is_free, n = _distances(edges, gadgets), np.isnan(given), len(given)
    circle = np.exp(1j * math.tau * (np.arange(n) / n - 0.25)) * max(n, 4) / math.tau
    rng = np.random.default_rng(0)
    tries = min(_MOST_STARTS, _PAIRS_FOR_STARTS // n**2)
    starts = [circle, _by_scaling(wanted), *(rng.permutation(circle) for _ in range(tries))]
    # Vertices that start on one spot, or on one line, would never leave it.
    noise = rng.normal(0, 0.01, n) + 1j * rng.normal(0, 0.01, n)
    layouts = list(_relaxed(np.where(is_free, starts + noise, given), wanted, is_free))
    if is_free.all():
        layouts = [_level(points, edges) for points in layouts]
        if len(set(gadgets)) == 1:
            layouts.append(circle)

    def faults(points: Points) -> int:
        return sum(_clutter(points, own) for own in every) + 10 * _intruders(points, gadgets)

    return np.asarray(min(layouts, key=faults))


def _numbered_edges(graph: Graph, number: dict[Any, int]) -> Ints:
    pairs = {tuple(sorted((number[u], number[v]))) for u, v in graph.edges() if u != v}
    return np.array(sorted(pairs), dtype=np.int64).reshape(-1, 2)


def _distances(edges: Ints, gadgets: NDArray[np.str_]) -> Floats:
    """How far apart each two vertices should be: a gadget keeps together, and away from others."""
    is_same = gadgets[:, None] == gadgets
    lengths = nx.empty_graph(len(gadgets))
    for u, v in edges.tolist():
        lengths.add_edge(u, v, weight=1 if is_same[u, v] else _BETWEEN_GADGETS)
    wanted = nx.floyd_warshall_numpy(lengths)
    wanted[np.isinf(wanted)] = 1 + 0.6 * wanted[np.isfinite(wanted)].max()
    if len(set(gadgets)) == 1:
        return np.asarray(wanted)
    span = np.sqrt(is_same.sum(axis=1))  # about the width of each vertex's gadget
    inside = np.where(gadgets == repr(None), wanted, np.minimum(wanted, span))
    between = np.maximum(wanted, 1 + (span[:, None] + span) / 2)
    return np.asarray(np.where(is_same, inside, between))


def _by_scaling(wanted: Floats) -> Points:
    """Classical multidimensional scaling, which finds the overall shape."""
    centring = np.eye(len(wanted)) - 1 / len(wanted)
    values, vectors = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    x, y = (vectors[:, -2:] * np.sqrt(abs(values[-2:]))).T
    return np.asarray(x + 1j * y)


def _relaxed(points: Points, wanted: Floats, is_free: NDArray[np.bool_]) -> Points:
    """``points`` has a row for each start."""
    is_other = 1 - np.eye(len(wanted))
    for step in range(_STEPS):
        apart = points[:, :, None] - points[:, None]
        distances = np.maximum(abs(apart), 1e-9)
        votes = points[:, None] + apart * (wanted / distances)
        # Once the shape has settled, two vertices that are too close weigh more, and so part.
        felt = wanted if step < _STEPS // 2 else np.minimum(distances, wanted)
        weights = is_other / np.maximum(felt, _NEAR) ** 2
        best = (weights * votes).sum(axis=-1) / weights.sum(axis=-1)
        points = np.where(is_free, 0.2 * points + 0.8 * best, points)  # a full step can oscillate
    return points


def _level(points: Points, edges: Ints) -> Points:
    """Turned so that it is wider than high, with its first vertex on the left."""
    points = points - points.mean()
    points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    # Edges at right angles, as in a grid, have the same fourth power. They are set upright.
    squareness = np.exp(4j * np.angle(points[edges[:, 0]] - points[edges[:, 1]])).sum()
    if abs(squareness) > len(edges) / 2:
        points = points * np.exp(-0.25j * np.angle(squareness))
    return np.asarray(-points.conjugate() if points[0].real > 0 else points)


def _clutter(points: Points, edges: Ints) -> int:
    """Crossings, and the worse faults: a vertex on an edge, or on another vertex."""
    starts, ends = points[edges[:, :1]], points[edges[:, 1:]]
    # Each vertex, in the frame in which an edge goes from 0 to 1.
    seen = (points - starts) / np.where(ends == starts, 1, ends - starts)
    is_beside = (seen.real > 0.01) & (seen.real < 0.99)
    grazed = is_beside & (abs(seen.imag * (ends - starts)) < _NEAR)
    straddles = seen.imag[:, edges[:, 0]] * seen.imag[:, edges[:, 1]] < -1e-9
    crowded = (abs(points[:, None] - points) < 2 * _NEAR).sum() - len(points)
    return int((straddles & straddles.T).sum() // 2 + 3 * grazed.sum() + 3 * crowded)


def _intruders(points: Points, gadgets: NDArray[np.str_]) -> int:
    """Vertices that lie in the circle around a gadget that is not theirs."""
    found = 0
    for gadget in set(gadgets) - {repr(None)}:
        distances = abs(points - points[gadgets == gadget].mean())
        found += (distances[gadgets != gadget] < distances[gadgets == gadget].max() + 0.5).sum()
    return int(found)


def _scale(points: Points, sizes: Points, gap: float) -> float:
    apart, room = points[:, None] - points, (sizes[:, None] + sizes) / 2 + complex(gap, gap)
    with np.errstate(divide="ignore"):
        # Each vertex is taken for an ellipse.
        needed = 1 / np.hypot(apart.real / room.real, apart.imag / room.imag)
    needed = np.where(np.isfinite(needed), needed, 0).max(axis=1)
    return float(min(needed.max(), _MOST_STRETCH * np.median(needed), _WIDEST / abs(apart).max()))


def _parted(points: Points, sizes: Points) -> Points:
    """Each vertex that overlaps an earlier one moves to the first free place on a spiral."""
    for at in range(1, len(points)):
        room = (sizes[:at] + sizes[at]) / 2 + (3 + 3j)
        for step in count():
            place = points[at] + cmath.rect(4 * math.sqrt(step), 2.4 * step)
            apart = points[:at] - place
            if ((abs(apart.real) >= room.real) | (abs(apart.imag) >= room.imag)).all():
                points[at] = place
                break
    return points
