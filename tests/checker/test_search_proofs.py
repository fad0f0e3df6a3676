"""Search proofs: the solver's are accepted, and no steps at all prove a false bound."""

import copy
import json
import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mwtm_reduce import Instance
from mwtm_reduce.checker.antichains import best_and_rest, counted_best_and_rest
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.checker.solutions import solution_weight
from mwtm_reduce.checker.subproblem import Subproblem
from mwtm_reduce.formats.step_files import SEARCH, format_steps, in_order
from mwtm_reduce.problem.outcome import Goal, Proof
from mwtm_reduce.solvers.auto import closing, driver, presolve
from mwtm_reduce.solvers.auto.forest import Ranges
from mwtm_reduce.solvers.auto.master import Master
from mwtm_reduce.solvers.auto.sparse import SparseTable
from tests.cases import KINDS, as_instance, knotty, optimum
from tests.support import is_antichain, lineage


def steps_of(proof):
    text = format_steps(SEARCH, in_order(proof.steps, proof.first))
    return [json.loads(line) for line in text.splitlines()[1:]]


def proven(instance, optional_tasks):
    """Each report of a search with the steps so far, as if it were stopped there."""
    proof, reports = Proof(), []

    def report(outcome):
        proof.absorb(outcome)
        reports.append((outcome, proof.bound, steps_of(proof) if outcome.proof else None))

    report(driver.prove(instance, Goal(optional_tasks=optional_tasks, proof=True), None, report))
    return reports


def in_units(instance, weight):
    return -math.inf if weight is None else weight * 10**instance.decimals


@pytest.mark.parametrize("smoothing", [False, True], ids=["lp-only", "smoothing"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_search_has_a_proof_of_its_bound_wherever_it_stops(kind, smoothing, monkeypatch):
    monkeypatch.setattr(closing, "_TINY_CELLS", 0 if smoothing else 10**9)
    rng, seen = random.Random(kind), set()
    for _ in range(15 if smoothing else 50):
        parents, rows = knotty(rng, kind)
        instance, optional = as_instance(rng, parents, rows), rng.random() < 0.25
        best = in_units(instance, optimum(parents, rows, optional))
        reports = proven(instance, optional)
        for outcome, bound, steps in reports:
            if outcome.placement is not None:
                assert solution_weight(instance, outcome.placement, optional) == outcome.weight
            assert outcome.bound >= best
            if steps:
                assert best <= search_bound(instance, optional, iter(steps)) <= bound
                seen.update(step["step"] for step in steps)
        last = reports[-1][0]
        assert last.infeasible if best == -math.inf else last.weight == last.bound == best
    assert "branch" in seen or smoothing


def test_a_subproblem_on_which_the_lp_fails_keeps_its_bound(monkeypatch):
    rng, real, left_open = random.Random(0), Master.solve, 0
    monkeypatch.setattr(
        Master, "solve", lambda *given: real(*given) if rng.random() < 0.6 else None
    )
    for _ in range(40):
        parents, rows = knotty(rng, "team")
        instance = Instance.from_table(parents, rows)
        last, best = proven(instance, False)[-1][0], in_units(instance, optimum(parents, rows))
        assert best == -math.inf or (last.bound >= best and not last.infeasible)
        left_open += last.bound != last.weight
    assert left_open


def changed_step(rng, steps, nodes):
    steps, at = copy.deepcopy(steps), rng.randrange(len(steps))
    step, move = steps[at], rng.randrange(6)
    if move == 0:
        steps.insert(max(at, 1), {"step": rng.choice(["force", "dominate"])})
    elif move == 1:
        del steps[at]
    elif move == 2:
        step["step"] = rng.choice(["end", "stuck", "force"])
    elif step["step"] == "branch":
        step["node"] = rng.randrange(nodes)
    elif step["step"] == "start":
        step |= {"floors": [rng.randrange(-1, nodes) for _ in step["floors"]], "loose": move == 3}
    elif step["step"] == "split":
        step["groups"][0].append(step["groups"][-1].pop())
    elif step["step"] == "prices" and move == 3:
        step["count"] = not step.get("count")
    elif step["step"] == "prices" and move == 4:
        step["cutoff"] = step.get("cutoff", 0) + rng.randint(-9, 30)
    elif step["step"] == "prices":
        step["prices"] = [price + rng.randint(-9, 9) * step["scale"] for price in step["prices"]]
    return steps


@pytest.mark.parametrize("kind", ["team", "sparse", "default", "tight"])
def test_no_change_to_the_steps_or_the_instance_proves_a_false_bound(kind):
    rng, outcomes = random.Random(1), set()
    for _ in range(40):
        parents, rows = knotty(rng, kind)
        steps = proven(as_instance(rng, parents, rows), False)[-1][2]
        for _ in range(12 if steps else 0):
            other, altered, optional = copy.deepcopy(rows), steps, rng.random() < 0.2
            for _ in range(rng.choice([0, 0, 1, 4])):
                rng.choice(other)[rng.randrange(len(rows[0]))] = rng.randint(0, 90)
            for _ in range(rng.randrange(3)):
                altered = changed_step(rng, altered, len(parents)) or steps
            instance = as_instance(rng, parents, other)
            best = in_units(instance, optimum(parents, other, optional))
            try:
                bound = search_bound(instance, optional, iter(altered))
            except FaultError:
                outcomes.add("refused")
                continue
            assert bound >= best
            outcomes.add("tight" if bound == best else "weaker")
    assert outcomes == {"refused", "tight", "weaker"}


def any_steps(rng, tasks, nodes, near, depth):
    """A well-formed proof that no solver would write."""
    kind = rng.choice(["prices", "prices", "branch", "split", "force", "dominate"]) if depth else ""
    if kind == "branch":
        sides = [step for _ in "ab" for step in any_steps(rng, tasks, nodes, near, depth - 1)]
        return [{"step": kind, "node": rng.randrange(nodes)}, *sides]
    if kind == "split" and len(tasks) > 1:
        groups = [tasks[1::2], tasks[::2]]
        parts = [s for group in groups for s in any_steps(rng, group, nodes, near // 2, depth - 1)]
        return [{"step": kind, "groups": groups}, *parts]
    rest = any_steps(rng, tasks, nodes, near, depth - 1) if depth else [{"step": "end"}]
    if kind in ("force", "dominate"):
        return [{"step": kind}, *rest]
    prices = {"prices": [rng.randint(-5, 40) for _ in tasks], "scale": 2}
    more = {"cutoff": near + rng.randint(-6, 6), "count": rng.random() < 0.5} if depth else {}
    return [{"step": "prices", **prices, **more}, *rest]


@pytest.mark.parametrize("kind", ["sparse", "default", "tight"])
def test_arbitrary_steps_prove_only_true_bounds(kind):
    rng, tight = random.Random(2), 0
    for _ in range(500):
        parents, rows = knotty(rng, kind, nodes=7, tasks=3)
        instance, optional = as_instance(rng, parents, rows), rng.random() < 0.3
        best = optimum(parents, rows, optional)
        floors = [rng.choice([-1, rng.randrange(len(parents))]) for _ in rows[0]]
        start = {"step": "start", "floors": floors, "loose": rng.random() < 0.3}
        steps = any_steps(rng, list(range(len(floors))), len(parents), int(best or 0), 4)
        bound = search_bound(instance, optional, iter([start, *steps]))
        assert bound >= in_units(instance, best)
        tight += bound == in_units(instance, best)
    assert tight > 20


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


@pytest.mark.parametrize("kind", KINDS)
def test_the_price_bound_is_what_its_definition_says(kind):
    rng = random.Random(3)
    for _ in range(60):
        parents, rows = knotty(rng, kind, nodes=7, tasks=3)
        instance, optional = as_instance(rng, parents, rows), rng.random() < 0.5
        unit, scale = 10**instance.decimals, rng.choice([1, 7, 10**12])
        units = [[None if w is None else Fraction(str(w)) * unit for w in row] for row in rows]
        near = [rng.choice(units)[task] or 0 for task in range(len(rows[0]))]
        prices = [
            int(weight * scale) + rng.randint(-3, 3) * rng.choice([1, scale]) for weight in near
        ]
        margins = [
            max([0, *(w * scale - u for w, u in zip(row, prices, strict=True) if w is not None)])
            for row in units
        ]
        subsets = (s for size in range(8) for s in combinations(range(len(rows)), size))
        most = max(sum(margins[v] for v in s) for s in subsets if is_antichain(parents, s))
        total = sum(max(price, 0) if optional else price for price in prices)
        assert price_bound(instance, prices, scale, optional) == (total + most) // scale


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([], "cut off"),
        ([{"step": "stuck"}], "still has a choice"),
        ([{"step": "end"}, {"step": "end"}], "goes on"),
        ([{"step": "guess"}], "no such kind"),
        ([{"step": "branch", "node": 3}], "no such node"),
        ([{"step": "branch", "node": -1}], "no such node"),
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
    instance = Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, Decimal("2.5")]])
    with pytest.raises(FaultError, match=fault):
        search_bound(instance, False, iter([{"step": "start"}, *steps]))


def test_forcing_domination_and_components_follow_their_definitions():
    rng, dropped = random.Random(4), 0
    for _ in range(300):
        parents, rows = knotty(rng, "sparse", nodes=9, tasks=3)
        instance = Instance.from_table(parents, rows)
        pairs = {(v, j) for v, row in enumerate(rows) for j, w in enumerate(row) if w is not None}
        own = {j: [v for v, k in pairs if k == j] for _, j in pairs}
        kept = {
            (v, j)
            for v, j in pairs
            if all(any(is_antichain(parents, [u, v]) for u in own[k]) for k in own.keys() - {j})
        }
        floors, node_at = np.full(len(rows[0]), -np.inf), np.argsort(instance.tree.preorder[0])
        left = Subproblem.whole(instance, False, floors, False).forced()
        assert set(zip(node_at[left.nodes].tolist(), left.tasks.tolist(), strict=True)) == kept
        if len(own) == len(floors):
            table = SparseTable(Ranges.of(instance.tree), *instance.weights.above(floors), floors)
            free = ~presolve.blocked(table)
            assert set(zip(table.pair_nodes[free], table.pair_tasks[free], strict=True)) == kept
            labels = presolve.components(table)[0]
            for (u, j), (v, k) in combinations(pairs, 2):
                assert labels[j] == labels[k] or is_antichain(parents, [u, v])
        listed = instance.weights.above(floors)
        beaten = presolve.dominated(Ranges.of(instance.tree), *listed)
        for v, j, is_beaten in zip(*listed[:2], beaten, strict=True):
            below = (u for u in own[j] if v in lineage(parents, parents[u]))
            assert is_beaten == any(rows[u][j] >= rows[v][j] for u in below)
        dropped += len(pairs - kept)
    assert dropped > 100
