"""Giving a proof file to the checker. Whatever is wrong with it is an error that names it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from mwtm_reduce.checker.branches import check_branches
from mwtm_reduce.checker.cores import cheaper_clauses
from mwtm_reduce.checker.drat import check_drat
from mwtm_reduce.checker.faults import FaultError, whole_number
from mwtm_reduce.checker.formula import Clauses, PlainFormula
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.ranking import unlisted_bound
from mwtm_reduce.checker.search import Bound, Step, search_bound
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.clause_proofs import binary_lrat, read_drat
from mwtm_reduce.formats.text import blaming, read_bytes, suffix_of, unpack
from mwtm_reduce.runtime.compiling import runner

OnProgress = Callable[[float], None]

_WORK_PER_BYTE = 2  # of a branch proof, against one of LRAT


def check_refutation(formula: Clauses, path: Path, report: OnProgress) -> None:
    try:
        with blaming(str(path)):
            data = unpack(read_bytes(path))
        if suffix_of(path) == ".lrat":
            report(0.0)
            data = binary_lrat(data, report)
            check_lrat(formula, data, runner(len(data)))
        else:
            check_drat(formula, read_drat(data, report))
    except (FaultError, InputError) as error:
        raise InputError(error.args[0], str(path)) from None


@contextmanager
def _steps(path: Path, kind: str, report: OnProgress) -> Iterator[step_files.StepFile]:
    file = None
    try:
        file = step_files.read(path, kind, report)
        yield file
    except (FaultError, InputError) as error:
        raise InputError(error.args[0], str(path), file.line if file else 1) from None


def searched_bound(instance: PlainInstance, path: Path, report: OnProgress) -> Bound:
    with _steps(path, step_files.SEARCH, report) as file:
        return search_bound(instance, file.steps(), file.header.get("decimals"))


def ranked_bound(
    path: Path, report: OnProgress, instance: PlainInstance, listed: list[list[int]]
) -> Bound:
    with _steps(path, step_files.RANKING, report) as file:
        return unlisted_bound(instance, listed, file.steps(), file.header.get("decimals"))


def search_proofs(path: Path) -> Iterator[Callable[[PlainInstance], Bound]]:
    """For a file of several proofs, each of which opens with ``start``: a replay of each."""
    proofs: list[list[Step]] = []
    with _steps(path, step_files.SEARCH, lambda _: None) as file:
        for step in file.steps():
            if step.get("step") == "start" or not proofs:
                proofs.append([])
            proofs[-1].append(step)
    for steps in proofs:
        yield partial(search_bound, steps=iter(steps), decimals=file.header.get("decimals"))


def cost_bound(formula: PlainFormula, cores: Path, refutation: Path, report: OnProgress) -> int:
    """The cost, in units, that no assignment goes below."""
    with _steps(cores, step_files.CORES, report) as file:
        bound = whole_number(file.header.get("bound"), "bound")
        clauses = cheaper_clauses(formula, bound, file.steps())
    check_refutation(clauses, refutation, report)
    return bound


def branched_bound(formula: PlainFormula, path: Path, report: OnProgress) -> int:
    """The same, from a proof by branch and bound."""
    with _steps(path, step_files.BRANCHES, report) as file:
        bound = whole_number(file.header.get("bound"), "bound")
    report(0.0)
    try:
        check_branches(formula, bound, steps := file.rest(), runner(_WORK_PER_BYTE * len(steps)))
    except FaultError as error:
        raise InputError(error.args[0], str(path)) from None
    return bound
