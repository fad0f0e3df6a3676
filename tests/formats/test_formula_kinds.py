"""Formulas as tools write them: no header, decimal weights, logs and archives."""

import io
import json
import tarfile
from decimal import Decimal

import pytest

from mwtm_reduce import InputError, check, read_formula, write_formula
from tests.support import INPUTS

GIVEN = INPUTS / "formulas"
SOFT_ONLY = (GIVEN / "soft-only.wcnf").read_text()


@pytest.mark.parametrize("command", [["check"], ["reduce"], ["draw"], ["extract"]])
def test_max_asks_where_both_readings_fit(command, cli, write):
    write("f.txt", SOFT_ONLY)
    more = ["s.json"] * (command == ["extract"])
    if command == ["draw"]:
        assert "<svg" in cli("draw", "f.txt", "--format", "wcnf", "--format", "svg").stdout
    else:
        assert "--format wcnf" in cli(*command, "f.txt", *more, "--max", code=2).stderr


def test_the_flag_or_the_suffix_settles_it(cli):
    piped = cli("check", "-", "--format", "wcnf", "--json", input=SOFT_ONLY)
    assert json.loads(piped.stdout)["cost"] == 3
    assert check(read_formula(GIVEN / "soft-only.wcnf")).cost == 3
    assert "--format wcnf" in cli("check", "-", input=SOFT_ONLY).stderr
    assert "cost 0" in cli("check", "-", "--max", "--format", "cnf", input=SOFT_ONLY).stdout


@pytest.mark.parametrize(
    ("text", "weights"),
    [("-1 2 0\n", None), ("2.5 1 0\n", [Decimal("2.5")]), ("9000000 1 0\n", [9_000_000])],
)
def test_the_only_reading_that_fits_is_taken(text, weights, write):
    formula = read_formula(write("f", text))
    assert formula.weights == weights
    assert "--format" not in formula.warnings[0]


@pytest.mark.parametrize(("name", "cost"), [("dotzero", 2), ("decimal", Decimal("1.25"))])
@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_decimal_weights(name, cost, enforcement):
    report = check(read_formula(GIVEN / f"{name}.wcnf"), enforcement=enforcement)
    assert (report.verdict, report.cost, report.cost_bound) == ("agree", cost, cost)


def test_weights_are_exact_in_any_notation(write):
    path = write("f.wcnf", "p wcnf 1 6 1e4\n2e3 1 0\n.1 1 0\n0 0\n0 -1 0\n10000.0 1 0\n1E-7 1 0\n")
    for _ in range(2):
        formula = read_formula(path, strict=True)
        assert formula.weights == [2000, Decimal("0.1"), 0, 0, None, Decimal("1e-7")]
        assert formula.clauses == [[1], [1], [], [-1], [1], [1]]
        write_formula(formula, path)


def test_weights_past_the_top_get_a_warning():
    formula = read_formula(GIVEN / "low-top.wcnf")
    assert ":4: the weight 3 exceeds" in formula.warnings[0]
    assert check(formula).satisfiable is False


def test_a_programs_log_is_skipped_with_a_warning(write):
    text = (GIVEN / "tool-log.cnf").read_text() + "Done in 0.1 s\n"
    formula = read_formula(write("f.cnf", text))
    assert formula.clauses == [[1, 2], [-1]]
    assert ["before the header" in w for w in formula.warnings] == [True, False]


@pytest.mark.parametrize(
    "text",
    [
        "x1 2 0\np cnf 2 1\n1 0\n",
        "log\n-1 0\np cnf 2 1\n1 0\n",
        "p cnf 2 1\n1 0\nb 1 2 0\n",
        "p cnf 2 1\n1 0\nmore:\n-1 0\n",
        "p cnf 2 2\n1 0\nKilled\n",
        "p cnf 2 1\n1-2 0\n",
        "p cnf 2 1\n1 - 2 0\n",
        f"p cnf 2 1\n{2**64 + 1} 0\n",
    ],
)
def test_what_may_be_a_clause_is_never_skipped(text, write):
    with pytest.raises(InputError):
        read_formula(write("f.cnf", text))


def test_other_dialects_and_archives_are_named(write):
    with pytest.raises(InputError, match=r":2: .*model counting"):
        read_formula(GIVEN / "w-lines.cnf")
    with pytest.raises(InputError, match="zstd -d"):
        read_formula(write("f.cnf.zst", b"\x28\xb5\x2f\xfd\0\0"))
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        archive.add(GIVEN / "tool-log.cnf", "f.cnf")
    with pytest.raises(InputError, match="tar -xf"):
        read_formula(write("f.tar.gz", packed.getvalue()))


@pytest.mark.slow
@pytest.mark.parametrize("enforcement", ["paper", "tight"])
def test_big_weights(enforcement, cli):
    done = cli("check", GIVEN / "big-weights.wcnf", "--enforcement", enforcement, "-q")
    assert "AGREE, optimum cost 1500000000000" in done.stdout
