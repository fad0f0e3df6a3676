"""Each claim just inside and just outside what is proven, with outcomes worked out by hand."""

import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from mwtm_reduce import InputError, Instance, verify_solution
from mwtm_reduce.certificates.verify.solution import read_placement
from mwtm_reduce.checker import tolerances
from mwtm_reduce.checker.claims import Claims
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.judge import judge_claims
from mwtm_reduce.checker.solutions import solution_weight
from mwtm_reduce.model.plain import checked_weight, plain_instance
from tests.checker.plain import plain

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
        ({"reason": "too few leaves"}, FALSE),
        ({"forbidden_pairs": 0}, PROVEN),
        ({"forbidden_pairs": 1}, FALSE),
        ({"assignment": {**BEST, "t9": None}}, FALSE),
        ({"assignment": {"t0": "n2", "t1": None}}, FALSE),
        ({"assignment": {"t0": "n2", "t1": None}, "optional_tasks": True}, PROVEN),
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


def judged(rows, proven, **claims):
    pairs = [(task, node, None) for task, node in claims.pop("assignment", BEST).items()]
    return judge_claims(plain(PARENTS, rows), Claims(pairs, **claims), proven)


NONE = {"assignment": {}, "status": "unknown"}
INFEASIBLE = {"assignment": {}, "status": "infeasible"}


@pytest.mark.parametrize(
    ("proven", "claims", "expected"),
    [
        (7, {"status": "optimal"}, PROVEN),
        (8, {"status": "optimal"}, OPEN),
        (6, {}, FALSE),
        (6, {"status": "optimal", "bound": 7}, FALSE),
        (-math.inf, {}, FALSE),
        (-math.inf, {**NONE, "bound": -99}, PROVEN),
        (-math.inf, INFEASIBLE, PROVEN),
        (-math.inf, {**INFEASIBLE, "bound": 3, "lp_bound": 1}, PROVEN),
        (-math.inf, {**INFEASIBLE, "price_bound": 17}, FALSE),
        (-math.inf, {**INFEASIBLE, "prices": {"t0": 1}}, FALSE),
        (-math.inf, {**INFEASIBLE, "reached": True}, FALSE),
        (-math.inf, {**INFEASIBLE, "gap": 0}, FALSE),
        (-math.inf, {**INFEASIBLE, "conflict": ["t0"]}, OPEN),
        (-math.inf, {**INFEASIBLE, "conflict": ["t0", "t1"]}, PROVEN),
        (-math.inf, {"status": "infeasible"}, FALSE),
        (-99, INFEASIBLE, NOTHING),
        (9, {**NONE, "bound": 9}, PROVEN),
        (9, {**NONE, "bound": 8}, NOTHING),
        (9, {**NONE, "lp_bound": 8}, NOTHING),
        (9, {**NONE, "target": 9, "reached": False}, NOTHING),
        (9, {**NONE, "target": 9, "reached": True}, FALSE),
        (9, {"bound": 9, "gap": Fraction(2, 9)}, PROVEN),
        (14, {"gap": Fraction(1, 2)}, PROVEN),
        (7, {"bound": 14, "gap": Fraction(5001, 10000)}, PROVEN),
        (7, {"bound": 14, "gap": Fraction(50002, 100000)}, FALSE),
        (7, {"bound": 14, "gap": Fraction(1, 2) + Fraction(9, 10**13)}, PROVEN),
        (7, {"bound": 14, "gap": Fraction(1, 2) + Fraction(11, 10**13)}, FALSE),
        (7, {"bound": 14, "gap": Fraction(1, 2) + Fraction(1, 10**11)}, PROVEN),
        (7, {"bound": 14, "gap": Fraction(1, 2) + Fraction(2, 10**12)}, FALSE),
        (7, {"gap": 0}, PROVEN),
        (18, {"prices": [Fraction(9, 2), Fraction(16, 3)], "price_bound": 14}, PROVEN),
        (18, {"prices": [Fraction(9, 2), Fraction(16, 3)], "price_bound": 13}, FALSE),
        (7, {"status": "optimal", "bound": 7 - Fraction(1, 10**13)}, PROVEN),
        (9, {"bound": 9 - Fraction(1, 10**13)}, PROVEN),
        (9, {"bound": 9, "gap": Fraction(2222, 10000)}, PROVEN),
        (7, {"lp_bound": (7 - Fraction(1, 1000)) / (1 + Fraction(1, 10**9))}, PROVEN),
    ],
    ids=str,
)
def test_claims_beside_a_proof(proven, claims, expected):
    found = judged([[9, 9], [None, 4], [3, 2]], proven, **claims)
    assert (found.valid, found.complete) == expected


@pytest.mark.parametrize(
    ("proven", "claims", "certified", "unproven"),
    [
        (7, {}, ["18, by each task's best weight", "7, by the proof", "is optimal"], []),
        (18, {"prices": [5, 5], "bound": 13}, ["14, by the task prices"], ["the bound"]),
        (18, {"status": "optimal", "gap": 0}, ["best weight"], ["optimality"]),
        (18, {"bound": 18, "lp_bound": 20}, ["best weight", "20, the LP bound"], []),
        (math.inf, {"target": 5, "reached": True}, ["reaches the target 5"], []),
        (math.inf, {"gap": Fraction(1, 10)}, ["best weight"], ["the gap"]),
    ],
)
def test_the_findings_in_words(proven, claims, certified, unproven):
    found = judged(ROWS, proven, **claims)
    assert found.certified[0] == "the assignment places 2 of 2 tasks within the rules"
    assert all(s.endswith(end) for s, end in zip(found.certified[2:], certified, strict=True))
    assert (found.unproven, found.variant) == (unproven, None)


@pytest.mark.parametrize(
    ("stated", "units", "per_one", "is_same"),
    [
        ("1000000000.001", 10**9, 1, True),
        ("1000000000.0010001", 10**9, 1, False),
        ("2000000000.0010001", 2 * 10**9, 1, False),
        ("-1000.000000001", -1000, 1, True),
        ("-1000.00000000100001", -1000, 1, False),
        ("0.100000000000001", 10**15, 10**16, True),
        ("-0.100000000000001", -(10**15), 10**16, True),
        ("0.10000000000000102", 10**15, 10**16, False),
        ("0.1000000000000000001", 10**15 + 1, 10**16, False),
        ("0.1", 10**15 - 1, 10**16, False),
        ("200000000000.001", 2 * 10**17, 10**6, True),
        ("200000000000.001", 2 * 10**17 - 1, 10**6, False),
        ("1000000000000000.5", 10**19 + 5625, 10**4, True),
        ("1000000000000000.5", 10**19 + 5626, 10**4, False),
        (f"{2 * 10**308}.5", 2 * 10**308, 1, False),
        ("1e18", 10**18 + 1, 1, False),
        ("1" + "0" * 400 + ".5", 10**400, 1, False),
    ],
)
def test_the_edges_of_what_is_forgiven(stated, units, per_one, is_same):
    assert tolerances.is_same_weight(Fraction(stated), units, per_one) == is_same


def test_the_slack_of_an_lp_bound_and_a_gap():
    assert tolerances.lp_slack(-2 * 10**9) == Fraction(2001, 1000)
    slacks = {"0": "0", "0.5": "1e-4", "0.01": "1e-5", "0.123456": "1e-6", "1/3": "1e-12"}
    for gap, slack in slacks.items():
        assert tolerances.gap_slack(Fraction(gap)) == Fraction(slack)
    assert tolerances.gap_slack(Fraction("1e-323")) == 5e-324


@pytest.mark.parametrize(
    ("weight", "places", "stated", "expected"),
    [
        (-1 / 3, 2, -0.33, OPEN),
        (0.125, 2, 0.12, OPEN),
        (0.125, 3, 0.125, PROVEN),
        (1e-22 / 3 + 1e-22, 22, 1e-22, OPEN),
        (1e-23 / 3 + 1e-23, 23, 1e-23, FALSE),
        (1000 / 3, 14, 1000 / 3, PROVEN),
    ],
)
@pytest.mark.parametrize("minimize", [False, True])
def test_rounding_is_replayed_only_where_it_could_have_happened(
    weight, places, stated, expected, minimize, write
):
    claims = {"assignment": {"t0": "n0"}, "weight": stated, "minimize": minimize}
    claims["warnings"] = [f"so they were rounded to {places} decimal places"]
    assert outcome(write, Instance.from_table([-1, -1], [[weight], [None]]), claims) == expected


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([("t0", "n2", 3), ("t1", "n1", 4.0)], PROVEN),
        ([("t0", "n2", 4), ("t1", "n1", None)], FALSE),
        ([("t0", "n2", None), ("t1", "n1", 4.5)], FALSE),
        ([("t0", "n2", 3), ("t1", None, 0)], PROVEN),
        ([("t0", "n2", 3), ("t1", None, None)], PROVEN),
        ([("t0", "n2", 3), ("t1", None, 1)], FALSE),
        ([("t0", "n2", 3), ("t9", None, None)], FALSE),
        ([("t0", "n2", 3), ("t0", None, None)], FALSE),
        ([("t0", "n9", 3)], FALSE),
    ],
)
def test_every_entry_of_an_assignment_is_judged(entries, expected, write):
    instance, keys = Instance.from_table(PARENTS, ROWS), ("task", "node", "weight")
    assignment = [dict(zip(keys, entry, strict=True)) for entry in entries]
    assert outcome(write, instance, {"assignment": assignment, "optional_tasks": True}) == expected
    rows = [",".join("" if cell is None else str(cell) for cell in entry) for entry in entries]
    table = write("s.csv", "\n".join(["task,node,weight", *rows]))
    found = verify_solution(instance, table, optional_tasks=True)
    assert (found.valid, found.complete, found.variant) == (*expected, "with optional tasks")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.json", '{"assignment": [], "status": "best"}'),
        ("s.json", '{"assignment": [], "minimize": 1}'),
        ("s.json", '{"assignment": [], "bound": "x"}'),
        ("s.csv", "task,place\nt0,n1\n"),
    ],
)
def test_a_file_that_is_no_solution_is_refused(name, text, write):
    with pytest.raises(InputError, match=rf"{name}:1"):
        verify_solution(Instance.from_table(PARENTS, ROWS), write(name, text))


def test_a_keyword_chooses_the_variant(write):
    instance = Instance.from_table([-1, -1], [[1], [2]])
    path = write("s.json", '{"assignment": {"t0": "n1"}, "status": "optimal"}')
    assert verify_solution(instance, path).complete
    assert verify_solution(instance, path, minimize=True).unproven == ["optimality"]
    with pytest.raises(InputError, match="no maximum"):
        verify_solution(Instance.from_table([-1, -1], [[math.inf], [2]]), path)


def test_a_placement_is_read_only_if_it_keeps_the_rules(write):
    instance = Instance.from_table(PARENTS, [[9, 9], [1, 4], [3, 2.5]])
    partial = write("a.json", '{"assignment": {"t1": "n2"}}')
    placement = read_placement(instance, partial, optional_tasks=True)
    assert (placement.tolist(), checked_weight(instance, placement, True)) == ([-1, 2], 25)
    with pytest.raises(FaultError):
        checked_weight(instance, placement)
    for path in (partial, write("b.json", '{"assignment": [], "status": "unknown"}')):
        with pytest.raises(InputError):
            read_placement(instance, path, optional_tasks=path != partial)


@pytest.mark.parametrize(
    ("rows", "claims", "expected"),
    [
        ([[-8], [-2]], {"bound": -2, "gap": 0.75}, PROVEN),
        ([[0], [0]], {"bound": 0, "gap": 0}, PROVEN),
        ([[100_000], [100_015]], {"bound": 100_015, "gap": 0.0001}, OPEN),
    ],
)
def test_a_gap_is_a_share_of_the_larger_size(rows, claims, expected, write):
    claims = {"assignment": {"t0": "n0"}, **claims}
    assert outcome(write, Instance.from_table([-1, -1], rows), claims) == expected


def test_names_as_other_programs_write_them(write):
    instance = Instance.from_table({"7": None, "a ": None}, [[1, 1], [2, 2]], tasks=["8", "b"])
    for pairs in ([(8, "7", 1), ("b", "a ", 2)], [("8", 7, 1), ("b", "a ", 2)], [(8, 7, 1)]):
        entries = [dict(zip(("task", "node", "weight"), pair, strict=True)) for pair in pairs]
        assert outcome(write, instance, {"assignment": entries, "optional_tasks": True}) == PROVEN
    assert verify_solution(instance, write("s.csv", "task,node\n8,7\nb,a\n")).complete
    for entry in (["8", "7"], {"task": "8", "node": 7, "weight": "x"}):
        with pytest.raises(InputError):
            outcome(write, instance, {"assignment": [entry]})
    with pytest.raises(FaultError):
        solution_weight(plain_instance(instance), np.array([0, -1]))


@pytest.mark.parametrize(("weight", "valid"), [("0.33", False), ("0.333", True)])
def test_a_table_may_have_been_rounded_to_three_places_or_more(weight, valid, write):
    table = write("s.csv", f"task,node,weight\nt0,n0,{weight}\n")
    assert verify_solution(Instance.from_table([-1], [[1 / 3]]), table).valid is valid


@pytest.mark.parametrize(("large", "expected"), [(2**53 - 1, OPEN), (2**53, FALSE)])
def test_rounding_is_not_replayed_past_what_a_double_holds(large, expected, write):
    claims = {"assignment": {"t0": "n0"}, "weight": 0}
    claims["warnings"] = ["so they were rounded to 0 decimal places"]
    assert outcome(write, Instance.from_table([-1, -1], [[1 / 3], [large]]), claims) == expected
