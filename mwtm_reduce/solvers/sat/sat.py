"""Satisfiability, by CaDiCaL or another solver of python-sat."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import nullcontext

import numpy as np

from mwtm_reduce.errors import InputError, SolverError
from mwtm_reduce.model.outcome import Stage
from mwtm_reduce.runtime.memory import collector_paused
from mwtm_reduce.runtime.varints import to_varints
from mwtm_reduce.solvers.sat.clauses import Bounds, OnBounds, WeightedClauses
from mwtm_reduce.solvers.sat.python_sat import CADICAL, new_solver, values_of
from mwtm_reduce.solvers.sat.tracing import load, tracing
from mwtm_reduce.solvers.sat.trimming import trimmed


def decide(
    clauses: WeightedClauses,
    solver_name: str | None = None,
    wants_proof: bool = False,
    guides: Iterable[list[int]] = (),
    report: OnBounds = lambda _: None,
) -> Bounds:
    """Every clause counts as hard. Only CaDiCaL gives a proof, which is binary LRAT.

    Each of the ``guides`` is first refuted as assumptions.
    """
    name = solver_name or CADICAL
    wants_proof = wants_proof and name == CADICAL
    with new_solver(name) as solver:
        if (clauses.widths == 0).any() or not len(clauses.widths):  # some solvers crash on these
            return _trivial(clauses, wants_proof)
        with tracing(solver) if wants_proof else nullcontext(bytes) as trace:
            with collector_paused():
                load(solver, clauses)
            report(Bounds())
            for assumptions in guides:
                solver.solve(assumptions)
            satisfiable = solver.solve()
            if satisfiable is None:
                raise SolverError("stopped without an answer")
            if satisfiable:
                return Bounds(values_of(solver.get_model() or (), clauses.variables), 0)
            if not wants_proof:
                return Bounds(bound=1)
            report(Bounds(bound=1, stage=Stage.PROVING))
            try:
                return Bounds(bound=1, proof=trimmed(trace(), len(clauses.widths)))
            except InputError as error:  # the disk is full, but the answer stands
                return Bounds(bound=1, no_proof=error)


def refute(clauses: WeightedClauses, guides: Iterable[list[int]] = ()) -> bytes:
    """The proof for clauses that are known to be unsatisfiable."""
    answer = decide(clauses, wants_proof=True, guides=guides)
    if answer.proof is None:
        raise answer.no_proof or SolverError("satisfied clauses that it was to refute")
    return answer.proof


def _trivial(clauses: WeightedClauses, wants_proof: bool) -> Bounds:
    size = len(clauses.widths)
    if not size:
        return Bounds(np.zeros(clauses.variables, dtype=bool), 0)
    empty = int(clauses.widths.argmin()) + 1
    step = to_varints(np.array([ord("a"), 2 * (size + 1), 0, 2 * empty, 0]))
    return Bounds(bound=1, proof=step if wants_proof else None)
