"""``solve --certificate``, through the command."""

import json

import pytest

from mwtm_reduce import (
    Instance,
    generate_instance,
    read_instance,
    solve,
    verify_certificate,
    write_certificate,
    write_instance,
)
from tests.support import FORMULAS, INPUTS, INSTANCES

pytestmark = [pytest.mark.slow, pytest.mark.long]

EXAMPLE = INSTANCES / "paper-example.json"


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ([], 0),
        (["--minimize"], 0),
        (["--optional-tasks"], 0),
        (["--target", 19], 1),
        (["--target", 18], 0),
        (["--solver", "cpsat"], 0),
        (["--solver", "boa"], 0),
    ],
)
def test_every_variant_is_proven(flags, code, cli):
    cli("solve", EXAMPLE, "--certificate", "proof", *flags, code=code)
    assert "not proven" not in cli("verify", "proof", "--require-proof").stdout


def test_a_search_that_is_stopped_proves_its_bound(cli, tmp_path):
    write_instance(generate_instance("team", 1200, 300), tmp_path / "i.npz")
    cli("solve", "i.npz", "--time-limit", 5, "--certificate", "proof")
    cli("verify", "proof", "--require-proof")
    assert (tmp_path / "proof" / "instance.npz").exists()


def test_a_reduced_formula_gets_a_clause_proof(cli, tmp_path):
    sizes = json.loads(cli("reduce", FORMULAS / "pigeons.cnf", "-o", "i.json", "--json").stdout)
    flags = ["--solver", "cpsat", "--target", sizes["target"], "--certificate", "proof"]
    cli("solve", "i.json", *flags, code=1)
    cli("verify", "proof", "--require-proof")
    (tmp_path / "proof" / "mwtm.lrat").unlink()
    cli("verify", "proof", "--require-proof", code=3)


def test_infeasibility_that_counting_cannot_show(tmp_path):
    rows = [[1, None, None], [None, 1, None], [None, None, 1]] + [[None, 1, 1]] * 2 + [[None] * 3]
    rows = [[None] * 3, *rows]
    instance = Instance.from_table([-1, 0, 1, 1, 1, 1, 0], rows)
    result = solve(instance, proof=True)
    assert result.status == "infeasible"
    assert write_certificate(result, tmp_path)
    assert "the proof shows it" in verify_certificate(tmp_path).certified[0]


def test_a_folder_says_what_it_lacks(tmp_path):
    assert not write_certificate(solve(read_instance(EXAMPLE)), tmp_path, time_limit=0)
    assert (
        "a proof of the bound" in json.loads((tmp_path / "certificate.json").read_text())["lacks"]
    )
    assert verify_certificate(tmp_path).unproven == ["optimality"]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda text: text[:-20], "cut off"),
        (lambda text: text.rsplit("\n", 2)[0], "cut off"),
        (lambda text: text.replace('"version":1', '"version":9'), "upgrade"),
        (lambda text: text.replace('"scale":', '"scale":' + "9" * 5000), "not valid JSON"),
        (lambda text: "", "the first line"),
    ],
)
def test_a_damaged_proof_is_refused_by_line(change, fault, tmp_path):
    write_certificate(solve(read_instance(EXAMPLE), proof=True), tmp_path)
    (path := tmp_path / "search.jsonl").write_text(change(path.read_text()))
    (found,) = verify_certificate(tmp_path).faults
    assert fault in found
    assert "search.jsonl:" in found


@pytest.mark.parametrize(
    ("name", "flags", "weight"),
    [
        ("big-m.csv", ["--minimize"], "1.5714285714285714"),
        ("big-m-max.csv", [], "11.571428571428571"),
        ("big-m-no-nodes.npz", ["--minimize"], ""),
        ("inf.csv", ["--minimize"], "4"),
        ("star.json", ["--minimize", "--jobs", 1], "-270000000030"),
    ],
)
def test_numbers_as_people_write_them(name, flags, weight, cli):
    done = cli("solve", INPUTS / "solver" / name, *flags, "--certificate", "proof")
    assert f"OPTIMAL, weight {weight}" in done.stdout
    cli("verify", "proof", "--require-proof")
