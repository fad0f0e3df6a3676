"""Writing a theorem as a Coq project, and compiling it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.resources import files
from pathlib import Path

from mwtm_reduce.certificates.theorem.compiler import CoqError, NoCoqError, find_coq
from mwtm_reduce.certificates.theorem.of_check import check_theorem
from mwtm_reduce.certificates.theorem.of_solve import solve_theorem
from mwtm_reduce.certificates.theorem.syntax import InexpressibleError, Theorem
from mwtm_reduce.certificates.verify.folder import Folder
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import write_folder, writing


@dataclass(frozen=True)
class Library:
    """The files of ``checker/coq`` that one kind of theorem rests on."""

    files: tuple[str, ...]
    """In an order in which they compile."""
    checkers: str
    """The one that exports the checkers and their soundness."""
    definitions: tuple[str, ...]
    """Those that define the words of a theorem."""

    def sources(self) -> dict[str, bytes]:
        folder = files("mwtm_reduce.checker") / "coq"
        return {name: (folder / f"{name}.v").read_bytes() for name in self.files}


CERTIFICATES = Library(
    files=(
        *("Statements", "Constructions", "Sums", "Normalising", "ClauseTree", "Reductions"),
        *("Prices", "Theorems", "Tries", "Subproblems", "Pricing", "SearchProofs", "Solutions"),
        *("Start", "Literals", "Lrat", "BranchProofs", "CoreProofs", "Decoding", "Answers"),
    ),
    checkers="Answers",
    definitions=("Statements", "Constructions"),
)
_OWN = ("Data", "Evidence", "Answer")
_CLOSED = "Closed under the global context"
_MAKEFILE_OPENING = "# Compiles this project afresh, library and all.\n"
_MAKEFILE_RULE = "COQC = $(if $(shell command -v coqc),coqc,rocq compile)\nall:\n"


def add_theorem(folder: Folder, out: Path) -> None:
    """Add Coq's verdict to what has been found."""
    found = folder.found
    try:
        theorem = theorem_of(folder)
    except (InexpressibleError, FaultError, InputError) as error:
        found.unchecked.append(f"in Coq, which cannot be given this certificate: {error}")
        return
    try:
        prove(theorem, out, CERTIFICATES, folder.on_progress)
    except NoCoqError as error:
        found.unchecked.append(f"the theorem in {out}, since {error}")
    except CoqError as error:
        if not error.is_refusal:
            name, said = error.args
            failure = f"the theorem, since Coq failed on {out / name}.v: {said[-300:]}"
            found.unchecked.append(failure)
        elif found.trusted and not found.faults:  # a claim that merely lacks its proof is not false
            found.unchecked.append(f"Coq refuses {theorem.statement}")
        else:
            found.faults.append(f"Coq refuses {theorem.statement}")
    else:
        found.theorem = theorem.statement
        remarks = "".join(f"; {remark}" for remark in theorem.remarks)
        found.certified.append(f"Coq accepts {out / 'Answer.v'}, with no assumption{remarks}")


def theorem_of(folder: Folder) -> Theorem:
    return (solve_theorem if folder.stated("mode") == "solve" else check_theorem)(folder)


def prove(
    theorem: Theorem,
    out: Path,
    library: Library,
    on_progress: Callable[[str, float], None] = lambda stage, done: None,
) -> None:
    """Write the project. Returns only if Coq accepts the theorem, with no assumption."""
    write_project(theorem, out, library)
    coq = find_coq()
    coq.compile_library(library.sources(), out, partial(on_progress, "Coq's library"))
    for at, name in enumerate(_OWN):
        on_progress(f"Coq, {name}.v", at / len(_OWN))
        printed = coq.compile(out, name)
    if printed.strip() != _CLOSED:
        raise CoqError("Answer", f"it rests on assumptions: {printed}")


def write_project(theorem: Theorem, out: Path, library: Library) -> None:
    names = library.files + _OWN
    commands = "".join(f"\t$(COQC) {name}.v\n" for name in names)
    texts = {
        "Data.v": theorem.data,
        "Evidence.v": f"Require Import {library.checkers} Data.\n\n{theorem.evidence}",
        "Answer.v": _answer(theorem, library),
        "Makefile": _MAKEFILE_OPENING + _MAKEFILE_RULE + commands,
    }
    project = {f"{name}.v": source for name, source in library.sources().items()}
    project |= {name: text.encode() for name, text in texts.items()}
    with writing(out):
        makefile = out / "Makefile"
        is_ours = makefile.is_file() and makefile.read_bytes().startswith(
            _MAKEFILE_OPENING.encode()
        )
        if not is_ours and (clashes := [name for name in project if (out / name).exists()]):
            raise InputError(
                f"this folder holds another {clashes[0]}; choose another folder", str(out)
            )
        write_folder(out, project)
        for name in names:
            (out / f"{name}.vo").unlink(missing_ok=True)


def _answer(theorem: Theorem, library: Library) -> str:
    """The definitions are imported after the evidence, which therefore cannot hide them."""
    definitions = " and ".join(f"{name}.v" for name in library.definitions)
    remarks = "".join(f"(** Here {remark}. *)\n" for remark in theorem.remarks)
    tactics = "".join(f"  {tactic}\n" for tactic in theorem.tactics)
    return (
        f"(** The words are those of {definitions}. *)\n"
        f"Require Import {library.checkers} Evidence {' '.join(library.definitions)} Data.\n"
        f"Local Open Scope Z_scope.\n\n{remarks}Theorem answer : {theorem.statement}.\n"
        f"Proof.\n{tactics}Qed.\n\nPrint Assumptions answer.\n"
    )
