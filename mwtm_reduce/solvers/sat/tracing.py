"""CaDiCaL's own LRAT output, and loading it quickly. Only this calls python-sat's private parts."""

from __future__ import annotations

import ctypes
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any, NoReturn

import numpy as np

from mwtm_reduce.errors import InputError
from mwtm_reduce.solvers.sat.clauses import WeightedClauses

_FULLY_BUFFERED = 0  # _IOFBF in stdio.h


def load(solver: Any, clauses: WeightedClauses) -> None:
    """For CaDiCaL, this passes by two layers of Python that would take most of the time."""
    add = solver.add_clause
    if type(solver.solver).__name__ == "Cadical195":
        add = partial(import_module("pysolvers").cadical195_add_cl, solver.solver.cadical)
    for clause in clauses:
        add(clause)


@contextmanager
def tracing(solver: Any) -> Iterator[Callable[[], Any]]:
    """Trace a new CaDiCaL. Yields a function that returns the bytes so far, as an array.

    The trace goes to a temporary file. If that cannot be written, the solver still finds its
    answer, and only that function fails, with an InputError.
    """
    private, cadical = import_module("pysolvers"), solver.solver
    try:
        file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
    except OSError as error:
        yield partial(_raise_unwritten, error)
        return
    with file:
        # The option must be set before tracing starts, and the constructor leaves no time for that.
        cadical.configure({"lrat": 1})
        cadical.prfile, stream = file, private.cadical195_tracepr(cadical.cadical, file)
        _buffer_fully(stream)

        def so_far() -> Any:
            private.flushpr(stream)
            size = file.seek(0, os.SEEK_END)
            try:
                file.write(b"\0")  # CaDiCaL ignores a write that fails, but then this fails too
            except OSError as error:
                _raise_unwritten(error)
            return np.asarray(np.memmap(file, dtype=np.uint8, mode="r"))[:size]

        try:
            yield so_far
        finally:
            solver.delete()  # while its file is still open


def _raise_unwritten(error: OSError) -> NoReturn:
    raise InputError(
        f"the proof cannot be written to a temporary file: {error.strerror}; "
        "make room, or set TMPDIR to another folder"
    ) from None


def _buffer_fully(stream: Any) -> None:
    """python-sat writes at each line's end. In a binary proof, that is every hundredth byte."""
    if sys.platform == "linux":
        pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        file = pointer_in(("PyCapsule_GetPointer", ctypes.pythonapi))(stream, None)
        ctypes.CDLL(None).setvbuf(ctypes.c_void_p(file), None, _FULLY_BUFFERED, ctypes.c_size_t(0))
