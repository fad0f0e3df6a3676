"""Each claim just inside and just outside what is proven, with outcomes worked out by hand."""

import json
from decimal import Decimal

import numpy as np
import pytest

from mwtm_reduce import InputError, Instance, verify_solution
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.solutions import solution_weight

# The optimum is 7. Each task's best weight proves 18, and the prices 5 and 5 prove 14.
PARENTS, ROWS = [-1, 0, 0], [[9, 9], [1, 4], [3, 2]]
BEST = {"t0": "n2", "t1": "n1"}
PROVEN, OPEN, FALSE, NOTHING = (True, True), (True, False), (False, False), (None, False)
SIGNED = "weight", "bound", "price_bound", "lp_bound", "target"


def outcome(write, instance, claims):
    found = verify_solution(instance, write("s.json", json.dumps(claims)))
    return found.valid, found.complete


@pytest.mark.parametrize(("sign", "unit"), [(1, 1), (-1, 1), (1, 0.5)])
@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"weight": 7}, PROVEN),
        ({"weight": 8}, FALSE),
        ({"weight": 6}, FALSE),
        ({"weight": 7.0000000000001}, PROVEN),
        ({"weight": 7.00001}, FALSE),
        ({"bound": 18}, PROVEN),
        ({"bound": 17}, OPEN),
        ({"bound": 7}, OPEN),
        ({"bound": 6}, FALSE),
        ({"bound": 17, "bound_from": "prices"}, FALSE),
        ({"bound": 19, "bound_from": "prices"}, PROVEN),
        ({"bound": 14, "prices": [5, 5]}, PROVEN),
        ({"bound": 13, "prices": [5, 5], "bound_from": "search"}, OPEN),
        ({"price_bound": 18, "prices": [50, 50]}, PROVEN),
        ({"price_bound": 13, "prices": [5, 5]}, FALSE),
        ({"prices": [5]}, FALSE),
        ({"status": "optimal"}, OPEN),
        ({"status": "optimal", "bound": 8}, FALSE),
        ({"status": "infeasible"}, FALSE),
        ({"conflict": ["t0"]}, FALSE),
        ({"gap": 11 / 18}, PROVEN),
        ({"gap": 0.6111}, PROVEN),
        ({"gap": 0.6109}, OPEN),
        ({"gap": 0}, OPEN),
        ({"gap": -0.1}, FALSE),
        ({"gap": 0.5, "bound": 14}, OPEN),
        ({"gap": 0.5, "bound": 14, "prices": [5, 5]}, PROVEN),
        ({"gap": 0.4998, "bound": 14, "prices": [5, 5]}, FALSE),
        ({"gap": 0.7, "bound": 18}, FALSE),
        ({"gap": 0.611, "bound": 18}, FALSE),
        ({"lp_bound": 18}, PROVEN),
        ({"lp_bound": 17.9999}, PROVEN),
        ({"lp_bound": 17.99}, OPEN),
        ({"lp_bound": 7}, OPEN),
        ({"lp_bound": 6.99}, FALSE),
        ({"target": 7, "reached": True}, PROVEN),
        ({"target": 8, "reached": True}, FALSE),
        ({"target": 7, "reached": False}, FALSE),
        ({"target": 18, "reached": False}, OPEN),
        ({"target": 19, "reached": False}, PROVEN),
        ({"target": 19, "reached": False, "bound": 19}, FALSE),
        ({"reached": True}, OPEN),
        ({"assignment": {"t0": "n2"}}, FALSE),
        ({"assignment": {"t0": "n2"}, "optional_tasks": True}, PROVEN),
        ({"assignment": {"t0": "n2", "t1": "n2"}}, FALSE),
        ({"assignment": {"t0": "n2", "t1": "n0"}}, FALSE),
        ({"assignment": {**BEST, "t2": "n0"}}, FALSE),
        ({"assignment": [], "status": "unknown", "bound": 18}, PROVEN),
        ({"assignment": [], "status": "unknown", "bound": 17}, NOTHING),
        ({"assignment": [], "status": "unknown", "weight": 7}, FALSE),
        ({"assignment": [], "status": "unknown", "gap": 1}, FALSE),
        ({"assignment": [], "status": "unknown"}, NOTHING),
        ({"assignment": [], "status": "infeasible"}, FALSE),
    ],
    ids=str,
)
def test_claims_of_a_solution(claims, expected, sign, unit, write):
    claims = {"assignment": BEST, "minimize": sign < 0} | claims
    claims |= {key: sign * unit * claims[key] for key in SIGNED if key in claims}
    if "prices" in claims:
        claims["prices"] = [sign * unit * price for price in claims["prices"]]
    instance = Instance.from_table(PARENTS, [[sign * unit * w for w in row] for row in ROWS])
    assert outcome(write, instance, claims) == expected


def test_prices_that_prove_the_optimum(write):
    instance = Instance.from_table([-1, -1], [[1, 4], [3, 2]])
    claims = {"status": "optimal", "prices": {"t1": 2.5, "t0": 2.5}}
    assert outcome(write, instance, claims | {"assignment": {"t0": "n1", "t1": "n0"}}) == PROVEN
    assert outcome(write, instance, claims | {"assignment": {"t0": "n0", "t1": "n1"}}) == OPEN


@pytest.mark.parametrize(
    ("weight", "stated", "expected"),
    [
        (1 / 3, 1 / 3 + 1e-16, PROVEN),
        (1 / 3, 1 / 3 + 1e-13, FALSE),
        (10**18 + 1, 10**18, FALSE),
        (1e15 + 0.25, 1e15 + 9.5, FALSE),
        (1e15 + 0.25, 1e15 + 0.375, FALSE),
        (10**15, 10**15 + 1, FALSE),
        (Decimal("1e-9"), 0, FALSE),
    ],
)
def test_only_the_noise_of_floating_point_is_forgiven(weight, stated, expected, write):
    claims = {"assignment": {"t0": "n0"}, "weight": stated}
    assert outcome(write, Instance.from_table([-1], [[weight]]), claims) == expected


@pytest.mark.parametrize(
    ("rows", "claims", "expected"),
    [
        ([[1] * 4] * 3, {}, PROVEN),
        ([[1] * 4] * 3, {"optional_tasks": True}, FALSE),
        ([[1] * 4] * 3, {"weight": 0}, FALSE),
        ([[1] * 3] * 3, {}, FALSE),
        ([[1, None]] * 3, {}, PROVEN),
        ([[1, 1, 1], [None, None, 1], [None, None, 1]], {}, NOTHING),
        ([[1, 1, 1], [None, None, 1], [None, None, 1]], {"conflict": ["t0", "t1"]}, PROVEN),
        ([[1, 1, 1], [None, None, 1], [None, None, 1]], {"conflict": ["t0", "t2"]}, NOTHING),
        ([[1, 1, 1], [None, None, 1], [None, None, 1]], {"conflict": ["t0", "t0"]}, FALSE),
        ([[1, 1, 1], [None, None, 1], [None, None, 1]], {"conflict": ["t0", "t9"]}, FALSE),
        ([[1, 1, None], [1, 1, None], [1, 1, None]], {"conflict": ["t0"]}, OPEN),
    ],
)
@pytest.mark.parametrize("default", [None, 1, "dense"])
def test_claims_of_infeasibility(rows, claims, expected, default, write):
    instance = Instance.from_table([-1] * 3, rows)
    if default != "dense":
        pairs = ((f"n{i}", f"t{j}", w) for i, row in enumerate(rows) for j, w in enumerate(row))
        entries = [pair for pair in pairs if pair[2] != default]
        instance = Instance.from_entries([-1] * 3, instance.tasks, entries, default_weight=default)
    assert (
        outcome(write, instance, {"status": "infeasible", "assignment": [], **claims}) == expected
    )


@pytest.mark.parametrize("third", [1 / 3, 0.333333])
@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_solution_of_release_0_1_with_rounded_weights(is_sparse, third, write):
    instance = Instance.from_table([-1], [[third]])
    if is_sparse:
        instance = Instance.from_entries([-1], ["t0"], [], default_weight=third)
    claims = {"assignment": {"t0": "n0"}, "weight": 0.3333, "status": "optimal"}
    assert outcome(write, instance, claims) == FALSE
    claims["warnings"] = ["some weights are floats, so they were rounded to 4 decimal places"]
    assert outcome(write, instance, claims) == OPEN


def test_a_table_of_release_0_1_with_rounded_weights(write):
    instance = Instance.from_table([-1], [[46.19915626437809]])
    for weight, expected in (("46.1991562644", OPEN), ("46.1991562645", FALSE), ("46", FALSE)):
        found = verify_solution(instance, write("s.csv", f"task,node,weight\nt0,n0,{weight}\n"))
        assert (found.valid, found.complete) == expected


def test_a_small_gap_is_not_rounded_by_half(write):
    instance = Instance.from_table([-1, -1], [[100_000], [100_019]])
    assert outcome(write, instance, {"assignment": {"t0": "n0"}, "gap": 0.0001}) == OPEN


def test_where_there_is_plainly_no_solution_no_target_is_reached(write):
    claims = {"status": "unknown", "assignment": [], "target": 1, "reached": False}
    assert outcome(write, Instance.from_table([-1], [[None]]), claims) == PROVEN


def test_a_number_too_long_to_print_is_refused(write):
    with pytest.raises(InputError, match="must be a number"):
        outcome(write, Instance.from_table([-1], [[1]]), {"assignment": [], "prices": [10**4000]})


def test_what_is_certified_is_said_in_the_users_terms(write):
    claims = {"assignment": {"t0": "n0"}, "minimize": True, "bound": 2.25}
    found = verify_solution(Instance.from_table([-1], [[2.5]]), write("s.json", json.dumps(claims)))
    assert found.variant == "minimising"
    assert found.certified[1:3] == [
        "its weight is 2.5",
        "no solution weighs less than 2.5, by each task's best weight",
    ]


@pytest.mark.parametrize("placement", [[1], [1, 2, 0], [1, 3], [1, -2]])
def test_a_placement_must_fit_its_instance(placement):
    with pytest.raises(FaultError, match="another instance"):
        solution_weight(Instance.from_table(PARENTS, ROWS), np.array(placement))
