"""CaDiCaL's own LRAT output. This is the one place that calls private functions of python-sat."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable
from importlib import import_module

from mwtm_reduce.errors import SolverError
from mwtm_reduce.oracles.library import python_sat
from mwtm_reduce.problem.formula import Formula


def trace(formula: Formula, guides: Iterable[list[int]] = ()) -> bytes:
    """The binary trace of a refutation. Each of the ``guides`` is first refuted as assumptions."""
    solvers, private = python_sat("solvers"), import_module("pysolvers")
    with tempfile.TemporaryFile() as file, solvers.Cadical195() as solver:
        # The option must be set before tracing starts, and the constructor leaves no time for that.
        solver.configure({"lrat": 1})
        solver.prfile, stream = file, private.cadical195_tracepr(solver.cadical, file)
        solver.append_formula(formula)
        for assumptions in guides:
            solver.solve(assumptions)
        if solver.solve():
            raise SolverError("satisfied clauses that it was to refute")
        private.flushpr(stream)
        file.seek(0)
        return file.read()
