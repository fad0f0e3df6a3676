"""Inputs on which a verdict was once false, or crashed."""

import json
import math
from decimal import Decimal

import numpy as np
import pytest

from mwtm_reduce import Instance, solve
from mwtm_reduce.model.outcome import Goal, Outcome
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.mwtm.cpsat.engine import Model, cp_sat
from mwtm_reduce.solvers.run import SolverRun
from tests.support import INPUTS, INSTANCES

VERDICTS = INPUTS / "verdicts"
# Counting shows nothing here: each pair of tasks fits, and there are leaves enough for all.
CROSSED = Instance.from_table(
    [-1, -1, 0, 0, 1, 1],
    [[1, None, None], [1, None, None], [None, 1, None], [None] * 3, [None, None, 1], [None] * 3],
)


@pytest.mark.parametrize(
    ("name", "flags", "weight"),
    [
        ("feasible.json", [], "-4.9214236390029954"),
        ("feasible-minimize.json", ["--minimize"], "0.4542609707917464"),
        ("one-node.json", [], "-0.5089270571644685"),
        ("denormal.json", ["--optional-tasks"], "0"),
        ("denormal.json", [], "-4.9e-324"),
        ("1e23.xlsx", [], "1e23"),
    ],
)
def test_solve(name, flags, weight, cli):
    done = cli("solve", VERDICTS / name, *flags, "--certificate", "c", "--json")
    record = json.loads(done.stdout, parse_float=Decimal)
    assert (record["status"], record["weight"]) == ("optimal", Decimal(weight))
    assert cli("verify", "c", "--require-proof", "-q").stdout.startswith("c: VALID")


@pytest.mark.parametrize(
    ("files", "code"),
    [
        (["false-bound"], 3),
        (["denormal.json", "denormal-solution.json"], 3),
        (["tiny.json", "tiny-solution.csv"], 1),
        ([INSTANCES / "paper-example.json", "long-bound.json"], 3),
        (["tiny.json", "null-node.json"], 1),
    ],
)
def test_verify(files, code, cli):
    cli("verify", *(VERDICTS / file for file in files), "--require-proof", code=code)


def test_a_flag_beside_a_folder_is_honoured_or_refused(cli, tmp_path):
    example = INSTANCES / "paper-example.json"
    cli("solve", example, "--certificate", "max")
    cli("solve", example, "--certificate", "min", "--minimize", "--optional-tasks")
    cli("verify", "min", "--minimize", "--optional-tasks", "--strict")
    for flag in ("--minimize", "--optional-tasks"):
        assert f"{flag} was given" in cli("verify", "max", flag, code=1).stdout
    assert "--default-weight" in cli("verify", "max", "--default-weight", 0, code=2).stderr


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
def test_infeasibility_is_proven_whichever_solver_finds_it(solver):
    result = solve(CROSSED, solver=solver)
    assert (result.status, result.unproven) == ("infeasible", None)
    assert result.proof.bound == -math.inf


def test_with_no_time_for_a_proof_the_engine_is_named():
    run = SolverRun(CROSSED, "cpsat", Goal())
    run.outcome = Outcome(infeasible=True)
    run.examine_infeasibility(Deadline(0))
    result = run.result(0)
    assert (result.status, result.unproven) == ("infeasible", "CP-SAT")
    assert result.reason.startswith("by the word of CP-SAT")


def test_cp_sat_never_gets_ten_workers_without_presolve(monkeypatch):
    chosen, model = [], Model(1)
    monkeypatch.setattr(cp_sat.SolveWrapper, "set_parameters", lambda _, p: chosen.append(p))
    model.minimise(np.array([0]), np.array([2**40]))
    model.solve(lambda _: False, lambda _: False, num_workers=64)
    assert not chosen[0].cp_model_presolve
    assert chosen[0].num_workers < 10
