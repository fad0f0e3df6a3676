"""The way into python-sat, whose import name another package also uses."""

import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from mwtm_reduce.errors import InputError, InstallError, quoted
from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.runtime.forking import runs_under_us

CADICAL = "cadical195"


def python_sat(module: str) -> Any:
    try:
        _leave_ctrl_c_to_python()
        return import_module(f"pysat.{module}")
    except Exception as error:  # the other package can fail in any way as it is imported
        raise InstallError(
            "python-sat is missing, or the unrelated package 'pysat' has taken its place; run: "
            "python -m pip uninstall -y pysat && python -m pip install --force-reinstall python-sat"
        ) from error


@cache
def _leave_ctrl_c_to_python() -> None:
    """On the main thread python-sat takes over Ctrl-C, and jumps out of the solver.

    It then raises an error of its own, and the next Ctrl-C crashes Python. So calls that come from
    this library count as being on another thread. The program's own calls stay as they were.
    """
    main_thread = import_module("pysat._utils").MainThread
    is_main_thread = main_thread.check

    def may_take_ctrl_c() -> bool:
        return is_main_thread() and not runs_under_us(sys._getframe(1))

    main_thread.check = staticmethod(may_take_ctrl_c)


def full_name(name: str) -> str:
    """A solver has several names, such as "g4" and "glucose4". This is the one to show."""
    for full, aliases in _aliases().items():
        if name.lower() in (full, *aliases) and _is_installed(full):
            return full
    known = ", ".join(filter(_is_installed, _aliases()))
    raise InputError(f"python-sat has no solver {quoted(name)} here; it has {known}")


def new_solver(name: str) -> Any:
    """By its full name. python-sat itself takes only the aliases, which may lack that."""
    return python_sat("solvers").Solver(name=_aliases()[name][0])


def _aliases() -> dict[str, tuple[str, ...]]:
    names = vars(python_sat("solvers").SolverNames)
    return {full: aliases for full, aliases in names.items() if not full.startswith("_")}


def _is_installed(name: str) -> bool:
    """Some need a package of their own."""
    try:
        new_solver(name).delete()
    except (AssertionError, ImportError):
        return False
    return True


def values_of(model: Iterable[int], variables: int) -> Bools:
    """For the variables from 1. One that the model omits is false."""
    literals, values = np.fromiter(model, dtype=np.int64), np.zeros(variables, dtype=bool)
    values[literals[(literals > 0) & (literals <= variables)] - 1] = True
    return values
