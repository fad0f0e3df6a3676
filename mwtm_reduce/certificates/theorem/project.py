"""Writing a theorem as a Coq project, and compiling it."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from mwtm_reduce.certificates.theorem.of_check import check_theorem
from mwtm_reduce.certificates.theorem.of_solve import solve_theorem
from mwtm_reduce.certificates.theorem.syntax import InexpressibleError, Theorem
from mwtm_reduce.certificates.verify.folder import Folder
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import write_folder, writing

LIBRARY = (
    *("Statements", "Constructions", "Sums", "Normalising", "ClauseTree", "Reductions", "Prices"),
    *("Theorems", "Tries", "Subproblems", "Pricing", "SearchProofs", "Solutions", "Start"),
    *("Literals", "Lrat", "BranchProofs", "CoreProofs", "Decoding", "Answers"),
)
"""In an order in which they compile."""
_OWN = ("Data", "Evidence", "Answer")
_CLOSED = "Closed under the global context"
_MAKEFILE = "# Compiles this project afresh, library and all.\nall:\n"
_INSTALL = "install Coq 8.16, as by 'apt install coq', and run make there"


class CoqError(Exception):
    """``coqc`` failed on the file that is the first argument. The second is what it said."""


def add_theorem(folder: Folder, out: Path) -> None:
    """Add Coq's verdict to what has been found."""
    found = folder.found
    try:
        theorem = theorem_of(folder)
    except (InexpressibleError, FaultError, InputError) as error:
        found.unchecked.append(f"in Coq, which cannot be given this certificate: {error}")
        return
    write_project(theorem, out)
    if not (coqc := shutil.which("coqc")):
        found.unchecked.append(f"the theorem in {out}, since there is no coqc; {_INSTALL}")
        return
    try:
        compile_project(coqc, out, folder)
    except CoqError as error:
        name, said = error.args
        if name == "Answer" and "has type" in said:
            # A claim that merely lacks its proof is not false.
            is_open = found.trusted and not found.faults
            (found.unchecked if is_open else found.faults).append(
                f"Coq refuses {theorem.statement}"
            )
        else:
            found.unchecked.append(
                f"the theorem, since coqc failed on {out / name}.v: {said[-300:]}"
            )
    else:
        found.theorem = theorem.statement
        remarks = "".join(f"; {remark}" for remark in theorem.remarks)
        found.certified.append(f"Coq accepts {out / 'Answer.v'}, with no assumption{remarks}")


def theorem_of(folder: Folder) -> Theorem:
    return (solve_theorem if folder.stated("mode") == "solve" else check_theorem)(folder)


def _sources() -> dict[str, bytes]:
    return {
        f"{name}.v": (files("mwtm_reduce.checker") / "coq" / f"{name}.v").read_bytes()
        for name in LIBRARY
    }


def write_project(theorem: Theorem, out: Path) -> None:
    remarks = "".join(f"(** Here {remark}. *)\n" for remark in theorem.remarks)
    tactics = "".join(f"  {tactic}\n" for tactic in theorem.tactics)
    texts = {
        "Data.v": theorem.data,
        "Evidence.v": f"Require Import Answers Data.\n\n{theorem.evidence}",
        "Answer.v": "(** The words are those of Statements.v and Constructions.v. *)\n"
        "Require Import Answers Evidence Statements Constructions Data.\n"
        f"Local Open Scope Z_scope.\n\n{remarks}Theorem answer : {theorem.statement}.\n"
        f"Proof.\n{tactics}Qed.\n\nPrint Assumptions answer.\n",
        "Makefile": _MAKEFILE + "".join(f"\tcoqc {name}.v\n" for name in LIBRARY + _OWN),
    }
    project = _sources() | {name: text.encode() for name, text in texts.items()}
    with writing(out):
        is_ours = (out / "Makefile").is_file() and (out / "Makefile").read_bytes().startswith(
            _MAKEFILE.encode()
        )
        if not is_ours and (clashes := [name for name in project if (out / name).exists()]):
            raise InputError(
                f"this folder holds another {clashes[0]}; choose another folder", str(out)
            )
        write_folder(out, project)
        for name in LIBRARY + _OWN:
            (out / f"{name}.vo").unlink(missing_ok=True)


def compile_project(coqc: str, out: Path, folder: Folder) -> None:
    """Returns only if Coq accepts the theorem, and it is closed under the global context."""
    compile_library(coqc, out, lambda done: folder.on_progress("Coq's library", done))
    for at, name in enumerate(_OWN):
        folder.on_progress(f"Coq, {name}.v", at / len(_OWN))
        printed = run_coqc(coqc, out, name)
    if printed.strip() != _CLOSED:
        raise CoqError("Answer", f"it rests on assumptions: {printed}")


def run_coqc(coqc: str, folder: Path, name: str) -> str:
    done = subprocess.run(
        [coqc, "-q", "-noglob", f"{name}.v"], cwd=folder, capture_output=True, text=True
    )
    if done.returncode:
        raise CoqError(name, " ".join(done.stderr.split()) or f"exit code {done.returncode}")
    return done.stdout


def compile_library(coqc: str, out: Path, on_progress: Callable[[float], None]) -> None:
    """From the cache, which is kept for these very sources and this Coq."""
    version = subprocess.run([coqc, "--version"], capture_output=True).stdout
    key = hashlib.sha256(b"\0".join([os.fsencode(coqc), version, *_sources().values()])).hexdigest()
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "mwtm-reduce"
    cache = home / f"coq-{key[:16]}"
    with suppress(OSError):
        _copy_library(cache, out)
        return
    for at, name in enumerate(LIBRARY):
        on_progress(at / len(LIBRARY))
        run_coqc(coqc, out, name)
    with suppress(OSError):  # with no cache it only takes longer
        home.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=home) as scratch:
            (whole := Path(scratch, "whole")).mkdir()
            _copy_library(out, whole)
            whole.rename(cache)


def _copy_library(source: Path, target: Path) -> None:
    for name in LIBRARY:
        shutil.copyfile(source / f"{name}.vo", target / f"{name}.vo")
