"""The claims about the ILP, its LP and BOA. A yes-instance has at least m leaves."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.audit.paper import cases
from mwtm_reduce.audit.paper.claim import Statement, require
from mwtm_reduce.audit.paper.formula_claims import solve_exactly
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain import checked_weight
from mwtm_reduce.solvers.mwtm.baselines import boa, paper_ilp


def _has_enough_leaves(instance: Instance) -> bool:
    return int(instance.tree.is_leaf.sum()) >= len(instance.tasks)


def _require_feasible_if(expected: bool, what: str, is_feasible: bool) -> None:
    require(is_feasible == expected, f"{what} is {'feasible' if is_feasible else 'infeasible'}")


def _ilp(instance: Instance) -> bool:
    enough = _has_enough_leaves(instance)
    exact, ilp = solve_exactly(instance), paper_ilp.solve(instance)
    _require_feasible_if(enough, "MWTM", exact is not None)
    _require_feasible_if(enough, "the ILP", not ilp.infeasible)
    require(not exact or exact.weight == ilp.weight, "the ILP has another optimum than MWTM")
    return enough


def _lp(instance: Instance) -> bool:
    enough = _has_enough_leaves(instance)
    _require_feasible_if(enough, "the LP", paper_ilp.lp_support(instance) is not None)
    return enough


def _effective_leaves(instance: Instance) -> bool:
    if (used := paper_ilp.lp_support(instance)) is not None:
        lowest = np.setdiff1d(used, instance.tree.nearest_above(used)[used])
        require(len(lowest) >= len(instance.tasks), f"there are {len(lowest)} effective leaves")
    return _has_enough_leaves(instance)


def _boa_feasible(instance: Instance) -> bool:
    enough, placement = _has_enough_leaves(instance), boa.solve(instance, Goal()).placement
    require((placement is not None) == enough, f"BOA gives {'no' if enough else 'a'} solution")
    if placement is not None:
        checked_weight(instance, placement)
    return enough


def _boa_calls(instance: Instance) -> bool:
    calls = boa.solve(instance, Goal()).lp_calls or 0
    require(1 <= calls <= len(instance.tasks), f"BOA makes {calls} LP calls")
    return _has_enough_leaves(instance)


CLAIMS = [
    Statement(
        "ilp-leaves", "MWTM and its ILP are feasible exactly with m leaves", cases.TREES, _ilp
    ),
    Statement("lp-leaves", "so is the LP", cases.TREES, _lp),
    Statement(
        "effective-leaves", "an LP solution has m effective leaves", cases.TREES, _effective_leaves
    ),
    Statement("boa-feasible", "BOA finds a solution if there is one", cases.TREES, _boa_feasible),
    Statement("boa-calls", "BOA makes at most m LP calls", cases.TREES, _boa_calls),
]
