"""The LP relaxation, on HiGHS."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.arrays import Bools, Floats
from mwtm_reduce.model.formulations.ilp import Program, compact_program, load_carriers
from mwtm_reduce.model.formulations.pairs import Pairs
from mwtm_reduce.model.tree import Tree

Shares = dict[tuple[int, int], float]
"""The non-zero x[node, task] of an LP solution."""

_ZERO = 1e-9
_INFEASIBLE = 2


@dataclass(frozen=True, eq=False)
class Relaxation:
    value: float
    shares: Shares
    prices: Floats


def matrix_of(program: Program) -> csr_array[np.float64]:
    entries = program.values.astype(np.float64), (program.rows, program.columns)
    return csr_array(entries, shape=(len(program.limit), len(program.gain)))


def is_infeasible(solved: Any) -> bool:
    """SciPy gives the same status to a model that HiGHS refuses."""
    return solved.status == _INFEASIBLE and "infeasible" in solved.message


def relax(tree: Tree, pairs: Pairs, leaves: Bools | None = None) -> Relaxation | None:
    """Solve the LP, or return None if it is infeasible. Floating tasks may use ``leaves``."""
    program = compact_program(tree, pairs, leaves)
    tasks = len(pairs.fallback)
    if not len(program.gain):
        return None if tasks else Relaxation(0.0, {}, np.zeros(0))
    matrix: Any = matrix_of(program)  # SciPy's stubs leave out the sparse arrays that it takes
    split = program.equalities
    # Only loads need an upper bound. Leaving the others free keeps the duals usable as prices.
    upper = np.full(len(program.gain), np.inf)
    upper[len(pairs) : len(pairs) + len(program.loaded)] = 1
    bounds: Any = np.column_stack([np.zeros(len(upper)), upper])  # the stubs ask for tuples
    unit = max(1.0, float(np.abs(program.gain).max()) / 1e9)  # HiGHS fails on huge costs
    solved = linprog(
        -program.gain / unit,
        A_ub=matrix[split:],
        b_ub=program.limit[split:],
        A_eq=matrix[:split],
        b_eq=program.limit[:split],
        bounds=bounds,
        method="highs-ds",
    )
    if is_infeasible(solved):
        return None
    if solved.x is None or solved.status != 0:
        raise SolverError(f"could not solve an LP: {solved.message}")
    used = np.flatnonzero(solved.x[: len(pairs)] > _ZERO)
    shares = {(int(pairs.nodes[at]), int(pairs.tasks[at])): float(solved.x[at]) for at in used}
    _spread_floating(tree, program, solved.x, tree.is_leaf if leaves is None else leaves, shares)
    prices = -unit * np.asarray(solved["eqlin"]["marginals"][:tasks])
    return Relaxation(float(program.gain @ solved.x), shares, prices)


def _spread_floating(
    tree: Tree, program: Program, x: Floats, leaves: Bools, shares: Shares
) -> None:
    """Pour the floating shares into the leaves' free room, to get a solution of the paper's LP."""
    if not len(program.floating):
        return
    loads, floating = np.split(x[len(program.pairs) :], [len(program.loaded)])
    free = np.where(leaves, 1 - np.append(loads, 0)[load_carriers(tree, program.loaded)], 0)
    open_leaves = np.argsort(free, kind="stable")[np.count_nonzero(free <= _ZERO) :].tolist()
    for task, waiting in zip(program.floating.tolist(), floating.tolist(), strict=True):
        while waiting > _ZERO and open_leaves:
            leaf = open_leaves[-1]
            poured = min(waiting, float(free[leaf]))
            shares[leaf, task] = shares.get((leaf, task), 0) + poured
            waiting -= poured
            free[leaf] -= poured
            if free[leaf] <= _ZERO:
                open_leaves.pop()
