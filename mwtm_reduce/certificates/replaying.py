"""Giving a proof file to the checker. Whatever is wrong with it is an error that names it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mwtm_reduce.checker.cores import cheaper_clauses
from mwtm_reduce.checker.drat import check_drat
from mwtm_reduce.checker.faults import FaultError, require, whole_number, whole_numbers
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.search import Bound, search_bound
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.clause_proofs import read_drat, read_lrat
from mwtm_reduce.formats.text import PACKED_SUFFIXES, blaming, read_bytes, suffix_of, unpack
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.instance import Instance

OnProgress = Callable[[float], None]

_MOST_DECIMALS = 400


def find(folder: Path, *names: str) -> Path | None:
    """The first of these files that is there, as it is or packed."""
    paths = (folder / f"{name}{packed}" for name in names for packed in ("", *PACKED_SUFFIXES))
    return next((path for path in paths if path.exists()), None)


def check_refutation(formula: Formula, path: Path, report: OnProgress) -> None:
    try:
        with blaming(str(path)):
            data = unpack(read_bytes(path))
        if suffix_of(path) == ".lrat":
            check_lrat(formula, read_lrat(data, report))
        else:
            check_drat(formula, read_drat(data, report))
    except (FaultError, InputError) as error:
        raise InputError(error.args[0], str(path)) from None


@contextmanager
def _steps(path: Path, kind: str, report: OnProgress) -> Iterator[step_files.StepFile]:
    file = None
    try:
        file = step_files.StepFile(unpack(read_bytes(path)), kind, report)
        yield file
    except (FaultError, InputError) as error:
        raise InputError(error.args[0], str(path), file.line if file else 1) from None


def searched_bound(
    instance: Instance, optional_tasks: bool, path: Path, report: OnProgress
) -> Bound:
    with _steps(path, step_files.SEARCH, report) as file:
        finer = whole_number(file.header.get("decimals"), "decimals") - instance.decimals
        require(abs(finer) <= _MOST_DECIMALS, "decimals is out of range")
        steps = (_rescaled(step, finer) for step in file.steps()) if finer else file.steps()
        return search_bound(instance, optional_tasks, steps)


def _rescaled(step: step_files.Step, finer: int) -> step_files.Step:
    """A step in the instance's units, where its own have ``finer`` more decimal places."""
    if step.get("step") == "prices":
        up, down = 10 ** max(-finer, 0), 10 ** max(finer, 0)
        step["prices"] = [up * price for price in whole_numbers(step.get("prices"), "prices")]
        step["scale"] = down * whole_number(step.get("scale"), "scale")
        if "cutoff" in step:
            step["cutoff"] = -(-up * whole_number(step["cutoff"], "cutoff") // down)
    return step


def cost_bound(formula: Formula, cores: Path, refutation: Path, report: OnProgress) -> int:
    """The cost, in units, that no assignment goes below."""
    with _steps(cores, step_files.CORES, report) as file:
        bound = whole_number(file.header.get("bound"), "bound")
        clauses = cheaper_clauses(formula, bound, file.steps())
    check_refutation(clauses, refutation, report)
    return bound
