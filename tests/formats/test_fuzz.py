"""Damaged files give a result or a clear error. MWTM_FUZZ_ROUNDS makes the run longer."""

import gzip
import os
import random
from functools import partial

import pytest

from mwtm_reduce import InputError, read_formula, read_instance, verify_solution
from tests.support import FIXTURES, FORMULAS, INPUTS, INSTANCES

pytestmark = pytest.mark.slow

ROUNDS = int(os.environ.get("MWTM_FUZZ_ROUNDS", 200))
SAVED = FIXTURES / "v1"
SHAPES = INPUTS / "shapes"
REPORTS = INPUTS / "tables" / "reports"
PIECES = [
    *b'0 -1 h p % c , ; " [ ] { } : null true NaN 1e999 1e-999 1,5 1.000 [] {} ""'.split(),
    *(b"-0", b".", b"\\ud800", b"Total", b"(", b")", b"'", b">", b"/", b"inf"),
    *(b"\n", b"\r", b"\t", b" ", b"\0", b"\xff", b"\xef\xbb\xbf", b"9" * 20, b"9" * 5000),
    *("\N{SUPERSCRIPT TWO}".encode(), "\N{ARABIC-INDIC DIGIT ONE}".encode()),
]


def verified(path):
    return verify_solution(read_instance(SAVED / "dense.json"), path)


READERS = {
    FORMULAS / "mixed-widths.cnf": read_formula,
    FORMULAS / "vertex-cover.wcnf": read_formula,
    SAVED / "formula.wcnf": read_formula,
    SAVED / "dense.json": read_instance,
    SAVED / "sparse.json": read_instance,
    SAVED / "instance.csv": read_instance,
    SAVED / "instance.npz": read_instance,
    INSTANCES / "org-tree.csv": lambda p: read_instance(p, weights=INSTANCES / "org-weights.csv"),
    INSTANCES / "org-weights.csv": lambda p: read_instance(INSTANCES / "org-tree.csv", weights=p),
    **dict.fromkeys(
        [SHAPES / name for name in ("tree.nwk", "tree.json", "levels.csv")],
        lambda path: read_instance(path, weights=SHAPES / "weights.csv", roll_up="f1"),
    ),
    **dict.fromkeys(
        [INPUTS / "tables" / f"{name}.csv" for name in ("paths", "wbs", "by-email")], read_instance
    ),
    **{
        REPORTS / tree: partial(read_instance, weights=REPORTS / weights, roll_up="sum")
        for tree, weights in [
            ("linkage.csv", "condensed-l.csv"),
            ("numbers.nex", "tips.csv"),
            ("atlas.json", "atlas-w.csv"),
        ]
    },
    REPORTS / "aligned.txt": partial(read_instance, flat=True),
    REPORTS / "pct.tsv": partial(read_instance, roll_up="f1", totals=True, background="soil"),
    SHAPES / "book.xlsx": read_instance,
    FIXTURES / "v2" / "sparse.npz": read_instance,
    SAVED / "solution.json": verified,
    SAVED / "solution.csv": verified,
}


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([*rng.sample(PIECES, 3), b"", rng.randbytes(1), data[source:][:30]])
        data = data[:at] + piece + data[at + rng.choice([0, 1, len(piece), rng.randrange(12)]) :]
    return damaged(gzip.compress(data, mtime=0), rng) if rng.random() < 0.03 else data


@pytest.mark.filterwarnings("error", "ignore::mwtm_reduce.errors.InputWarning")
@pytest.mark.parametrize("sample", READERS, ids=lambda path: path.name)
def test_every_input_gives_a_result_or_a_clear_error(sample, write):
    rng, data, errors = random.Random(0), sample.read_bytes(), []
    for _ in range(ROUNDS):
        try:
            READERS[sample](write(sample.name, damaged(data, rng)))
        except InputError as error:
            errors.append(error)
    assert 0 < len(errors) < ROUNDS
    assert [error for error in errors if not error.file or "\n" in str(error)] == []
