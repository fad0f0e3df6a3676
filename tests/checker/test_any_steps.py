"""No steps at all prove a false bound."""

import math
import random
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mwtm_reduce.checker.antichains import best_and_rest, counted_best_and_rest
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.search import search_bound
from tests.cases import knotty, optimum
from tests.checker.plain import FORMS, plain
from tests.support import is_antichain


def any_steps(rng, tasks, nodes, near, depth, size=1):
    """A well-formed proof that no solver would write."""
    kind = rng.choice(["prices", "prices", "branch", "split", "force", "dominate"]) if depth else ""
    if kind == "branch":
        sides = [step for _ in "ab" for step in any_steps(rng, tasks, nodes, near, depth - 1, size)]
        return [{"step": kind, "node": rng.randrange(nodes)}, *sides]
    if kind == "split" and len(tasks) > 1:
        groups = [tasks[1::2], tasks[::2]]
        parts = [
            s for group in groups for s in any_steps(rng, group, nodes, near // 2, depth - 1, size)
        ]
        return [{"step": kind, "groups": groups}, *parts]
    rest = any_steps(rng, tasks, nodes, near, depth - 1, size) if depth else [{"step": "end"}]
    if kind in ("force", "dominate"):
        return [{"step": kind}, *rest]
    prices = {"prices": [rng.randint(-5, 40) * size for _ in tasks], "scale": 2}
    more = {"cutoff": near + rng.randint(-6, 6), "count": rng.random() < 0.5} if depth else {}
    return [{"step": "prices", **prices, **more}, *rest]


@pytest.mark.parametrize("kind", ["sparse", "default", "tight"])
def test_arbitrary_steps_prove_only_true_bounds(kind):
    rng, tight = random.Random(2), 0
    for _ in range(150):
        parents, rows = knotty(rng, kind, nodes=7, tasks=3)
        optional = rng.random() < 0.3
        instance = plain(parents, rows, rng.choice(FORMS), optional_tasks=optional)
        best = optimum(parents, rows, optional)
        floors = [rng.choice([-1, rng.randrange(len(parents))]) for _ in rows[0]]
        start = {"step": "start", "floors": floors, "loose": rng.random() < 0.3}
        steps = any_steps(rng, list(range(len(floors))), len(parents), int(best or 0), 4)
        bound = search_bound(instance, iter([start, *steps]), 0)
        assert bound >= (-math.inf if best is None else best)
        tight += bound == best
    assert tight > 3


@given(st.lists(st.tuples(st.integers(0, 99), st.integers(-9, 9)), max_size=8), st.integers(1, 4))
def test_best_antichains_and_their_rests(nodes, count):
    parents = [pick % (at + 1) - 1 for at, (pick, _) in enumerate(nodes)]
    values, every = [value for _, value in nodes], range(len(nodes))
    subsets = (s for size in range(len(nodes) + 1) for s in combinations(every, size))
    worth = {s: sum(values[v] for v in s) for s in subsets if is_antichain(parents, s)}
    counted = {s: value for s, value in worth.items() if len(s) == count}
    for (best, rests), wanted in (
        (best_and_rest(parents, values), worth),
        (counted_best_and_rest(parents, values, count), counted),
    ):
        assert best == max(wanted.values(), default=None)
        with_node = ([w - values[v] for s, w in wanted.items() if v in s] for v in every)
        assert rests == [max(options, default=None) for options in with_node]


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([], "cut off"),
        ([{"step": "stuck"}], "still has a choice"),
        ([{"step": "end"}, {"step": "end"}], "goes on"),
        ([{"step": "guess"}], "no such kind"),
        ([{"step": "branch", "node": 3}], "no such node"),
        ([{"step": "branch", "node": -1}], "no such node"),
        ([{"step": "split", "groups": 5}], "must be lists"),
        ([{"step": "split", "groups": [[0]]}], "exactly one group"),
        ([{"step": "split", "groups": [[0, 1], [1]]}], "exactly one group"),
        ([{"step": "split", "groups": [[0, 1], []]}], "none of them empty"),
        ([{"step": "prices", "prices": [1], "scale": 1}], "one price"),
        ([{"step": "prices", "prices": [1, 1.5], "scale": 1}], "whole numbers"),
        ([{"step": "prices", "prices": [1, 1], "scale": -1}], "positive"),
        ([{"step": "prices", "prices": [1, 1], "scale": 0}], "positive"),
        ([{"step": "prices", "prices": [1, 1], "scale": 1, "cutoff": "9"}], "whole number"),
    ],
)
def test_malformed_steps_are_refused(steps, fault):
    instance = plain([-1, 0, 0], [[9, 9], [1, 4], [3, Decimal("2.5")]])
    with pytest.raises(FaultError, match=fault):
        search_bound(instance, iter([{"step": "start"}, *steps]), 1)
