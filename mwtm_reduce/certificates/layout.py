"""What a certificate folder holds. Both its writer and its checker go by this."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from mwtm_reduce.checker.formula import Clauses, PlainFormula
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import write_folder, writing
from mwtm_reduce.formats.text import PathLike

FORMAT = "mwtm-certificate"
VERSION = 3
LATEST_VERSION = 4
"""Only for a folder that the readers of version 3 would misjudge, as one with a ranking proof."""
MANIFEST = "certificate.json"
INSTANCE, LARGE_INSTANCE = "instance.json", "instance.npz"
SOLUTION = "solution.json"
SEARCH, CORES, BRANCHES = "search.jsonl", "cores.jsonl", "branches.bin"
WHY_NOT, RANKING = "why-not.jsonl", "ranking.jsonl"
FILES = (
    *(MANIFEST, INSTANCE, LARGE_INSTANCE, SOLUTION, SEARCH, CORES, BRANCHES, WHY_NOT, RANKING),
    *("cores.lrat", "formula.wcnf"),
    *(f"{stem}.{kind}" for stem in ("formula", "mwtm", "hard") for kind in ("cnf", "drat", "lrat")),
)


def formula_name(weighted: bool) -> str:
    return "formula.wcnf" if weighted else "formula.cnf"


def to_refute(
    formula: PlainFormula, instance: PlainInstance, maximize: bool, version: int = VERSION
) -> dict[str, Clauses]:
    """What must have a proof when there is no assignment, by the stem of its two files."""
    if maximize:
        return {"hard": formula.hard_clauses()}
    return {"formula": formula.clauses, "mwtm": target_clauses(instance, version)}


def require_no_strangers(path: PathLike) -> None:
    """A certificate replaces an older one, but never a user's own ``formula.cnf``."""
    folder = Path(path)
    with writing(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError("cannot be written: it is a file, not a folder", str(folder))
        clashes = [name for name in FILES if (folder / name).exists()]
    if clashes and MANIFEST not in clashes:
        message = f"this folder holds {clashes[0]} but no certificate; choose another folder"
        raise InputError(message, str(folder))


def save(folder: PathLike, files: Mapping[str, bytes]) -> None:
    require_no_strangers(folder)
    write_folder(folder, files)
    with writing(folder):
        for stale in set(FILES) - set(files):
            Path(folder, stale).unlink(missing_ok=True)
