"""Each step of a search proof against its definition, by enumeration."""

import math
import random
from itertools import combinations

import numpy as np
import pytest

from mwtm_reduce import limits
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.checker.subproblem import POOL, Subproblem
from tests.cases import knotty
from tests.checker.plain import FORMS, plain
from tests.support import is_antichain, lineage


def cases(seed, count=60):
    """A forest with spare nodes, a subproblem, and how to list the pairs of any other."""
    rng = random.Random(seed)
    for _ in range(count):
        parents, rows = knotty(rng, rng.choice(["sparse", "tight", "default"]), nodes=6, tasks=3)
        tasks = range(len(rows[0]))
        floors = [rng.choice([None, None, rng.choice(rows)[task]]) for task in tasks]
        optional, loose = rng.random() < 0.3, rng.random() < 0.3
        stored = np.array([-np.inf if floor is None else floor for floor in floors], dtype=float)
        instance = plain(parents, rows, rng.choice(FORMS), optional_tasks=optional)
        whole = Subproblem.whole(instance, stored, loose)
        node_at = [*np.argsort(whole.place).tolist(), *range(6, 6 + len(tasks))]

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
                expected |= {(v, POOL): 0 for v in range(6) if v not in parents}
        assert pairs(whole) == expected
        yield rng, parents + [-1] * len(tasks), whole, pairs, node_at


def test_branch_dominate_and_split():
    for rng, parents, whole, pairs, node_at in cases(0):
        every, place = pairs(whole), rng.randrange(6)
        lower, upper = map(pairs, whole.branched(node_at[place]))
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
            wanted = {*group, *([POOL] if set(group) & set(whole.floors) else [])}
            assert pairs(part) == {pair: w for pair, w in every.items() if pair[1] in wanted}


@pytest.mark.parametrize("count", [False, True])
@pytest.mark.parametrize("scale", [1, 3, 2**61])
def test_prices(scale, count):
    for rng, parents, whole, pairs, _ in cases(1):
        prices = [rng.randint(-3, 12) * scale + rng.randint(0, 2) for _ in whole.members]
        pool = max((floor * scale - prices[j] for j, floor in whole.floors.items()), default=0)
        gains = {
            (v, j): pool if j == POOL else w * scale - prices[j]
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
    instance = plain([-1, 0, 0], [[None, None], [4, 1], [2, 5]])
    assert search_bound(instance, iter([{"step": "start"}, *steps]), 0) == bound


@pytest.mark.parametrize(
    ("rows", "bound"), [([[-2], [-2]], -2), ([[-2, -2], [None, None]], -math.inf)]
)
def test_only_a_bound_below_every_solution_proves_that_there_is_none(rows, bound):
    prices = [-2] if bound == -2 else [-3, -3]
    steps = [{"step": "start"}, priced(*prices), END]
    assert search_bound(plain([-1, -1], rows), iter(steps), 0) == bound


def test_counting_is_used_only_if_the_step_says_so():
    instance = plain([-1, 0, 0], [[9, 9], [1, 4], [3, 2]])
    for more, bound in (({}, 9), ({"count": False}, 9), ({"count": True}, 7)):
        steps = [{"step": "start"}, priced(0, 0, **more), END]
        assert search_bound(instance, iter(steps), 0) == bound


def test_one_part_with_no_solution_settles_a_split():
    instance = plain([-1, -1], [[None, 1], [None, 1]])
    steps = [{"step": "start"}, {"step": "split", "groups": [[0], [1]]}, {"step": "stuck"}, END]
    assert search_bound(instance, iter(steps), 0) == -math.inf


def test_a_spare_node_meets_only_itself():
    for _, _, whole, _, node_at in cases(2, count=5):
        assert whole.end[6:].tolist() == [place + 1 for place in node_at[6:]]


@pytest.mark.parametrize("floors", [[3, 0], [-2, 0], [0]])
def test_floors_name_nodes(floors):
    instance = plain([-1, 0, 0], [[9, 9], [1, 4], [3, 2]])
    with pytest.raises(FaultError, match="a node per task"):
        search_bound(instance, iter([{"step": "start", "floors": floors}, END]), 0)


def test_a_proof_may_hold_only_so_many_pairs(monkeypatch):
    monkeypatch.setattr(limits, "PROOF_PAIRS", 1000)
    instance, start = plain([-1], [[1]]), {"step": "start"}
    assert search_bound(instance, iter([start, *[priced(1)] * 5, END]), 0) == 1
    with pytest.raises(FaultError, match="too deep"):
        search_bound(instance, iter([start, *[priced(1)] * 15, END]), 0)


@pytest.mark.parametrize(
    ("decimals", "steps", "bound"),
    [
        (1, [priced(45, 50), END], 95),
        (0, [priced(5, 5), END], 100),
        (-1, [priced(1, 1), END], 200),
        (2, [priced(451, 508), END], 95),
        (2, [priced(900, 900, cutoff=1001), {"step": "stuck"}], None),
        (2, [priced(450, 500, cutoff=951), {"step": "stuck"}], 95),
        (2, [priced(900, 900, cutoff=1201), priced(0, 0), END], 120),
        (800, [END], math.inf),
        (801, [END], None),
        (-801, [END], None),
        (1.0, [END], None),
    ],
)
def test_a_proof_may_count_in_other_decimals(decimals, steps, bound):
    instance = plain([-1, 0, 0], [[None, None], [4.5, 1], [2, 5]])
    if bound is None:
        with pytest.raises(FaultError):
            search_bound(instance, iter([{"step": "start"}, *steps]), decimals)
    else:
        assert search_bound(instance, iter([{"step": "start"}, *steps]), decimals) == bound


def test_force_and_stuck():
    for rng, parents, whole, pairs, _ in cases(3, count=150):
        left = whole.where(np.array([rng.random() < 0.6 for _ in whole.nodes], dtype=bool))
        own = {j: [v for v, k in pairs(left) if k == j] for _, j in pairs(left)}
        rivals = own.keys() - {POOL, *whole.floors}
        assert set(pairs(left.forced())) == {
            (v, j)
            for v, j in pairs(left)
            if all(any(is_antichain(parents, [u, v]) for u in own[k]) for k in rivals - {j})
        }
        assert left.is_hopeless() == bool({*whole.members} - {*own} - {*whole.floors})


@pytest.mark.parametrize(("loose", "bound"), [(None, 3), (False, 3), (1, 3), (True, 10)])
def test_a_loose_floor_needs_no_leaf(loose, bound):
    instance = plain([-1, 0, 0], [[9, 1], [2, 1], [None, 1]])
    start = {"step": "start", "floors": [-1, 2], "loose": loose}
    assert search_bound(instance, iter([start, priced(2, 1, count=True), END]), 0) == bound


def test_a_proof_begins_with_start():
    with pytest.raises(FaultError, match="must be start"):
        search_bound(plain([-1], [[1]]), iter([END, END]), 0)


def test_only_so_much_may_be_counted(monkeypatch):
    monkeypatch.setattr(limits, "COUNTED_WORK", 6)
    steps = [{"step": "start"}, priced(0, 0, count=True), END]
    assert search_bound(plain([-1] * 3, [[1, 1]] * 3), iter(steps), 0) == 2
    with pytest.raises(FaultError, match="too many"):
        search_bound(plain([-1] * 4, [[1, 1]] * 4), iter(steps), 0)


def test_steps_that_show_that_there_is_no_solution():
    start = {"step": "start"}
    assert (
        search_bound(plain([-1], [[None]]), iter([start, {"step": "force"}, END]), 0) == -math.inf
    )
    too_few = iter([start, priced(0, 0, count=True), END])
    assert search_bound(plain([-1], [[1, 1]]), too_few, 0) == -math.inf
    with pytest.raises(FaultError, match="one price"):
        search_bound(plain([-1], [[]]), iter([start, priced(), END]), 0)
