import bz2
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mwtm_reduce import InputError, limits, read_formula, write_formula
from tests.strategies import formulas

CLEAN = "c café\np cnf 3 2\n1 -2 0\n2 3 0\n"
SAME = {
    "across lines": "p cnf 3 2\n1\n-2\n0 2\n3 0\n",
    "one line": "p cnf 3 2\n1 -2 0 2 3 0",
    "tabs and blanks": "\n p\tcnf  3 2 \n\n\t1\t-2 0\n\n2 3 0\n\n",
    "comments anywhere": "p cnf 3 2 c sizes\n1 c one\n-2 0c two\nc 9 9 0\n2 3 0\nc",
    "SATLIB trailer": CLEAN + "%\n0\n\n",
    "capitals and signs": "C x\nP CNF 3 2\n+1 \N{MINUS SIGN}2 0\n2 +3 0\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "latin-1")},
    **{packer.__name__: packer.compress(CLEAN.encode()) for packer in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("form", SAME)
def test_ordinary_forms_read_without_a_warning(form, write):
    formula = read_formula(write("f.cnf", SAME[form]), strict=True)
    assert (formula.clauses, formula.variables) == ([[1, -2], [2, 3]], 3)


def test_a_lone_zero_within_the_count_is_the_empty_clause(write):
    assert read_formula(write("f.cnf", "p cnf 1 2\n1 0\n0\n"), strict=True).clauses == [[1], []]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN + "0\n", ":5: ignored a lone 0"),
        ("1 -2 0\n2 3 0\n", ":1: there is no 'p cnf' header"),
        (CLEAN.replace("3 2\n", "3 1\n"), ":2: the header declares 1 clauses"),
        (CLEAN.replace("cnf 3", "cnf 2"), ":2: the header declares 2 variables"),
        (CLEAN.removesuffix(" 0\n"), ":4: the last clause has no closing 0"),
    ],
)
def test_warnings_are_errors_under_strict(text, warning, write):
    formula = read_formula(path := write("f.cnf", text))
    assert formula.clauses == [[1, -2], [2, 3]]
    assert warning in formula.warnings[0]
    with pytest.raises(InputError, match=warning):
        read_formula(path, strict=True)


def test_fewer_clauses_than_declared_need_a_flag(write):
    path = write("f.cnf", CLEAN.replace("3 2\n", "3 9\n"))
    with pytest.raises(InputError, match=r":2: .* 9 clauses.* has 2.*--ignore-header"):
        read_formula(path)
    assert len(read_formula(path, ignore_header=True)) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: the file is empty"),
        ("Dear reader", ":1: .*not a DIMACS file"),
        ("p cnf 2 1\nx1 2 0\n", ":2: found an XOR line"),
        ("p cnf 2 1\ne 1 2 0\n1 0\n", ":2: found a QDIMACS"),
        ("p inccnf\n1 0\n", ":1: found incremental CNF"),
        ("p cnf 2 1\n\n1.5 0\n", ":3: found '1.5'"),
        ("p cnf 2 1\n1 0\np cnf 2 1\n", ":3: found a second header"),
        ("p cnf 2 2\n1 0\n%\n2 0\n", ":3: found a %"),
        ("p cnf 2000000000 1\n1 0\n", ":1: too many variables"),
        ("p cnf 1 1\n2000000000 0\n", ":2: .*past the limit"),
        ("p wcnf 1 1\n-3 1 0\n", ":2: the weight -3 is negative"),
        (f"p wcnf 1 1\n{2**63} 1 0\n", ":2: .*too large for exact arithmetic"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], ": the compressed file is damaged"),
    ],
)
def test_errors_name_the_file_line_and_cause(text, message, write):
    with pytest.raises(InputError, match=r"f\.cnf" + message):
        read_formula(write("f.cnf", text))


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("p wcnf 2 2 10\n10 1 0\n3 -1 2 0\n", [None, 3]),
        (f"p wcnf 2 2 {2**63}\n{2**63} 1 0\n3 -1 2 0\n", [None, 3]),
        ("p wcnf 2 2\n10 1 0\n3 -1 2 0\n", [10, 3]),
        ("c new form\nh 1 0\n3 -1 2 0\n", [None, 3]),
        ("10 1 0\n3 -1 2 0\n", [10, 3]),
    ],
)
def test_wcnf_forms(text, weights, write):
    formula = read_formula(write("f.wcnf", text), strict=True)
    assert (formula.clauses, formula.weights) == ([[1], [-1, 2]], weights)


@given(formulas() | formulas(weights=st.none() | st.integers(0, 9)))
def test_round_trip(tmp_path, formula):
    write_formula(formula, tmp_path / "f.cnf")
    again = read_formula(tmp_path / "f.cnf", strict=True)
    assert (again.clauses, again.variables) == (formula.clauses, formula.variables)
    assert again.weights == formula.weights


@pytest.mark.parametrize(("text", "cause"), [("1 0 " * 9, "clauses"), ("1 " * 20, "literals")])
def test_a_long_file_is_refused_by_counting(text, cause, write, monkeypatch):
    monkeypatch.setattr(limits, cause.upper(), 5)
    monkeypatch.setattr(limits, "CLAUSES", 5)
    with pytest.raises(InputError, match=f"too many {cause}: the limit is 5"):
        read_formula(write("f.cnf", text))
