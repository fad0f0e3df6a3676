"""Checking a DRAT proof with an existing checker: drat-trim if it is on PATH, else dratify."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import dratify

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, SolverError
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.text import blaming
from mwtm_reduce.problem.formula import Formula

_STEPS_PER_REPORT = 2000


def check_proof(formula: Formula, proof: Path, report: Callable[[float], None]) -> str:
    """The name of the checker that accepts the proof. Raises ``InputError`` if it does not."""
    with blaming(str(proof)):
        text = proof.read_text(encoding="latin-1")
        # Checkers accept any proof, even none, of a formula that unit propagation refutes.
        if text[-100:].strip().rpartition("\n")[2].strip() != "0":
            raise InputError("the proof does not end with the empty clause; it may be cut off")
        report(0.0)
        if program := shutil.which("drat-trim"):
            _run_drat_trim(program, formula, proof)
            return "drat-trim"
        _run_dratify(formula, text, report)
        return "dratify"


def _run_drat_trim(program: str, formula: Formula, proof: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        cnf = Path(folder, "formula.cnf")
        cnf.write_text(format_formula(formula))
        run = subprocess.run([program, cnf, proof], capture_output=True, check=False)
    lines = [line.strip() for line in run.stdout.splitlines()]
    if b"s NOT VERIFIED" in lines:
        raise InputError("drat-trim rejects the proof")
    if b"s VERIFIED" not in lines:
        raise SolverError(f"got no answer from drat-trim, which ended with code {run.returncode}")


def _run_dratify(formula: Formula, text: str, report: Callable[[float], None]) -> None:
    try:
        steps = dratify.parse_proof(text)
    except ValueError as error:
        raise InputError(f"not a DRAT proof: {error}") from None
    # dratify numbers literals from 0, two to a variable, and spends memory on each.
    highest = max((max(literals, default=0) for _, literals in steps), default=0) // 2
    if highest > min(formula.variables + len(text), limits.LITERALS):
        raise InputError("the proof uses variables far beyond those of its formula")
    # With RAT steps, dratify 0.1.10 accepts false proofs that delete the reason for a unit.
    # CaDiCaL's proofs need none: each of their steps follows by unit propagation.
    checker = dratify.DRATChecker(dratify.parse_dimacs(format_formula(formula)), check_rat=False)
    outcome = checker.check(_reporting(steps, report))
    if not outcome.ok:
        raise InputError(f"dratify rejects the proof: {outcome.reason}")


def _reporting(steps: Sequence[Any], report: Callable[[float], None]) -> Iterator[Any]:
    for at, step in enumerate(steps):
        if at % _STEPS_PER_REPORT == 0:
            report(at / len(steps))
        yield step
