import json
import os
import subprocess
import sys

import pytest

from mwtm_reduce import generate_formula, read_formula, write_formula
from tests.support import FORMULAS, INSTANCES, cost_of, pigeons


def test_the_json_line_of_check(cli):
    record = json.loads(cli("check", "-", "--json", input="1 -2 -1 0 1 3 -4 0 2 3 4 0").stdout)
    assert record["mwtm"].pop("solver") == "CP-SAT"
    assert record["mwtm"] == {"nodes": 18, "tasks": 7, "reached": True, "weight": 7, "bound": 7}
    assert record["boa"].keys() == {"weight", "lp_bound", "lp_calls"}
    assert (record["mode"], record["verdict"], record["target"]) == ("sat", "agree", 7)
    assert cost_of(read_formula(FORMULAS / "paper-example.cnf"), record["model"]) == 0
    assert "no 'p cnf' header" in record["warnings"][0]


def test_the_json_of_solve(cli):
    record = json.loads(cli("solve", INSTANCES / "paper-example.json", "--json").stdout)
    fixed = {"format": "mwtm-solution", "version": 1, "status": "optimal", "solver": "auto"}
    assert record.items() >= (fixed | {"weight": 18, "bound": 18, "gap": 0.0}).items()
    assert record["assignment"][0] == {"task": "t1", "node": "n4", "weight": 6}


@pytest.mark.parametrize("flags", [[], ["--max"]])
def test_reduce_solve_and_extract_chain_through_files(flags, cli):
    formula = FORMULAS / "mixed-widths.cnf"
    target = json.loads(cli("reduce", formula, "-o", "i.json", "--json", *flags).stdout)["target"]
    cli("solve", "i.json", "--target", target, "-o", "s.json")
    assert cli("extract", formula, "s.json", *flags).stdout == "v 1 -2 3 -4 5 0\n"


def test_a_target_out_of_reach_exits_with_1(cli):
    cli("reduce", FORMULAS / "all-signs.cnf", "-o", "i.json")
    record = json.loads(cli("solve", "i.json", "--target", 11, "--json", code=1).stdout)
    assert (record["reached"], record["bound"]) == (False, 10)


@pytest.mark.slow
def test_a_batch_goes_on_and_exits_by_priority(cli, write, tmp_path):
    write_formula(pigeons(14), tmp_path / "hard.cnf")
    files = ["hard.cnf", write("bad.cnf", "?"), "missing.cnf", FORMULAS / "all-signs.cnf"]
    done = cli("check", *files, "--json", "--time-limit", 5, "--jobs", 2, code=2)
    verdicts = [json.loads(line)["verdict"] for line in done.stdout.splitlines()]
    assert verdicts == ["undecided", "error", "error", "agree"]
    assert "1 agree, 0 mismatch, 1 undecided, 2 error" in done.stderr
    cli("check", "hard.cnf", "--time-limit", 0.5, code=3)


@pytest.mark.parametrize("family", ["skills", "planted"])
def test_a_generated_file_records_how_to_make_it_again(family, cli):
    first = cli("generate", family, "--seed", 5).stdout
    command = first.partition("mwtm-reduce ")[2].splitlines()[0].rstrip('",')
    assert cli(*command.split()).stdout == first != cli("generate", family).stdout


def test_a_planted_formula_is_satisfiable_however_dense(cli, tmp_path):
    write_formula(generate_formula(12, 300, planted=True), tmp_path / "f.cnf")
    assert cli("check", "f.cnf", "-q").stdout == "f.cnf: AGREE, satisfiable\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", FORMULAS / "pigeons.cnf"], "this is a formula"),
        (["check", INSTANCES / "org.csv"], "not a DIMACS file"),
        (["solve", INSTANCES / "org.csv", "--gap", 5], "0.01 for 1%"),
        (["solve", INSTANCES / "org.csv", "--solver", "x"], "one of auto, cpsat, boa"),
        (["solve", INSTANCES / "org.csv", "-o", "no/s.json"], "its folder does not exist"),
        (["convert", INSTANCES / "org.csv", "-o", "i.xyz"], "cannot write the format"),
        (["generate", "team", "--nodes", 10**9], "past the limit"),
    ],
)
def test_bad_usage_exits_with_2(arguments, message, cli):
    assert message in cli(*arguments, code=2).stderr


def test_help_loads_no_heavy_library(cli):
    loaded = cli("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "typer" in loaded
    assert not [name for name in ("numpy", "ortools", "pysat", "scipy") if name in loaded]


def test_a_script_needs_no_main_guard(write):
    script = "from mwtm_reduce import *\nprint('once')\nprint(check(Formula([[1]])).model)"
    assert subprocess.check_output([sys.executable, write("s.py", script)]) == b"once\n(1,)\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "bad.csv"],
        ["solve", "bad.csv", "--gap", "much"],
        ["solve", "bad.csv", "--no-such-flag"],
        ["verify", "bad.csv", "s.json"],
        ["check", "missing.cnf"],
        ["check", "missing.cnf", "--time-limit", "soon"],
        ["reduce", "missing.cnf"],
        ["extract", "missing.cnf", "s.json"],
        ["audit", "--max"],
        ["experiment", "--families", "none"],
    ],
    ids=" ".join,
)
def test_an_error_is_json_too(arguments, cli, write):
    write("bad.csv", "id,parent,x\na,,1\nb,z,1\n")
    done = cli(*arguments, "--json", code=2)
    record = json.loads(done.stdout)
    assert record["error"] in done.stderr
    if arguments == ["solve", "bad.csv"]:
        assert (record["file"], record["line"], record["exit_code"]) == ("bad.csv", 3, 2)


def test_a_gap_in_percent(cli):
    cli("generate", "team", "--nodes", 3000, "--tasks", 600, "-o", "i.npz")
    assert 0 < json.loads(cli("solve", "i.npz", "--gap", "5%", "--json").stdout)["gap"] <= 0.05
