"""Adding to a check's report the reason why not every clause can hold."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.cross_check.report import CheckReport, Verdict
from mwtm_reduce.errors import Interrupted
from mwtm_reduce.model.formula import HARD
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict, find_conflict


def explained(report: CheckReport, deadline: Deadline) -> CheckReport:
    """If the hard clauses conflict, the conflict is among them."""
    formula, oracle = report.evidence.formula, report.evidence.oracle
    if report.verdict is Verdict.MISMATCH or not (oracle.satisfiable is False or report.cost_bound):
        return report
    hard_only = formula.is_weighted and oracle.satisfiable is False
    every = np.flatnonzero((formula.weight_array() == HARD) | (not hard_only))
    known = Conflict(tuple(every.tolist()), is_minimal=False)
    try:
        return replace(report, conflict=find_conflict(formula, deadline, hard_only) or known)
    except Interrupted as stop:
        raise Interrupted(replace(report, conflict=stop.partial or known)) from None
