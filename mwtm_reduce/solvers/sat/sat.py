"""Satisfiability, by CaDiCaL or another solver of python-sat."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import nullcontext

import numpy as np

from mwtm_reduce.errors import SolverError
from mwtm_reduce.runtime.memory import collector_paused
from mwtm_reduce.runtime.varints import to_varints
from mwtm_reduce.solvers.sat.clauses import OnStanding, Standing, WeightedClauses
from mwtm_reduce.solvers.sat.python_sat import CADICAL, new_solver, values_of
from mwtm_reduce.solvers.sat.tracing import load, tracing
from mwtm_reduce.solvers.sat.trimming import trimmed


def decide(
    clauses: WeightedClauses,
    solver_name: str | None = None,
    wants_proof: bool = False,
    guides: Iterable[list[int]] = (),
    report: OnStanding = lambda _: None,
    skipped: int = 0,
) -> Standing:
    """Every clause counts as hard. Only CaDiCaL gives a proof, which is binary LRAT.

    Each of the ``guides`` is first refuted as assumptions. The proof numbers the clauses from
    ``skipped + 1``.
    """
    name = solver_name or CADICAL
    wants_proof = wants_proof and name == CADICAL
    with new_solver(name) as solver:
        if (clauses.widths == 0).any() or not len(clauses.widths):  # some solvers crash on these
            return _trivial(clauses, wants_proof, skipped)
        with tracing(solver) if wants_proof else nullcontext(bytes) as trace:
            with collector_paused():
                load(solver, clauses)
            report(Standing())
            for assumptions in guides:
                solver.solve(assumptions)
            satisfiable = solver.solve()
            if satisfiable is None:
                raise SolverError("stopped without an answer")
            if satisfiable:
                return Standing(values_of(solver.get_model() or (), clauses.variables), 0)
            if wants_proof:
                report(Standing(bound=1, stage="writing its proof"))
            proof = trimmed(trace(), len(clauses.widths), skipped) if wants_proof else None
    return Standing(bound=1, proof=proof)


def refute(clauses: WeightedClauses, guides: Iterable[list[int]] = ()) -> bytes:
    """The proof for clauses that are known to be unsatisfiable."""
    if (proof := decide(clauses, wants_proof=True, guides=guides).proof) is None:
        raise SolverError("satisfied clauses that it was to refute")
    return proof


def _trivial(clauses: WeightedClauses, wants_proof: bool, skipped: int) -> Standing:
    size = len(clauses.widths)
    if not size:
        return Standing(np.zeros(clauses.variables, dtype=bool), 0)
    empty = skipped + int(clauses.widths.argmin()) + 1
    step = to_varints(np.array([ord("a"), 2 * (skipped + size + 1), 0, 2 * empty, 0]))
    return Standing(bound=1, proof=step if wants_proof else None)
