"""Cores are minimal by a second solver, and their tasks cannot all earn."""

import json
import random

from mwtm_reduce import Formula, Instance, check, generate_formula, solve
from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.sat.minimal import minimal_core
from mwtm_reduce.solvers.sat.oracle.run import clauses_of
from tests.support import is_satisfiable, least_cost, pigeons, table_of


def part(formula, positions):
    clauses = formula.clauses
    return Formula([clauses[at] for at in positions], formula.variables)


def test_small_cores_against_enumeration():
    rng, found = random.Random(0), []
    for _ in range(300):
        widths = rng.choices([1, 2, 2, 3, 5, 0], [9, 9, 9, 9, 3, 0.2], k=rng.randint(0, 14))
        formula = Formula([rng.choices([-4, -3, -2, -1, 1, 2, 3, 4], k=k) for k in widths], 4)
        core = minimal_core(clauses_of(formula), lambda _: None)
        found.append(core is not None)
        assert found[-1] == (least_cost(formula) > 0)
        assert core is None or least_cost(part(formula, core)) > 0
        assert all(least_cost(part(formula, set(core) - {at})) == 0 for at in core or ())
    assert 50 < sum(found) < 250


def test_a_large_core_and_each_set_on_the_way():
    formula, on_the_way = generate_formula(60, 330, seed=1), []
    core = minimal_core(clauses_of(formula), on_the_way.append)
    assert not any(is_satisfiable(part(formula, positions)) for positions in [*on_the_way, core])
    assert all(is_satisfiable(part(formula, set(core) - {at})) for at in core)


def test_the_named_tasks_cannot_all_earn():
    report = check(Formula([[5, 6], [1, 2, 3, 4], [-1], [-2], [-3], [-4]]), explain=True)
    assert (report.core, report.core_is_minimal) == ((2, 3, 4, 5, 6), True)
    instance = report.evidence.reduction.instance
    tasks, (parents, weights) = [instance.tasks[at] for at in report.core_tasks], table_of(instance)
    rows = [[weights[node, task] for task in tasks] for node in parents]
    assert len(tasks) < len(instance.tasks)
    assert solve(Instance.from_table(parents, rows)).weight < len(tasks)


def test_a_conflict_among_hard_clauses_has_no_soft_one():
    formula = Formula([[1], [-1], [2], [-2]], weights=[1, 1, None, None])
    assert check(formula, explain=True).core == (3, 4)


def test_the_command(write, cli):
    write("f.cnf", "p cnf 3 5\n1 2 3 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
    assert json.loads(cli("check", "f.cnf", "--explain", "--json").stdout)["core"] == [2, 3, 4, 5]
    assert "(x1 true, x2 false), and C4 has no node" in cli("check", "f.cnf", "--explain").stdout


def test_out_of_time_the_set_so_far_is_not_called_minimal():
    report = explained(check(pigeons(3)), Deadline(0))
    assert (len(report.core), report.core_is_minimal) == (len(pigeons(3)), False)
