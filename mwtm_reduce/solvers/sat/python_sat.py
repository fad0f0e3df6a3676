"""The way into python-sat, whose import name another package also uses."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

import numpy as np

from mwtm_reduce.errors import InputError, InstallError, quoted
from mwtm_reduce.model.arrays import Bools

CADICAL = "cadical195"


def python_sat(module: str) -> Any:
    try:
        return import_module(f"pysat.{module}")
    except Exception as error:  # the other package can fail in any way as it is imported
        raise InstallError(
            "python-sat is missing, or the unrelated package 'pysat' has taken its place; run: "
            "python -m pip uninstall -y pysat && python -m pip install --force-reinstall python-sat"
        ) from error


def new_solver(name: str) -> Any:
    solvers = python_sat("solvers")
    try:
        return solvers.Solver(name=name)
    except solvers.NoSuchSolverError:
        known = ", ".join(key for key in vars(solvers.SolverNames) if not key.startswith("_"))
        raise InputError(f"python-sat has no solver {quoted(name)}; it has {known}") from None
    except (AssertionError, ImportError) as error:
        raise InputError(f"the solver {quoted(name)} is not available: {error}") from None


def values_of(model: Iterable[int], variables: int) -> Bools:
    """For the variables from 1. One that the model omits is false."""
    literals, values = np.fromiter(model, dtype=np.int64), np.zeros(variables, dtype=bool)
    values[literals[(literals > 0) & (literals <= variables)] - 1] = True
    return values
