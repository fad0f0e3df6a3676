"""Mutation testing with Cosmic Ray, on a copy of the checkout. Prints the mutants that survive."""

import argparse
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
_SEARCH = "tests/checker/test_search_proofs.py"
GROUPS = {
    "search-checker": (
        ["checker/antichains", "checker/prices", "checker/search", "checker/subproblem"],
        f"tests/checker/test_steps.py {_SEARCH} -k 'not wherever and not no_change'",
    ),
    "clause-checker": (
        ["checker/lrat", "checker/drat", "checker/cores", "checker/target"],
        "tests/checker/test_clause_proofs.py",
    ),
    "claims": (
        ["checker/solutions", "certificates/claims", "certificates/verify_solution"],
        "tests/certificates/test_claims.py tests/certificates/test_verify_solution.py"
        " -k 'test_claims or altered or conflict or no_prices'",
    ),
    "certificates": (
        ["certificates/verify_certificate"],
        "tests/certificates/test_forgeries.py tests/certificates/test_certificates.py"
        " tests/formats/test_released.py -k 'forgeries or altered or version_2 or refused'",
    ),
    "judge": (["cross_check/judge"], "tests/cross_check/test_judge.py"),
    "reductions": (
        ["reductions/clause_tree", "reductions/e3sat", "reductions/maxsat", "reductions/normalise"],
        "tests/reductions",
    ),
    "search": (
        ["solvers/auto/presolve", "solvers/auto/branching", "solvers/auto/ledger"],
        f"{_SEARCH} -k 'forcing or wherever and lp-only and (team or sparse or default or floats)'",
    ),
    "boa": (["solvers/boa"], "tests/solvers/test_boa.py"),
}
"""For each name, the modules and the tests that should notice a change in them."""

# Of the many swaps of one operator for another, those that a person might write by mistake.
_PLAUSIBLE = re.compile(
    r"core/(?!Replace\w+Operator|RemoveDecorator)"
    r"|core/ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|FloorDiv_Mul|BitAnd_BitOr)$"
    r"|core/ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is)$"
    r"|core/ReplaceUnaryOperator_Delete_"
)
_CANARY = """
from mwtm_reduce import Instance, solve
solve(Instance.from_table([-1], [[1]]), solver="boa")
"""


def _require_that_mutants_reach_workers(copy, env):
    """BOA is loaded only in a worker, so its failure there shows which code the worker runs."""
    module = copy / "mwtm_reduce" / "solvers" / "boa.py"
    original = module.read_text()
    module.write_text("raise RuntimeError('canary')")
    done = subprocess.run([sys.executable, "-c", _CANARY], env=env, capture_output=True, text=True)
    module.write_text(original)
    if "RuntimeError: canary" not in done.stderr:
        sys.exit("the workers do not run the mutated code")


def _run(name, copy, env, arguments):
    from cosmic_ray.work_db import use_db
    from cosmic_ray.work_item import WorkerOutcome, WorkResult

    modules, tests = GROUPS[name]
    command = f"{sys.executable} -m pytest -x -q -p no:cacheprovider {tests}"
    (copy / "ray.toml").write_text(
        f"[cosmic-ray]\nmodule-path = {json.dumps([f'mwtm_reduce/{m}.py' for m in modules])}\n"
        f"timeout = {arguments.timeout}\ntest-command = {json.dumps(command)}\n"
        '[cosmic-ray.distributor]\nname = "local"\n'
    )

    def ray(*words):
        tool = Path(sys.executable).with_name("cosmic-ray")
        subprocess.run([tool, *words], cwd=copy, env=env, check=True)

    ray("baseline", "ray.toml")
    ray("init", "ray.toml", session := f"{name}.sqlite")
    with use_db(copy / session) as database:
        items = sorted(database.work_items, key=lambda item: repr(item.mutations))
        plausible = [item for item in items if _PLAUSIBLE.match(item.mutations[0].operator_name)]
        chosen = random.Random(arguments.seed).sample(
            plausible, min(arguments.most, len(plausible))
        )
        skipped = {item.job_id for item in items} - {item.job_id for item in chosen}
        database.set_multiple_results(skipped, WorkResult(worker_outcome=WorkerOutcome.SKIPPED))
    ray("exec", "ray.toml", session)
    with use_db(copy / session) as database:
        alive = [
            pair for pair in database.completed_work_items if pair[1].test_outcome == "survived"
        ]
    print(f"{name}: {len(chosen)} of {len(plausible)} mutants run, {len(alive)} survived")
    for item, result in sorted(alive, key=lambda pair: pair[0].mutations[0].start_pos):
        (mutation,) = item.mutations
        changed = [
            line[1:].strip() for line in result.diff.splitlines() if re.match(r"\+[^+]", line)
        ]
        print(
            f"  {Path(mutation.module_path).name}:{mutation.start_pos[0]}: {changed[0]}", flush=True
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(GROUPS), default=list(GROUPS))
    parser.add_argument("--most", type=int, default=10_000, help="mutants to sample in each group")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=120, help="seconds for each mutant")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "checkout")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        env = os.environ | {
            "PYTHONPATH": f"{copy}{os.pathsep}{copy / 'cli'}",
            "PYTHONSAFEPATH": "1",
            "MWTM_MUTATING": "1",
        }
        _require_that_mutants_reach_workers(copy, env)
        for name in arguments.only:
            _run(name, copy, env, arguments)
