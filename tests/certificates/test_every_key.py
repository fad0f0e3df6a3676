"""Each field of real files is changed in turn. What verify then calls complete must be true."""

import json
import math
import shutil
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from mwtm_reduce import (
    InputError,
    read_formula,
    read_instance,
    solve,
    verify_certificate,
    write_certificate,
)
from tests.support import FIXTURES, INSTANCES, cost_of, is_antichain, least_cost

ABSENT = object()
QUESTIONS = {
    "what-if": {"why_not": "audit=Finance", "alternatives": 2},
    "no plan has it": {"why_not": "survey=Institute", "minimize": True},
    "no other plan": {
        "pin": ["survey=Lab", "launch=Finance", "audit=Logistics"],
        "alternatives": 1,
    },
    "target": {"target": 2411, "optional_tasks": True},
    "clash": {"pin": ["survey=Lab", "audit=Lab"], "alternatives": 1},
    "most tasks": {
        "most_tasks": True,
        "forbid": ["*=Lab", "*=Field team", "*=Finance", "*=Logistics"],
        "why_not": "launch=",
        "alternatives": 2,
    },
    "without a task": {"why_not": "audit=", "minimize": True},
    "boa": {"solver": "boa", "target": 2000},
}

pytestmark = pytest.mark.long  # CI runs only this file's quick tests


def slow(*names):
    return [pytest.param(name, marks=pytest.mark.slow) for name in names]


def places(value, path=()):
    """The path and value of each field. The last entry of a list stands for the others."""
    inner = value.items() if isinstance(value, dict) else list(enumerate(value))[-1:]
    for key, field in inner:
        yield (*path, key), field
        if isinstance(field, dict | list) and key != "read_as":
            yield from places(field, (*path, key))


def replacements(value):
    yield from (ABSENT, None, False, [])
    if isinstance(value, bool) or value is None:
        yield from (True, 0)
    elif isinstance(value, int | float):
        yield from (value - 1, value + 1)
    elif isinstance(value, str):
        yield from ("", "optimal", "infeasible", "unknown", "Lab", "prices")
    else:
        yield {}


def changed(record, path, value):
    *above, last = path
    holder = record = deepcopy(record)
    for key in above:
        holder = holder[key]
    if value is ABSENT:
        del holder[last]
    else:
        holder[last] = value
    return record


def is_complete(folder, name, record):
    (folder / name).write_text(json.dumps(record))
    try:
        return verify_certificate(folder).complete
    except InputError:
        return False


def accepted_changes(folder, name):
    """The records that verify calls complete. A key that is new to it must never be among them."""
    saved = json.loads((folder / name).read_text())
    for path, value in [((), saved), *places(saved)]:
        if isinstance(value, dict) and "read_as" not in path:
            assert not is_complete(folder, name, changed(saved, (*path, "proven"), True)), path
        for other in replacements(value) if path else ():
            if is_complete(folder, name, record := changed(saved, path, other)):
                yield json.loads(json.dumps(record), parse_float=Fraction)
    (folder / name).write_text(json.dumps(saved))


def pairs_of(entries):
    return frozenset((e["task"], e["node"]) for e in entries or () if e.get("node") is not None)


def plan_is_true(record, weight_of, best, sign=1):
    """``weight_of`` is None for pairs that are no solution, and ``best`` is -inf if none is."""
    said = {key: value for key, value in record.items() if value is not None}
    pairs, status = pairs_of(said.get("assignment")), said.get("status")
    weight = weight_of(pairs)
    if not pairs and status in ("infeasible", "unknown"):
        weight = None
    elif weight is None or status == "infeasible":
        return False
    bounds = [sign * said[key] for key in ("bound", "price_bound", "lp_bound") if key in said]
    truths = [all(bound >= best for bound in bounds), said.get("weight", weight) == weight]
    if status in ("optimal", "infeasible"):
        truths.append(best == (-math.inf if weight is None else sign * weight))
    if "gap" in said:
        truths.append(best - sign * weight <= 1.001 * said["gap"] * max(abs(best), abs(weight)))
    if "reached" in said:
        truths.append(said["reached"] == (best >= sign * said["target"]))
    return all(truths)


@cache
def every_plan(instance):
    """The weight of each set of pairs that keeps the rules, whether or not it has every task."""
    parents, plans = instance.tree.parent.tolist(), {}
    for nodes in product(range(-1, len(parents)), repeat=len(instance.tasks)):
        pairs = [
            (t, instance.nodes[v]) for t, v in zip(instance.tasks, nodes, strict=True) if v >= 0
        ]
        earned = [instance.weight(node, task) for task, node in pairs]
        if None not in earned and is_antichain(parents, [v for v in nodes if v >= 0]):
            plans[frozenset(pairs)] = sum(map(Fraction, earned))
    return plans


def allowed_plans(instance, record, pins):
    def has(plan, entry):
        return dict(plan).get(entry["task"]) == entry.get("node")

    left_out = {pin["task"] for pin in pins if pin.get("node") is None}
    needed = (
        set()
        if record.get("optional_tasks") or record.get("most_tasks")
        else set(instance.tasks) - left_out
    )
    return {
        plan: weight
        for plan, weight in every_plan(instance).items()
        if dict(plan).keys() >= needed
        and all(has(plan, pin) for pin in pins)
        and not any(has(plan, pair) for pair in record.get("forbidden") or ())
    }


def solution_is_true(instance, record):
    sign, pins = -1 if record.get("minimize") else 1, record.get("pins") or []

    def rank(plan):
        return len(plan) if record.get("most_tasks") else 0, sign * every_plan(instance)[plan]

    def best_of(plans):
        return max(map(rank, plans), default=(0, -math.inf))[1]

    def holds(part, plans):
        entries = [entry for entry in part["assignment"] or () if entry.get("weight") is not None]
        earned = (e.get("node") and instance.weight(e["node"], e["task"]) for e in entries)
        is_earned = [e["weight"] for e in entries] == [weight or 0 for weight in earned]
        count = len(pairs_of(part["assignment"])) if record.get("most_tasks") else 0
        rivals = [plan for plan in plans if len(plan) >= count]
        best = max((rank(plan)[1] for plan in rivals), default=-math.inf)
        return is_earned and plan_is_true(part, plans.get, best, sign)

    plans, own = allowed_plans(instance, record, pins), pairs_of(record["assignment"])
    truths = [holds(record, plans)]
    if record.get("most_tasks"):
        truths.append(len(own) == max(map(len, plans)))
    if conflict := record.get("conflict"):
        free = allowed_plans(instance, record | {"optional_tasks": True}, pins)
        truths.append(not any(dict(plan).keys() >= set(conflict) for plan in free))
    if asked := record.get("why_not"):
        with_pair = allowed_plans(instance, record, [*pins, asked])
        cost = sign * plans[own] - best_of(with_pair) if with_pair else None
        truths += [holds(asked, with_pair), asked.get("cost") == cost]
        moved = {task for task, _ in own ^ pairs_of(asked["assignment"])} if with_pair else set()
        truths.append({move["task"] for move in asked["moves"]} == moved)
    others = record.get("alternatives")
    truths += [holds(other, plans) for other in others or ()]
    if record.get("ranked") or (others is not None and record.get("ranked") is None):
        listed = [own, *(pairs_of(other["assignment"]) for other in others or ())]
        ranks = [rank(plan) for plan in listed if plan in plans]
        ranking = sorted(map(rank, plans), reverse=True)
        truths.append(ranks == (ranking[: len(listed)] if others else ranking))
    return all(truths)


@pytest.mark.parametrize(
    "name",
    [
        "what-if",
        "no plan has it",
        "v2/certificate-infeasible",
        *slow(
            "no other plan",
            "target",
            "clash",
            "most tasks",
            "without a task",
            "boa",
            "v3/certificate-what-if",
        ),
    ],
)
def test_a_certificate_of_solve(name, tmp_path):
    if name in QUESTIONS:
        result = solve(read_instance(INSTANCES / "org.csv"), proof=True, **QUESTIONS[name])
        assert write_certificate(result, tmp_path)
    else:
        shutil.copytree(FIXTURES / name, tmp_path, dirs_exist_ok=True)
    assert verify_certificate(tmp_path).complete
    instance = read_instance(tmp_path / "instance.json")
    accepted = list(accepted_changes(tmp_path, "solution.json"))
    assert accepted
    assert [record for record in accepted if not solution_is_true(instance, record)] == []
    assert all(m["mode"] == "solve" for m in accepted_changes(tmp_path, "certificate.json"))


@pytest.mark.parametrize(
    "name",
    [
        "v1/certificate-sat",
        *slow("v1/certificate-unsat", "v2/certificate-hard", "v2/certificate-max"),
    ],
)
def test_a_certificate_of_check(name, tmp_path):
    shutil.copytree(FIXTURES / name, tmp_path, dirs_exist_ok=True)
    saved = json.loads((tmp_path / "certificate.json").read_text())
    formula = read_formula(next(tmp_path.glob("formula.*cnf")))
    least = least_cost(formula)
    is_satisfiable = least is not None if formula.is_weighted else least == 0
    accepted = list(accepted_changes(tmp_path, "certificate.json"))
    assert accepted
    for said in accepted:
        assert said["satisfiable"] is is_satisfiable
        assert said["weighted"] is formula.is_weighted
        assert said["target"] == saved["target"]
        assert said["model"] is None or cost_of(formula, said["model"]) == least
        assert {repr(said["cost"]), repr(said["cost_bound"])} <= {"None", repr(least)}
    if is_satisfiable:
        pairs = pairs_of(json.loads((tmp_path / "solution.json").read_text())["assignment"])
        best = saved["target"] - least
        for record in accepted_changes(tmp_path, "solution.json"):
            assert plan_is_true(record, {pairs: best}.get, best), record


@pytest.mark.parametrize("edit", ["no alternatives", "no plan has it", "the worst plan with it"])
def test_false_answers_that_take_several_keys(edit, tmp_path):
    instance = read_instance(INSTANCES / "org.csv")
    result = solve(instance, proof=True, **QUESTIONS["what-if"])
    write_certificate(result, tmp_path)
    worst = solve(instance, pin="audit=Finance", minimize=True)
    moves = [dict(zip(("task", "from", "to"), m, strict=True)) for m in result.moves_to(worst)]
    asked = {"task": "audit", "node": "Finance", "moves": [], "assignment": []}
    cost = float(result.loss_to(worst))
    record = (
        json.loads((tmp_path / "solution.json").read_text())
        | {
            "no alternatives": {"alternatives": []},
            "no plan has it": {"why_not": asked | {"cost": None, "status": "unknown"}},
            "the worst plan with it": {
                "why_not": asked | {"cost": cost, "moves": moves, "assignment": worst.assignment}
            },
        }[edit]
    )
    assert not is_complete(tmp_path, "solution.json", record)


def test_the_keys_about_the_run_are_named():
    found = verify_certificate(FIXTURES / "v2" / "certificate-max")
    assert found.complete
    assert found.notes == ["solver", "seconds", "warnings"]
