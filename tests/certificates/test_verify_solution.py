import json
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import (
    Instance,
    read_instance,
    solve,
    verify_certificate,
    verify_solution,
    write_certificate,
    write_solution,
)
from mwtm_reduce.formats.solutions import solution_record
from tests.cases import as_instance, knotty, optimum
from tests.strategies import WEIGHTS, tables
from tests.support import INPUTS, INSTANCES, best_weight

EXAMPLE = INSTANCES / "paper-example.json"
ALTERATIONS = {
    "changed total": lambda s: s.update(weight=19, bound=19),
    "changed weight": lambda s: s["assignment"][0].update(weight=99),
    "bound below the weight": lambda s: s.update(bound=17),
    "lowered price bound": lambda s: s.update(price_bound=18),
    "bound passed off as priced": lambda s: s.update(bound_from="prices"),
    "dropped task": lambda s: s["assignment"].pop(),
    "doubled task": lambda s: s["assignment"].append(s["assignment"][0]),
    "node above another": lambda s: s["assignment"][0].update(node="n1"),
    "unknown node": lambda s: s["assignment"][0].update(node="n9"),
    "called infeasible": lambda s: s.update(status="infeasible", assignment=[]),
}


@pytest.fixture
def saved(tmp_path):
    write_solution(solve(read_instance(EXAMPLE)), tmp_path / "solution.json")
    return json.loads((tmp_path / "solution.json").read_text())


def test_it_says_what_is_certified_and_what_rests_on_search(saved, cli):
    found = json.loads(cli("verify", EXAMPLE, "solution.json", "--json").stdout)
    assert "no solution weighs more than 19, by the task prices" in found["certified"]
    assert "more than 18" in found["trusted"][0]


@pytest.mark.parametrize("alteration", ALTERATIONS)
def test_an_altered_solution_is_invalid(alteration, saved, write):
    ALTERATIONS[alteration](saved)
    assert verify_solution(read_instance(EXAMPLE), write("s.json", json.dumps(saved))).faults


def test_a_bound_lowered_to_a_heuristics_weight_is_rejected(tmp_path, write, cli):
    write_solution(solve(read_instance(EXAMPLE), solver="boa"), tmp_path / "boa.json")
    record = json.loads((tmp_path / "boa.json").read_text())
    record |= {"bound": record["weight"], "status": "optimal", "gap": 0}
    done = cli("verify", EXAMPLE, write("altered.json", json.dumps(record)), code=1)
    assert "the prices prove a bound of 19" in done.stdout


def test_a_changed_instance_is_rejected(saved, write, cli):
    changed = write("changed.json", EXAMPLE.read_text().replace("[1, 4, 1]", "[1, 40, 1]"))
    assert "INVALID" in cli("verify", changed, "solution.json", code=1).stdout


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.json", '{"assignment": {"t1": "n4", "t2": "n5", "t3": "n3"}, "weight": 18.0}'),
        ("s.csv", "Node;Task\nn4;t1\nn5;t2\nn3;t3\n"),
    ],
)
def test_other_programs_solutions(name, text, write):
    found = verify_solution(read_instance(EXAMPLE), write(name, text))
    assert found.valid
    assert "its weight is 18" in found.certified


@settings(max_examples=150)
@given(
    tables(WEIGHTS["decimal"] | st.none()),
    st.sampled_from(["auto", "cpsat"]),
    st.booleans(),
    st.booleans(),
)
def test_every_saved_result_verifies(tmp_path, table, solver, minimize, optional_tasks):
    instance = Instance.from_table(*table)
    result = solve(instance, solver=solver, minimize=minimize, optional_tasks=optional_tasks)
    write_solution(result, tmp_path / "s.json")
    found = verify_solution(instance, tmp_path / "s.json")
    assert not found.faults
    assert found.valid or result.status == "infeasible"


@settings(max_examples=200)
@given(tables(WEIGHTS["negative"]), st.booleans(), st.booleans(), st.randoms())
def test_no_prices_prove_a_bound_past_the_optimum(write, table, minimize, optional_tasks, random):
    if (best := best_weight(*table, minimize, optional_tasks)) is not None:
        claims = {"status": "unknown", "assignment": [], "bound_from": "prices"}
        claims["bound"] = best + (1 if minimize else -1)
        claims["prices"] = [random.randint(-200, 50) / 10 for _ in table[1][0]]
        path, variant = write("s.json", json.dumps(claims)), {"optional_tasks": optional_tasks}
        assert verify_solution(
            Instance.from_table(*table), path, minimize=minimize, **variant
        ).faults


def test_a_variant_that_the_file_chooses_is_named(write, cli):
    easy = write("s.json", '{"assignment": [], "minimize": true, "optional_tasks": true}')
    assert "VALID (minimising, with optional tasks)" in cli("verify", EXAMPLE, easy, "-q").stdout


def test_a_bare_bound_that_cannot_be_checked_is_undecided(write, cli):
    bare = write("s.json", '{"status": "unknown", "assignment": [], "bound": -5}')
    assert "UNDECIDED" in cli("verify", EXAMPLE, bare, code=3).stdout


def test_a_csv_solution_verifies_though_names_are_trimmed(tmp_path):
    instance = Instance.from_table({"a ": None}, [[1]], tasks=["e\N{COMBINING ACUTE ACCENT}"])
    write_solution(solve(instance), tmp_path / "s.csv")
    assert verify_solution(instance, tmp_path / "s.csv").valid


@pytest.mark.parametrize(
    ("name", "headline"),
    [
        ("not-optimal", "VALID, but optimality is not proven"),
        ("false-gap", "VALID, but the gap is not proven"),
        (
            "false-unreached",
            "VALID, but the bound and that the target is out of reach are not proven",
        ),
        ("false-price-bound", "INVALID"),
        ("infeasible-but-reached", "INVALID"),
    ],
)
def test_a_false_claim_gets_no_bare_valid(name, headline, cli):
    instance = INPUTS / "claims" / "chain.json" if "infeasible" in name else EXAMPLE
    arguments, is_false = (
        ("verify", instance, INPUTS / "claims" / f"{name}.json"),
        headline == "INVALID",
    )
    assert cli(*arguments, "-q", code=int(is_false)).stdout.endswith(f": {headline}\n")
    cli(*arguments, "--require-proof", code=1 if is_false else 3)


@pytest.mark.parametrize("kind", ["team", "sparse", "tight", "default"])
@pytest.mark.slow
@pytest.mark.long
def test_whatever_is_claimed_only_the_truth_is_complete(kind, tmp_path):
    """Claims are drawn near the truth, and laid beside the real proof."""
    rng, seen = random.Random(0), set()
    for _ in range(12):
        parents, rows = knotty(rng, kind)
        best, instance = optimum(parents, rows), as_instance(rng, parents, rows)
        assert write_certificate(solve(instance, proof=True), tmp_path)
        assert verify_certificate(tmp_path).complete
        saved = json.loads((tmp_path / "solution.json").read_text())
        worse = solution_record(solve(instance, minimize=True))
        for _ in range(60):
            base = rng.choice([saved, worse])
            claims = {"assignment": rng.choice([base["assignment"]] * 5 + [[]])}
            claims["status"] = rng.choice(
                ["optimal", "feasible", "feasible", "infeasible", "unknown"]
            )
            for key in rng.sample(["weight", "bound", "price_bound", "lp_bound", "target"], 2):
                claims[key] = (rng.choice([best, base["weight"]]) or 0) + rng.choice([-1, 0, 0, 1])
            claims["reached"] = rng.choice([None, True, False]) if "target" in claims else None
            claims["gap"] = rng.choice([None, None, 0, 0.01, 0.9])
            claims["prices"] = rng.choice([None, saved["prices"]])
            (tmp_path / "solution.json").write_text(json.dumps(claims))
            found = verify_certificate(tmp_path)
            weight = base["weight"] if claims["assignment"] else None
            assert not found.complete or are_true(claims, weight, best), claims
            seen.add((found.valid, found.complete))
    assert seen >= {(True, True), (True, False), (False, False)}


def are_true(claims, weight, best):
    top = -math.inf if best is None else best
    status = {"optimal": weight == top, "feasible": weight is not None, "infeasible": best is None}
    return all(
        [
            status.get(claims["status"], True),
            claims.get("weight", weight) == weight,
            *(claims.get(key, top) >= top for key in ("bound", "price_bound", "lp_bound")),
            claims["reached"] is None or claims["reached"] == (top >= claims["target"]),
            claims["gap"] is None
            or top - weight <= claims["gap"] * 1.02 * max(abs(top), abs(weight)),
        ]
    )


@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_conflict_counts_the_nodes_that_any_of_its_tasks_may_take(is_sparse, write):
    instance = Instance.from_table([-1, -1, -1], [[1, None], [None, 1], [None, None]])
    if is_sparse:
        entries = [("n0", "t1", None), ("n1", "t0", None), ("n2", "t0", None), ("n2", "t1", None)]
        instance = Instance.from_entries([-1] * 3, ["t0", "t1"], entries, default_weight=1)
    claims = {"status": "infeasible", "assignment": [], "conflict": ["t0", "t1"]}
    assert verify_solution(instance, write("s.json", json.dumps(claims))).certified == []
