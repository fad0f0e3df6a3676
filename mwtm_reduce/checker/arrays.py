"""The kinds of array that the checker works on."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]
Values = NDArray[Any]
"""Weights as they are given: floats, or Python's ints and Fractions. Either compare exactly."""
Units = NDArray[Any]
"""Whole numbers: 64-bit ones below 2**53, or else Python's own. Add them up with ``total``."""


def total(units: Units) -> int:
    """A sum that cannot overflow."""
    return sum(units.tolist())


Runner = Callable[..., Any]
"""Calls a plain loop with its arguments. It may compile the loop first."""


def interpreted(loop: Callable[..., Any], *arguments: Any) -> Any:
    """Arrays go in as views, which are quicker and yield Python's own whole numbers."""
    return loop(*map(_viewed, arguments))


def _viewed(argument: Any) -> Any:
    """An argument is a number, an array, or a named tuple of those."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_viewed, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument
