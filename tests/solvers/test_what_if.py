"""Pins, why-not and alternatives against enumeration, and their certificates."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from mwtm_reduce import (
    InputError,
    Instance,
    read_instance,
    solve,
    verify_certificate,
    verify_solution,
    write_certificate,
)
from tests.support import INSTANCES, is_antichain

TREE = {"site": None, "hall": "site", "east": "hall", "west": "hall", "a=b": "site"}
ROOMS = Instance.from_table(
    TREE, [[1, 1], [9, 8], [6, 7], [5, 6], [1, None]], tasks=["exam", "talk"]
)

POOLS = [
    [0, 1],
    [None, -3, 0, 2, 5, 9],
    [None] * 9 + list(range(20)),
    [Decimal("0.1"), Decimal("-2.5"), 3],
    [0.1 + 0.2, 1e-3, 1, 1 / 3, 2 / 7, None],
    [10**15 + 1, 2 * 10**15 - 7, 3, Decimal("0.5"), None],
    [10**18 + 1, 10**18 + 3, 10**18, 5, None],
    [3e-300, 8e-300, -5e-300, 4e-320, -3],
    [9.8e299, -2.1e299, 7e299, 1, None],
]


def drawn(rng):
    nodes, tasks = rng.randint(2, 7), rng.randint(1, 4)
    parents = [rng.choice([-1, rng.randrange(-1, node)]) for node in range(nodes)]
    pool = rng.choice(POOLS)
    default = rng.choice(pool)
    rows = [[rng.choice([default, *pool]) for _ in range(tasks)] for _ in parents]
    instance = Instance.from_table(parents, rows)
    if rng.random() < 0.5:
        cells = product(range(nodes), range(tasks))
        entries = [(f"n{v}", f"t{t}", rows[v][t]) for v, t in cells if rows[v][t] != default]
        instance = Instance.from_entries(parents, instance.tasks, entries, default_weight=default)
    return parents, rows, instance


def every_plan(parents, rows, optional):
    for nodes in product(range(-optional, len(parents)), repeat=len(rows[0])):
        pairs = {(f"t{t}", f"n{v}"): rows[v][t] for t, v in enumerate(nodes) if v >= 0}
        if None not in pairs.values() and is_antichain(parents, [v for v in nodes if v >= 0]):
            yield frozenset(pairs), sum(Fraction(str(weight)) for weight in pairs.values())


@pytest.mark.parametrize(
    "seed", [*range(20), *(pytest.param(s, marks=pytest.mark.slow) for s in range(20, 150))]
)
def test_against_enumeration(seed, tmp_path):
    rng = random.Random(seed)
    parents, rows, instance = drawn(rng)
    pins, forbidden, (asked,) = (
        [(rng.choice(instance.tasks), rng.choice([*instance.nodes, None])) for _ in range(count)]
        for count in (rng.choice((0, 0, 0, 1, 2)), rng.randint(0, 2), 1)
    )
    closed = rng.sample(list(instance.nodes), rng.randint(0, 1))
    minimize, optional, most_tasks = (rng.random() < share for share in (0.3, 0.3, 0.3))
    every = dict(every_plan(parents, rows, optional=True))

    def ranked(pins):
        """The plans that keep the rules, with their weights, best first."""
        needed = set(instance.tasks) - {task for task, node in pins if node is None}
        plans = [
            (plan, weight)
            for plan, weight in every.items()
            if (optional or most_tasks or dict(plan).keys() >= needed)
            and all(dict(plan).get(task) == node for task, node in pins)
            and all(dict(plan).get(task) != node for task, node in forbidden)
            and all(node not in closed for _, node in plan)
        ]
        return sorted(plans, key=lambda entry: rank(*entry))

    def rank(plan, weight):
        return -len(plan) if most_tasks else 0, Fraction(weight) * (1 if minimize else -1)

    wanted = rng.choice([1, 3, 20])
    result = solve(
        instance,
        pin=pins,
        forbid=[*forbidden, *(f"*={node}" for node in closed)],
        why_not=asked,
        alternatives=wanted,
        minimize=minimize,
        optional_tasks=optional,
        most_tasks=most_tasks,
        proof=rng.random() < 0.7,
        threads=1,
    )
    found = [
        (frozenset(plan.assignment.items()), plan.weight)
        for plan in (result, *result.alternatives)
        if plan.weight is not None
    ]
    plans = ranked(pins)
    assert [rank(*entry) for entry in found] == [rank(*entry) for entry in plans[: wanted + 1]]
    assert len(dict(found)) == len(found)
    assert dict(found).items() <= dict(plans).items()
    assert result.is_ranked
    other, with_pair = result.why_not.result, ranked([*pins, asked])
    assert other.status == ("optimal" if with_pair else "infeasible")
    if with_pair:
        assert rank(other.assignment, other.weight) == rank(*with_pair[0])
    if with_pair and plans:
        assert result.why_not.cost == rank(*with_pair[0])[1] - rank(*plans[0])[1]
    assert write_certificate(result, tmp_path)
    verified = verify_certificate(tmp_path)
    assert verified.complete, verified


def test_only_the_tasks_that_must_move_do():
    instance = Instance.from_table([-1] * 6, [[1] * 5] * 6)
    for node in instance.nodes:
        why_not = solve(instance, why_not=("t0", node)).why_not
        held = why_not.best.assignment
        assert why_not.cost == 0
        assert node in held.values() or [task for task, _, _ in why_not.moves] == ["t0"]


@pytest.mark.parametrize(
    ("pins", "reason"),
    [
        (["exam=hall", "talk=west"], "'exam=hall' and 'talk=west' clash"),
        (["exam=east", "talk=east"], "a node has one task"),
        (["exam=east", "exam=west"], "a task has one node"),
        (["talk=a=b"], "'talk=a=b' has no weight"),
    ],
)
def test_pins_that_clash_are_named(pins, reason):
    result = solve(ROOMS, pin=pins)
    assert reason in result.reason
    assert verify_solution(ROOMS, result).complete


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="no node 'Eastt'; did you mean 'east'"):
        solve(ROOMS, forbid={"exam": "Eastt"})


def test_a_mapping_is_verified():
    assert (
        verify_solution(ROOMS, {"exam": "east", "talk": "west"}).certified[-1] == "its weight is 12"
    )
    assert not verify_solution(ROOMS, {"exam": "east", "talk": "hall"}).valid


@pytest.mark.parametrize(
    "forge",
    [
        lambda record: record.pop("pins"),
        lambda record: record["pins"][0].update(node="Lab"),
        lambda record: record.update(forbidden=record["pins"]),
        lambda record: record["why_not"].update(cost=1),
        lambda record: record["why_not"]["moves"].pop(),
        lambda record: record["why_not"].update(assignment=record["assignment"]),
        lambda record: record["alternatives"].pop(0),
        lambda record: record["alternatives"].reverse(),
        lambda record: record["alternatives"].append(record["alternatives"][-1]),
        lambda record: record["alternatives"][0].update(weight=1),
    ],
)
def test_a_forged_answer_is_not_certified(forge, tmp_path):
    instance = read_instance(INSTANCES / "org.csv")
    result = solve(
        instance, pin="audit=Logistics", why_not="survey=Lab", alternatives=3, proof=True
    )
    write_certificate(result, tmp_path)
    assert verify_certificate(tmp_path).complete
    forge(record := json.loads((tmp_path / "solution.json").read_text()))
    (tmp_path / "solution.json").write_text(json.dumps(record))
    assert not verify_certificate(tmp_path).complete


def test_a_ranking_that_stops_at_a_gap_is_not_called_complete():
    """The first plan is proven at once. In the rest, prices leave a gap."""
    rows = [[20, None], [None, 20], [9, 9], [1, 4], [3, 2]]
    instance = Instance.from_table([-1, -1, -1, 2, 2], rows)
    assert solve(instance, alternatives=8).is_ranked
    loose = solve(instance, alternatives=8, gap=0.9)
    assert loose.status == "optimal"
    assert not loose.is_ranked


def test_a_tie_is_called_a_tie(write, cli):
    write("t.csv", "id,parent,x,y\na,,2,2\nb,,2,2\n")
    shown = cli("solve", "t.csv", "--alternatives", "5").stdout
    assert "The next best 1 plan" in shown
    assert " tie " in shown
