"""Search proofs: the solver's are accepted, and no steps at all prove a false bound."""

import copy
import json
import math
import random
from itertools import combinations

import numpy as np
import pytest

from mwtm_reduce import Instance
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.search import search_bound
from mwtm_reduce.formats.step_files import SEARCH, format_steps
from mwtm_reduce.model.outcome import Goal, Proof
from mwtm_reduce.model.plain import checked_weight, plain_instance
from mwtm_reduce.solvers.mwtm.auto import driver, params
from mwtm_reduce.solvers.mwtm.auto.lp.master import Master
from mwtm_reduce.solvers.mwtm.auto.model import presolve
from mwtm_reduce.solvers.mwtm.auto.model.forest import Ranges
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from tests.cases import KINDS, as_instance, knotty, optimum
from tests.support import is_antichain, lineage


def steps_of(proof):
    text = format_steps(SEARCH, proof.in_order())
    return [json.loads(line) for line in text.splitlines()[1:]]


def proven(instance, optional_tasks):
    """Each report of a search with the steps so far, as if it were stopped there."""
    proof, reports = Proof(), []

    def report(outcome):
        proof.absorb(outcome)
        reports.append((outcome, proof.bound, steps_of(proof) if outcome.proof else None))

    report(driver.prove(instance, Goal(optional_tasks=optional_tasks, proof=True), None, report))
    return reports


def replayed(instance, optional_tasks, steps):
    """In the instance's units."""
    plain = plain_instance(instance, optional_tasks=optional_tasks)
    bound = search_bound(plain, iter(steps), instance.decimals)
    return plain.number(bound) * 10**instance.decimals if isinstance(bound, int) else bound


def in_units(instance, weight):
    return -math.inf if weight is None else weight * 10**instance.decimals


@pytest.mark.slow
@pytest.mark.parametrize("smoothing", [False, True], ids=["lp-only", "smoothing"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_search_has_a_proof_of_its_bound_wherever_it_stops(kind, smoothing, monkeypatch):
    monkeypatch.setattr(params, "LP_ONLY_CELLS", 0 if smoothing else 10**9)
    rng, seen = random.Random(kind), set()
    for _ in range(10 if smoothing else 50):
        parents, rows = knotty(rng, kind)
        instance, optional = as_instance(rng, parents, rows), rng.random() < 0.25
        best = in_units(instance, optimum(parents, rows, optional))
        reports = proven(instance, optional)
        for outcome, bound, steps in reports:
            if outcome.placement is not None:
                assert checked_weight(instance, outcome.placement, optional) == outcome.weight
            assert outcome.bound >= best
            if steps:
                assert best <= replayed(instance, optional, steps) <= bound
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


@pytest.mark.slow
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
                bound = replayed(instance, optional, altered)
            except FaultError:
                outcomes.add("refused")
                continue
            assert bound >= best
            outcomes.add("tight" if bound == best else "weaker")
    assert outcomes == {"refused", "tight", "weaker"}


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
        default_weights = np.full(len(rows[0]), -np.inf)
        if len(own) == len(default_weights):
            table = SparseTable(
                Ranges.of(instance.tree), *instance.weights.above(default_weights), default_weights
            )
            free = ~presolve.blocked(table)
            assert set(zip(table.pair_nodes[free], table.pair_tasks[free], strict=True)) == kept
            labels = presolve.components(table)[0]
            for (u, j), (v, k) in combinations(pairs, 2):
                assert labels[j] == labels[k] or is_antichain(parents, [u, v])
        listed = instance.weights.above(default_weights)
        beaten = presolve.dominated(Ranges.of(instance.tree), *listed)
        for v, j, is_beaten in zip(*listed[:2], beaten, strict=True):
            below = (u for u in own[j] if v in lineage(parents, parents[u]))
            assert is_beaten == any(rows[u][j] >= rows[v][j] for u in below)
        dropped += len(pairs - kept)
    assert dropped > 100
