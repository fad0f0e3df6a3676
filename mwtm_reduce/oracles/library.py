"""Importing python-sat, whose import name another package also uses."""

from importlib import import_module
from typing import Any

from mwtm_reduce.errors import InstallError


def python_sat(module: str) -> Any:
    try:
        return import_module(f"pysat.{module}")
    except Exception as error:  # the other package can fail in any way as it is imported
        raise InstallError(
            "python-sat is missing, or the unrelated package 'pysat' has taken its place; run: "
            "python -m pip uninstall -y pysat && python -m pip install --force-reinstall python-sat"
        ) from error
