"""What the checker works out for itself from parents and weights, against the definitions."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

from mwtm_reduce import InputError, limits
from mwtm_reduce.checker import weights as weights_module
from mwtm_reduce.checker.arrays import total
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.checker.solutions import plain_obstacle, positions, room_for, solution_weight
from mwtm_reduce.checker.tree import PlainTree
from mwtm_reduce.checker.units import decimal_places, in_units
from mwtm_reduce.checker.weights import Matrix, PairList
from tests.cases import KINDS, knotty
from tests.checker.plain import FORMS, clauses, plain, values, weighted
from tests.support import is_antichain, lineage


def test_the_tree_in_any_order_of_nodes():
    rng = random.Random(0)
    for size in [*range(1, 12), 17, 33] * 4:
        order, parents = rng.sample(range(size), size), [-1] * size
        for at in range(1, size):
            parents[order[at]] = rng.choice([order[at - 1]] * 3 + [*order[:at], -1])
        tree, marked = (
            PlainTree(np.array(parents)),
            rng.sample(range(size), rng.randint(0, 1 + size // 3)),
        )
        assert tree.is_leaf().tolist() == [node not in parents for node in range(size)]
        seen = [-1, *tree.top_down()]
        assert all(seen.index(parents[node]) < seen.index(node) for node in range(size))
        first, end = tree.ranges()
        assert sorted(first) == list(range(size))
        for upper, lower in product(range(size), repeat=2):
            assert (first[upper] <= first[lower] < end[upper]) == (upper in lineage(parents, lower))
        nearest = [[-1, *(v for v in lineage(parents, p) if v in marked)][-1] for p in parents]
        assert tree.nearest_above(np.array(marked, dtype=int)).tolist() == nearest


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7, 8, 9])
def test_a_chain_is_walked_to_its_end(size):
    tree = PlainTree(np.arange(size) - 1)
    assert tree.top_down() == list(range(size))
    assert tree.nearest_above(np.zeros(0, dtype=int)).tolist() == [-1] * size


@pytest.mark.parametrize("parents", [[0], [1, 0], [-1, 2, 3, 1], [-2], [1]])
@pytest.mark.parametrize("walk", [PlainTree.top_down, lambda tree: tree.nearest_above([])])
def test_parents_that_are_no_tree_are_refused(parents, walk):
    with pytest.raises(FaultError):
        walk(PlainTree(np.array(parents)))


@pytest.mark.parametrize(
    ("nodes", "tasks"),
    [
        ([0, 1, 1], [0, 1, 1]),
        ([0, 0], [1, 1]),
        ([1, 0], [0, 0]),
        ([2], [0]),
        ([0], [3]),
        ([-1], [0]),
        ([1], [-1]),
    ],
)
def test_pairs_that_are_no_list_are_refused(nodes, tasks):
    with pytest.raises(FaultError):
        PairList((2, 3), np.array(nodes), np.array(tasks), np.ones(len(nodes)), np.ones(1))


@pytest.mark.parametrize(("parents", "nodes", "tasks"), [(1, 1, 2), (2, 2, 1), (2, 1, 2)])
def test_weights_must_fit_the_tree(parents, nodes, tasks):
    with pytest.raises(FaultError, match="do not fit"):
        PlainInstance(np.full(parents, -1), Matrix(np.ones((2, 2))), "ab"[:nodes], "xy"[:tasks])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_best_and_least_weights_and_rules(kind, form, monkeypatch):
    monkeypatch.setattr(weights_module, "_BLOCK_CELLS", 5)
    rng = random.Random(1)
    for _ in range(12):
        parents, rows = knotty(rng, kind, nodes=rng.choice([1, 2, 5, 6]), tasks=2)
        sign, optional, shift = rng.choice([1, -1]), rng.random() < 0.5, rng.choice([0, 2])
        default = rng.choice(["commonest", None, 1, -0.5])
        variant = {"minimize": sign < 0, "optional_tasks": optional, "shift": shift}
        instance, tasks = plain(parents, rows, form, default, **variant), range(len(rows[0]))
        exact = [[w if w is None else sign * Fraction(str(w)) / 10**shift for w in r] for r in rows]
        own = [[row[task] for row in exact if row[task] is not None] for task in tasks]
        assert list(map(instance.number, instance.least_weights())) == [min([0, *w]) for w in own]
        assert instance.forbidden_pairs() == sum(row.count(None) for row in rows)
        is_plain = len(set(range(len(rows))) - {*parents}) < len(own) or not all(own)
        assert bool(plain_obstacle(instance)) == (is_plain and not optional)
        if optional or all(own):
            best = [max([*w, *[0] * optional]) for w in own]
            assert list(map(instance.number, instance.best_weights())) == best
        nodes, paired, _ = instance.weights.pairs(np.greater, np.zeros(len(own)))
        cells = product(range(len(rows)), tasks)
        positive = [(v, j) for v, j in cells if (exact[v][j] or 0) > 0]
        assert sorted(zip(nodes.tolist(), paired.tolist(), strict=True)) == positive
        named = rng.sample(tasks, rng.randint(0, len(tasks)))
        useful = [v for v, row in enumerate(rows) if any(row[j] is not None for j in named)]
        sets = (s for size in range(7) for s in combinations(useful, size))
        assert room_for(instance, named) == max(len(s) for s in sets if is_antichain(parents, s))
        for _ in range(10):
            placement = [rng.randrange(-1, len(rows)) for _ in tasks]
            earned = [exact[node][task] for task, node in enumerate(placement) if node >= 0]
            keeps_rules = is_antichain(parents, [node for node in placement if node >= 0])
            if keeps_rules and None not in earned and (optional or -1 not in placement):
                assert instance.number(solution_weight(instance, np.array(placement))) == sum(
                    earned
                )
            else:
                with pytest.raises(FaultError):
                    solution_weight(instance, np.array(placement))


@pytest.mark.parametrize("placement", [[1], [1, 2, 0], [1, 3], [1, -2]])
def test_a_placement_must_fit_its_instance(placement):
    with pytest.raises(FaultError, match="another instance"):
        solution_weight(plain([-1, 0, 0], [[9, 9], [1, 4], [3, 2]]), np.array(placement))


@pytest.mark.parametrize(
    ("blocks", "places"),
    [
        ([[1, None, -7e300]], 0),
        ([[0.5], [-0.25], [1e18]], 2),
        ([[0.5]], 1),
        ([[1e-22]], 22),
        ([[1e-23]], 39),
        ([[0.1], [1e-16]], 16),
        ([[0.5], [1e-16]], 32),
        ([[1e-16], [0.5]], 32),
        ([[1e14 + 0.5, 3.5]], 16),
        ([[0.30000000000000004, 12.5]], 17),
        ([[5e-324]], 340),
        ([[Decimal("1.000000000000000000025"), None], [0.5]], 21),
        ([[10**30 + 1]], 0),
    ],
)
def test_units_are_as_coarse_as_is_sure(blocks, places):
    assert decimal_places(map(values, blocks)) == places
    for block in blocks:
        given = [weight for weight in block if weight is not None]
        units = [Fraction(str(weight)) * 10**places for weight in given]
        assert in_units(values(given), places).tolist() == units


def test_a_whole_double_stands_for_what_it_prints_as():
    for number, whole in ((1e23, 10**23), (-1e23, -(10**23)), (2.0**54 + 8, 18014398509481990)):
        assert in_units(np.array([number, 1.0]), 0).tolist() == [whole, 1]
    assert total(np.full(2048, 2**53 - 1)) == 2048 * (2**53 - 1)


def test_numbers_that_have_no_whole_units_are_refused():
    with pytest.raises(FaultError, match="not a decimal"):
        decimal_places([np.array([Fraction(1, 3)])])
    with pytest.raises(FaultError, match="not a whole number"):
        in_units(np.array([0.25]), 1)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_price_bound_is_what_its_definition_says(kind, form, monkeypatch):
    monkeypatch.setattr(weights_module, "_BLOCK_CELLS", 9)
    rng = random.Random(3)
    for _ in range(25):
        parents, rows = knotty(rng, kind, nodes=6, tasks=3)
        optional, scale = rng.random() < 0.5, rng.choice([1, 7, 10**12, 2**58 + 1])
        instance = plain(parents, rows, form, optional_tasks=optional)
        unit = instance.units_per_one
        units = [[None if w is None else Fraction(str(w)) * unit for w in row] for row in rows]
        near = [rng.choice(units)[task] or 0 for task in range(len(rows[0]))]
        steps = [1, 1, 1, scale, scale, scale * unit, 2**54 + 1, 10**310 * scale * unit]
        prices = [int(w * scale) + rng.randint(-3, 3) * rng.choice(steps) for w in near]
        margins = [
            max([0, *(w * scale - u for w, u in zip(row, prices, strict=True) if w is not None)])
            for row in units
        ]
        subsets = (s for size in range(7) for s in combinations(range(len(rows)), size))
        most = max(sum(margins[v] for v in s) for s in subsets if is_antichain(parents, s))
        paid = sum(max(price, 0) if optional else price for price in prices)
        assert price_bound(instance, prices, scale) == (paid + most) // scale


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("weight", [0, 1, 10**13 + 1, 2**52 + 1, 2**53 - 1, -(2**52) - 1])
def test_a_price_bound_keeps_every_digit(weight, form):
    instance = plain([-1, -1], [[weight], [weight]], form)
    scales = [1, 2, 3, 2**10 + 1, 3**9, 3**15, 3**30, 10**400]
    for scale, price in product(scales, [1, -2, -(2**52) - 2, -(2**53) - 1, -(2**63) + 9]):
        wanted = (price + 2 * max(weight * scale - price, 0)) // scale
        assert price_bound(instance, [price], scale) == wanted
    assert price_bound(plain([-1], [[]], form), [], 3) == 0
    with pytest.raises(FaultError, match="one price"):
        price_bound(instance, [1, 1], 1)


@pytest.mark.parametrize("size", [1e-320, 0.1, 1e22, 1.1e308])
def test_doubles_rule_out_no_pair_that_wins_by_a_hair(size):
    """Rounding can put the better of two pairs behind, or at 0."""
    rng = random.Random(4)
    for _ in range(40):
        row = [size * rng.uniform(-1, 1), size * rng.uniform(-1, 1), 0.3]
        instance = plain([-1], [row])
        units = [int(Fraction(repr(weight)) * instance.units_per_one) for weight in row]
        margin = rng.choice([0, 0, max(map(abs, units)) // 3])
        prices = [weight - margin - rng.randint(0, 3) for weight in units[:2]] + [units[2]]
        best = max(weight - price for weight, price in zip(units, prices, strict=True))
        assert price_bound(instance, prices, 1) == sum(prices) + best


def test_a_default_is_spelled_out_only_within_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_WEIGHTS", 6)
    weights = plain([-1] * 3, [[1, 1, 1]] * 3, "list").weights
    assert len(weights.pairs(np.greater, np.array([0, 0, 1]))[0]) == 6
    with pytest.raises(InputError, match="pairs to list"):
        weights.pairs(np.greater, np.zeros(3))


def test_the_cost_of_an_assignment():
    lists = [[1, 2], [-1], [-2], [], [2, -2]]
    formula = weighted(lists, [None, Decimal("2.5"), 4, 0, 1])
    assert [formula.cost(m) for m in ([1, -2], [-1, 2], [1, 2], [-1, -2])] == [25, 40, 65, None]
    assert (formula.number(formula.soft_total()), list(formula.clauses)) == (7.5, lists)
    assert weighted([[1]], [None]).units_per_one == 1
    assert list(formula.hard_clauses()) == [[1, 2]]
    with pytest.raises(FaultError, match="both true and false"):
        formula.cost([1, -1])


@pytest.mark.parametrize(
    "build",
    [
        lambda: clauses([[0]]),
        lambda: clauses([[-10]], 9),
        lambda: weighted([[1]], [-1]),
        lambda: weighted([[1]], []),
        lambda: weighted([[1]], [1, 1]),
    ],
)
def test_what_is_no_formula_is_refused(build):
    with pytest.raises(FaultError):
        build()
    assert math.prod(clauses([[-9, 1]], 9).literals) == -9


def test_what_is_wrong_is_named():
    with pytest.raises(FaultError, match="has no node 'x'"):
        positions(["a"], ["a", "x"], "node")
    assert plain_obstacle(plain([-1], [[1, 1]])).endswith("only 1 leaf")
