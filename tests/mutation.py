"""Mutation testing with Cosmic Ray's operators, on copies of the checkout. Prints the survivors.

Each mutant's tests run in a fork of a process that has the libraries loaded, and a test that has
just killed a mutant goes first. That makes it practical to run every mutant, and not a sample.
"""

import argparse
import compileall
import difflib
import importlib
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).parent.parent
_SEARCH = "tests/checker/test_search_proofs.py"
GROUPS = {
    "plain-data": (
        "checker/arrays checker/tree checker/weights checker/units checker/instance"
        " checker/formula checker/solutions checker/prices checker/reduction",
        "tests/checker/test_plain_data.py tests/checker/test_reduction.py",
    ),
    "search-checker": (
        "checker/antichains checker/search checker/subproblem checker/faults",
        "tests/checker/test_steps.py tests/checker/test_any_steps.py"
        " tests/checker/test_plain_data.py",
    ),
    "clause-checker": (
        "checker/drat checker/cores checker/target",
        "tests/checker/test_clause_proofs.py",
    ),
    "branch-checker": ("checker/branches", "tests/checker/test_branch_proofs.py"),
    "lrat-checker": ("checker/lrat", "tests/checker/test_lrat_rules.py"),
    "what-if": ("checker/restriction checker/what_if", "tests/checker/test_restricted_claims.py"),
    "claims": (
        "checker/claims checker/judge checker/tolerances checker/findings formats/claims"
        " model/plain certificates/verify/solution",
        "tests/certificates/test_claims.py tests/certificates/test_what_if_claims.py",
    ),
    "certificates": (
        "certificates/verify/certificate certificates/verify/of_check certificates/verify/folder"
        " certificates/verify/replaying model/plain_formula",
        "tests/certificates/test_forgeries.py",
    ),
    "judge": ("cross_check/judge", "tests/cross_check/test_judge.py"),
    "reductions": (
        "reductions/clause_tree reductions/e3sat reductions/maxsat reductions/normalise",
        "tests/reductions",
    ),
    "search": (
        "solvers/mwtm/auto/model/presolve solvers/mwtm/auto/search/branching"
        " solvers/mwtm/auto/model/proof_log",
        f"{_SEARCH}",
    ),
    "boa": ("solvers/mwtm/baselines/boa", "tests/solvers/mwtm/test_boa.py"),
}
"""For each name, the modules and the tests that should notice a change in them."""

# Of the many swaps of one operator for another, those that a person might write by mistake.
_PLAUSIBLE = re.compile(
    r"core/(?!Replace\w+Operator|RemoveDecorator|Variable)"
    r"|core/ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|FloorDiv_Mul|BitAnd_BitOr)$"
    r"|core/ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is)$"
    r"|core/ReplaceUnaryOperator_Delete_"
)
_INERT = re.compile(r"@dataclass|strict=False")  # these only lift a guard against our own slips
_MOST_BYTES = 6 << 30  # a mutant may allocate without end
_CANARY = """
from mwtm_reduce import Instance, solve
solve(Instance.from_table([-1], [[1]]), solver="boa")
"""


def mutants(code):
    """The text of each mutant, with its changed line."""
    nodes = list(ast_nodes(get_ast(code)))
    for name in filter(_PLAUSIBLE.match, sorted(plugins.operator_names())):
        operator = plugins.get_operator(name)
        places = [place for node in nodes for place in operator().mutation_positions(node)]
        for occurrence, ((line, _), _) in enumerate(places):
            if (mutant := mutate_code(code, operator(), occurrence)) not in (None, code):
                changes = difflib.ndiff(code.splitlines(), mutant.splitlines())
                new = next((text[2:] for text in changes if text.startswith("+ ")), "")
                if not _INERT.search(new):
                    yield line, new.strip(), mutant


class KillersFirst:
    """A pytest plugin. The file lists the tests that have failed, the latest first."""

    def __init__(self, file):
        self._file, self._known = file, file.read_text().splitlines()

    def pytest_collection_modifyitems(self, items):
        rank = {name: at for at, name in reversed(list(enumerate(self._known)))}
        items.sort(key=lambda item: rank.get(item.nodeid, len(self._known)))

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self._file.write_text("\n".join([report.nodeid, *self._known]))


def _passes(copy, tests, seconds):
    if not (child := os.fork()):
        os.chdir(copy)
        sys.path[:0] = [str(copy), str(copy / "cli")]
        del sys.modules["tests"]
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
        signal.alarm(seconds)
        flags = ["-xq", "--assert=plain", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist"]
        os._exit(pytest.main([*flags, *tests.split()], [KillersFirst(copy / "killers")]))
    return os.waitpid(child, 0)[1] == 0


def _require_that_mutants_reach_workers(copy):
    """BOA is loaded only in a worker, so its failure there shows which code the worker runs."""
    module = copy / "mwtm_reduce" / "solvers" / "mwtm" / "baselines" / "boa.py"
    original = module.read_text()
    module.write_text("raise RuntimeError('canary')")
    done = subprocess.run([sys.executable, "-c", _CANARY], cwd=copy, capture_output=True, text=True)
    module.write_text(original)
    if "RuntimeError: canary" not in done.stderr:
        sys.exit("the workers do not run the mutated code")


def _mutate(source, module, tests, seconds, only):
    """Every mutant of one module, on a copy of its own. Returns their number and the survivors."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(source, Path(scratch, "checkout"))
        compileall.compile_dir(copy, quiet=2)
        file = copy / "mwtm_reduce" / f"{module}.py"
        os.remove(importlib.util.cache_from_source(file))  # saved bytecode could hide a mutant
        (copy / "killers").touch()
        if not _passes(copy, tests, seconds):
            sys.exit(f"{tests} fail before {module} is mutated")
        count, survivors = 0, []
        for line, text, mutant in sorted(mutants(file.read_text())):
            if only is None or f"{module} {text}" in only:
                file.write_text(mutant)
                count += 1
                survivors += [f"  {module}:{line}: {text}"] * _passes(copy, tests, seconds)
    return count, survivors


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=list(GROUPS), help="groups or modules")
    parser.add_argument("--again", type=Path, help="run only the survivors in this earlier output")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--timeout", type=int, default=60, help="seconds for each mutant")
    arguments = parser.parse_args()
    only = arguments.again and set(
        re.sub(r"(?m)^ +(\S+):\d+:", r"\1", arguments.again.read_text()).splitlines()
    )
    os.environ |= {
        "MWTM_MUTATING": "1",
        "PYTHONDONTWRITEBYTECODE": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    sys.dont_write_bytecode = True
    for library in ("numpy", "hypothesis.strategies", "simplejson", "pysat.solvers"):
        importlib.import_module(library)
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(arguments.jobs) as pool:
        ignored = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info")
        source = shutil.copytree(ROOT, Path(scratch, "checkout"), ignore=ignored)
        _require_that_mutants_reach_workers(source)
        jobs = {
            module: pool.submit(_mutate, source, module, tests, arguments.timeout, only)
            for group, (modules, tests) in GROUPS.items()
            for module in modules.split()
            if {group, module} & set(arguments.only)
        }
        for module, job in jobs.items():
            count, survivors = job.result()
            print(f"{module}: {count} mutants, {len(survivors)} survived", *survivors, sep="\n")


if __name__ == "__main__":
    main()
