"""Each step of a search proof against its definition, by enumeration."""

import math
import random
from itertools import combinations

import numpy as np
import pytest

from mwtm_reduce import Instance, limits
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.checker.subproblem import ANY, Subproblem
from tests.cases import as_instance, knotty
from tests.support import is_antichain, lineage


def cases(seed, count=60):
    """A forest with spare nodes, a subproblem, and how to list the pairs of any other."""
    rng = random.Random(seed)
    for _ in range(count):
        parents, rows = knotty(rng, rng.choice(["sparse", "tight", "default"]), nodes=6, tasks=3)
        instance, tasks = as_instance(rng, parents, rows), range(len(rows[0]))
        floors = [rng.choice([None, None, rng.choice(rows)[task]]) for task in tasks]
        optional, loose = rng.random() < 0.3, rng.random() < 0.3
        stored = np.array([-np.inf if floor is None else floor for floor in floors], dtype=float)
        whole = Subproblem.whole(instance, optional, stored, loose)
        node_at = [*np.argsort(instance.tree.preorder[0]).tolist(), *range(6, 6 + len(tasks))]

        def pairs(subproblem, node_at=node_at):
            columns = (
                subproblem.nodes.tolist(),
                subproblem.tasks.tolist(),
                subproblem.weights.tolist(),
            )
            return {(node_at[v], j): w for v, j, w in zip(*columns, strict=True)}

        expected = {}
        for task, floor in enumerate(floors):
            spare = max(
                (w for w, on in ((0, optional), (floor, loose)) if on and w is not None),
                default=None,
            )
            least = max(w for w in (spare, floor, -math.inf) if w is not None)
            expected |= {
                (v, task): r[task]
                for v, r in enumerate(rows)
                if r[task] is not None and r[task] > least
            }
            if spare is not None:
                expected[6 + task, task] = spare
            if floor is not None and not loose:
                expected |= {(v, ANY): 0 for v in range(6) if v not in parents}
        assert pairs(whole) == expected
        yield rng, parents + [-1] * len(tasks), whole, pairs, node_at


def test_branch_dominate_and_split():
    for rng, parents, whole, pairs, node_at in cases(0):
        every, place = pairs(whole), rng.randrange(6)
        lower, upper = map(pairs, whole.branched(place))
        assert set(lower) == {(v, j) for v, j in every if v not in lineage(parents, node_at[place])}
        assert set(upper) == {
            (v, j) for v, j in every if node_at[place] not in lineage(parents, parents[v])
        }
        assert set(pairs(whole.undominated())) == {
            (v, j)
            for (v, j), w in every.items()
            if not any(
                k == j and v in lineage(parents, parents[u]) and x >= w
                for (u, k), x in every.items()
            )
        }
        groups = [whole.members[1::2].tolist(), whole.members[::2].tolist()]
        for group, part in zip(groups, whole.split(groups), strict=True):
            wanted = {*group, *([ANY] if set(group) & set(whole.floors) else [])}
            assert pairs(part) == {pair: w for pair, w in every.items() if pair[1] in wanted}


@pytest.mark.parametrize("count", [False, True])
@pytest.mark.parametrize("scale", [1, 3, 2**61])
def test_prices(scale, count):
    for rng, parents, whole, pairs, _ in cases(1):
        prices = [rng.randint(-3, 12) * scale + rng.randint(0, 2) for _ in whole.members]
        pool = max((floor * scale - prices[j] for j, floor in whole.floors.items()), default=0)
        gains = {
            (v, j): pool if j == ANY else w * scale - prices[j]
            for (v, j), w in pairs(whole).items()
        }
        margins = {v: max(gain for (u, _), gain in gains.items() if u == v) for v, _ in gains}
        sizes = [len(prices)] if count else range(len(margins) + 1)
        chains = (s for size in sizes for s in combinations(margins, size))
        worth = {
            s: sum(prices) + sum(map(margins.get, s)) for s in chains if is_antichain(parents, s)
        }
        cutoff = max(worth.values(), default=0) // scale - rng.randint(-1, 6)
        bound, left = whole.priced(prices, scale, cutoff, count)
        assert bound == (max(worth.values()) // scale if worth else None)
        assert set(pairs(left)) == {
            (v, j)
            for (v, j), gain in gains.items()
            if any(v in s and w - margins[v] + gain >= cutoff * scale for s, w in worth.items())
        }


END = {"step": "end"}


def priced(*prices, **more):
    return {"step": "prices", "prices": list(prices), "scale": 1, **more}


@pytest.mark.parametrize(
    ("steps", "bound"),
    [
        ([END], math.inf),
        ([priced(4, 5), END], 9),
        ([priced(9, 9), priced(4, 5), END], 9),
        ([priced(4, 5, cutoff=10), {"step": "stuck"}], 9),
        ([priced(4, 5, cutoff=9), priced(0, 0), END], 9),
        ([priced(9, 9, cutoff=12), priced(0, 0), END], 11),
        ([{"step": "split", "groups": [[1], [0]]}, priced(5), END, priced(4), END], 9),
        ([{"step": "split", "groups": [[1], [0]]}, priced(5), END, END], math.inf),
        ([{"step": "branch", "node": 0}, priced(4, 5), END, {"step": "stuck"}], 9),
    ],
)
def test_how_bounds_combine(steps, bound):
    instance = Instance.from_table([-1, 0, 0], [[None, None], [4, 1], [2, 5]])
    assert search_bound(instance, False, iter([{"step": "start"}, *steps])) == bound


@pytest.mark.parametrize(
    ("rows", "bound"), [([[-2], [-2]], -2), ([[-2, -2], [None, None]], -math.inf)]
)
def test_only_a_bound_below_every_solution_proves_that_there_is_none(rows, bound):
    prices = [-2] if bound == -2 else [-3, -3]
    steps = [{"step": "start"}, priced(*prices), END]
    assert search_bound(Instance.from_table([-1, -1], rows), False, iter(steps)) == bound


def test_counting_is_used_only_if_the_step_says_so():
    instance = Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]])
    for more, bound in (({}, 9), ({"count": False}, 9), ({"count": True}, 7)):
        steps = [{"step": "start"}, priced(0, 0, **more), END]
        assert search_bound(instance, False, iter(steps)) == bound


def test_one_part_with_no_solution_settles_a_split():
    instance = Instance.from_table([-1, -1], [[None, 1], [None, 1]])
    steps = [{"step": "start"}, {"step": "split", "groups": [[0], [1]]}, {"step": "stuck"}, END]
    assert search_bound(instance, False, iter(steps)) == -math.inf


def test_a_spare_node_meets_only_itself():
    for _, _, whole, _, node_at in cases(2, count=5):
        assert whole.end[6:].tolist() == [place + 1 for place in node_at[6:]]


@pytest.mark.parametrize("floors", [[3, 0], [-2, 0], [0]])
def test_floors_name_nodes(floors):
    instance = Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]])
    with pytest.raises(FaultError, match="a node per task"):
        search_bound(instance, False, iter([{"step": "start", "floors": floors}, END]))


def test_a_proof_may_hold_only_so_many_pairs(monkeypatch):
    monkeypatch.setattr(limits, "PROOF_PAIRS", 1000)
    instance, start = Instance.from_table([-1], [[1]]), {"step": "start"}
    assert search_bound(instance, False, iter([start, *[priced(1)] * 5, END])) == 1
    with pytest.raises(FaultError, match="too deep"):
        search_bound(instance, False, iter([start, *[priced(1)] * 15, END]))


@pytest.mark.parametrize("scale", [1, 3**9, 3**15, 3**30])
def test_a_price_bound_keeps_every_digit(scale):
    weight = 10**13 + 1
    instance = Instance.from_table([-1, -1], [[weight], [weight]])
    assert price_bound(instance, [1], scale, False) == (2 * weight * scale - 1) // scale
    assert price_bound(Instance.from_table([-1], [[]]), [], scale, False) == 0
