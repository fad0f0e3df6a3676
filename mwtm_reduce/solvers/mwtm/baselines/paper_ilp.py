"""The paper's ILP and its LP as they stand, on HiGHS: a baseline for the audit and the study."""

from __future__ import annotations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.formulations.ilp import Program, paper_program
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Outcome
from mwtm_reduce.solvers.mwtm.baselines.lp import is_infeasible, matrix_of


def solve(instance: Instance) -> Outcome:
    program = paper_program(instance)
    values = solve_program(program, integral=True)
    if values is None:
        return Outcome(infeasible=True)
    chosen = values > 0.5
    weight = int(program.gain[chosen].sum())
    return Outcome(program.pairs.place(instance.tree, chosen), weight, weight)


def lp_support(instance: Instance) -> Ints | None:
    """The nodes that have a share in an optimal LP solution, or None if the LP is infeasible."""
    program = paper_program(instance)
    values = solve_program(program, integral=False)
    return None if values is None else np.unique(program.pairs.nodes[values > 1e-9])


def solve_program(program: Program, integral: bool) -> Floats | None:
    """An optimal solution with no gap allowed, or None if there is none."""
    lower = np.where(np.arange(len(program.limit)) < program.equalities, program.limit, -np.inf)
    solved = milp(
        -program.gain,
        constraints=LinearConstraint(matrix_of(program), lower, program.limit),
        integrality=np.full(len(program.gain), int(integral)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if not (solved.success or is_infeasible(solved)):
        raise SolverError(f"got no answer from HiGHS: {solved.message}")
    return solved.x
