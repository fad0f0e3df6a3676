"""What the engines that take turns add to ``check`` and ``solve``."""

import json
import os
import random
import subprocess
import sys

import pytest

from benchmarks import odd
from mwtm_reduce import (
    Formula,
    check,
    generate_formula,
    read_instance,
    reduce_maxsat,
    solve,
    verify_solution,
    write_formula,
)
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.race import Entrant, Race
from mwtm_reduce.solvers import portfolio
from mwtm_reduce.solvers.mwtm.clausal.maxsat import by_branching
from tests.support import cost_of, least_cost, pigeons


def test_false_clauses_are_those_of_the_model(write, cli):
    write("f.wcnf", "h 1 2 0\n3 -1 0\n2 -2 0\n")
    record = json.loads(cli("check", "f.wcnf", "--json").stdout)
    assert (record["model"], record["false_clauses"]) == ([-1, 2], [3])


def test_the_empty_wcnf(write, cli):
    done = cli("check", write("f.wcnf", "c nothing\n"), "--json")
    assert json.loads(done.stdout)["cost"] == 0
    assert "warning" in done.stderr


def test_weights_that_add_up_to_the_limit():
    formula = Formula([[1], [-1], [1, 2], [-2]], weights=[2**62, 2**62 - 3, 1, 1])
    report = check(formula)
    assert (report.verdict, report.cost) == ("agree", least_cost(formula))


def test_kissat_leads_on_a_large_tree_unless_cpsat_is_asked_for(monkeypatch):
    monkeypatch.setattr(portfolio, "MEDIUM_TREE_TASKS", 3000)
    formula = generate_formula(1000, 2500, planted=True, seed=1)
    for solver, engine in (("auto", "Kissat"), ("cpsat", "CP-SAT")):
        report = check(formula, solver=solver, threads=1)
        assert cost_of(formula, report.model) == 0
        assert report.evidence.mwtm_name == engine


@pytest.mark.slow
@pytest.mark.long
def test_a_stopped_search_has_an_assignment_and_proves_its_bound(cli, tmp_path):
    write_formula(generate_formula(45, 500, seed=1), tmp_path / "small.cnf")
    assert "branch and bound" in cli("check", "small.cnf", "--max").stdout  # so it is compiled
    write_formula(generate_formula(120, 1400, seed=1), tmp_path / "f.cnf")
    flags = ["--max", "--json", "--time-limit", 12, "--certificate", "c"]
    record = json.loads(cli("check", "f.cnf", *flags, code=3).stdout)
    assert 0 < record["cost_bound"] < record["cost"] == len(record["false_clauses"])
    assert f"less than {record['cost_bound']}" in cli("verify", "c", "--require-proof").stdout


def test_compiled_code_runs_where_no_cache_can_be_written(tmp_path):
    """A file stands where each folder for the cache would be, since root may write anywhere."""
    (tmp_path / "__pycache__").touch()
    script = "from mwtm_reduce.runtime.compiling import runner\ndef twice(x):\n    return 2 * x\n"
    (tmp_path / "loop.py").write_text(script + "print(runner(10**9)(twice, 21))\n")
    blocked = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "TMPDIR"), str(tmp_path / "__pycache__"))
    done = subprocess.run(
        [sys.executable, "loop.py"], cwd=tmp_path, env=os.environ | blocked, capture_output=True
    )
    assert done.stdout == b"42\n", done.stderr


def test_on_one_core_a_trailing_engine_gets_its_turn_and_a_reserve_does_not():
    with Race(1) as race:
        for name, seconds, share in (("slow", 600, 1), ("reserve", 0, 0), ("quick", 0.1, 0.5)):
            race.enter(Entrant(name, "tests.cross_check.napping:nap", (seconds,)), "side", share)
        assert next(race.events(Deadline(120))).key.name == "quick"


@pytest.mark.parametrize("seed", range(3))
def test_covering_weights_with_forbidden_pairs_are_proven_by_prices(seed, write):
    """CP-SAT alone can stay far from these optima."""
    tree = random.Random(seed).choice([odd.caterpillar, odd.broom, odd.spider])
    instance = read_instance(write("i.json", json.dumps(odd.drawn(tree, odd.covering, 50, seed))))
    result = solve(instance, time_limit=60)
    assert result.status == "optimal"
    assert verify_solution(instance, result).valid


@pytest.mark.slow
def test_branch_and_bound_does_not_wait_to_learn_whether_all_clauses_can_hold():
    """That question alone is too hard here, and an assignment of cost 1 is easy."""
    formula = pigeons(12)
    reduction, reports = reduce_maxsat(formula), []

    def stop_at_a_solution(outcome):
        reports.append(outcome)
        if outcome.weight is not None or len(reports) > 50:
            raise StopIteration

    with pytest.raises(StopIteration):
        by_branching(
            reduction.instance, Goal(cutoff=reduction.target - len(formula)), stop_at_a_solution
        )
    assert reports[-1].weight >= reduction.target - 3
