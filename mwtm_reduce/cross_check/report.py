"""The result of a cross-check."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal

from mwtm_reduce.model.display import Displayed
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number, difference, to_decimal
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.solvers.sat.oracle.answer import Answer
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict

Grounds = Literal["two-engines", "proof"]
_SHOWN_NUMBERS = 12


class Verdict(StrEnum):
    """How a check ended. Each member equals its name in lower case.

    Attributes:
        AGREE: The formula and its instance gave the same answer, on one of the two grounds.
        MISMATCH: They contradict each other, so the reduction or a solver is wrong.
        UNDECIDED: Time ran out first.

    Example:
        >>> Verdict.AGREE == "agree"
        True
    """

    AGREE = "agree"
    MISMATCH = "mismatch"
    UNDECIDED = "undecided"


@dataclass(frozen=True, eq=False)
class Evidence:
    """What each side has found."""

    formula: Formula
    maximize: bool
    reduction: Reduction
    oracle_name: str
    oracle: Answer
    mwtm: Result
    boa: Result | None
    mwtm_name: str = "CP-SAT"
    """The engine that answered on the tree."""

    def extracted(self, result: Result) -> tuple[int, ...] | None:
        if result.placement is None or not self.reduction.can_extract:
            return None
        is_best = result.status is Status.OPTIMAL and self.maximize
        if not (
            is_best
            or reaches(result, self.reduction.target)
            or isinstance(self.reduction, ClauseTreeReduction)
        ):
            return None  # a user's decoder need not make sense of a solution that falls short
        return self.formula.full_model(self.reduction.model_for(result.placement))


@dataclass(frozen=True, eq=False, repr=False)
class CheckReport(Displayed):
    """What ``check`` found. What is not known is None.

    Attributes:
        verdict: A ``Verdict``.
        grounds: What an agreement rests on. It is "two-engines" if different engines answered the
            formula and the tree, and "proof" if the checker replayed one on the formula.
        satisfiable: Whether all clauses can hold; for a formula with weights, all hard clauses.
        model: The assignment that came back from the tree, as a literal for each variable.
        cost: For MaxSAT, the weight of the clauses that ``model`` leaves false.
        cost_bound: For MaxSAT, a proven lower bound on the cost.
        mismatches: Each contradiction, as a sentence.
        false_clauses: Those that ``model`` leaves false, counted from 1.
        core: With ``explain``, clauses that cannot all hold, counted from 1.
        core_is_minimal: Whether each of them is needed. It is False if time ran out first.

    Example:
        >>> from mwtm_reduce import check
        >>> report = check(Formula([[1, 2], [-1], [-2]], weights=[None, 3, 2]))
        >>> report.cost, report.cost_bound
        (2, 2)
    """

    verdict: Verdict
    evidence: Evidence
    satisfiable: bool | None = None
    model: tuple[int, ...] | None = None
    cost: Number | None = None
    cost_bound: Number | None = None
    mismatches: tuple[str, ...] = ()
    conflict: Conflict | None = None
    grounds: Grounds | None = None
    rests_on_one_engine: bool = False
    """Whether the verdict is undecided only because one engine gave both answers."""

    def __repr__(self) -> str:
        facts = [self.verdict.value, *self.mismatches[:1]]
        if self.satisfiable is not None:
            facts.append("satisfiable" if self.satisfiable else "unsatisfiable")
        if self.cost is not None:
            at_least = "" if self.cost == self.cost_bound else f" (at least {self.cost_bound})"
            facts.append(f"cost {self.cost}{at_least}")
        for name, numbers in (("model", self.model), ("core", self.core)):
            if numbers:
                rest = " ..." if len(numbers) > _SHOWN_NUMBERS else ""
                facts.append(f"{name} {' '.join(map(str, numbers[:_SHOWN_NUMBERS]))}{rest}")
        return f"<CheckReport: {', '.join(facts)}>"

    @property
    def core(self) -> tuple[int, ...] | None:
        return tuple(at + 1 for at in self.conflict.clauses) if self.conflict else None

    @property
    def core_is_minimal(self) -> bool | None:
        return self.conflict.is_minimal if self.conflict else None

    @property
    def core_tasks(self) -> list[int] | None:
        """The positions of tasks that cannot all earn. None for a user's own reduction."""
        reduction = self.evidence.reduction
        if self.conflict and isinstance(reduction, ClauseTreeReduction):
            return reduction.tasks_of(self.conflict.clauses)
        return None

    @property
    def false_clauses(self) -> tuple[int, ...] | None:
        if self.model is None:
            return None
        return tuple((self.evidence.formula.false_clauses(self.model) + 1).tolist())

    @property
    def solution(self) -> Result | None:
        """The MWTM solution from which ``model`` was extracted."""
        evidence = self.evidence
        for result in (evidence.mwtm, evidence.boa) if self.model is not None else ():
            if result and evidence.extracted(result) == self.model:
                return result
        return None


def blank_record(file: str, maximize: bool, verdict: str) -> dict[str, Any]:
    """The JSON object for a file about which nothing is known."""
    return {
        "file": file,
        "mode": "max" if maximize else "sat",
        "verdict": verdict,
        "grounds": None,
        **dict.fromkeys(("answer", "solution")),
        "chain": ["max-sat" if maximize else "sat", "mwtm"],
        "satisfiable": None,
        "model": None,
        **(dict.fromkeys(("cost", "cost_bound", "false_clauses")) if maximize else {}),
        "target": None,
        "mwtm": dict.fromkeys(("nodes", "tasks", "reached", "weight", "bound", "solver")),
        "boa": None,
        "oracle": None,
        "mismatches": [],
        "warnings": [],
    }


def report_record(report: CheckReport, file: str) -> dict[str, Any]:
    """The JSON object that ``check --json`` prints."""
    evidence = report.evidence
    mwtm, boa, oracle = evidence.mwtm, evidence.boa, evidence.oracle
    record = blank_record(file, evidence.maximize, report.verdict.value)
    record |= {
        "grounds": report.grounds,
        "answer": {None: None, True: "yes", False: "no"}[report.satisfiable],
        "solution": report.model,
        "satisfiable": report.satisfiable,
        "model": report.model,
        "target": evidence.reduction.target,
        "mwtm": {
            "nodes": len(mwtm.instance.nodes),
            "tasks": len(mwtm.instance.tasks),
            "reached": reaches(mwtm, evidence.reduction.target),
            "weight": mwtm.weight,
            "bound": mwtm.bound,
            "solver": evidence.mwtm_name,
        },
        "boa": boa and {"weight": boa.weight, "lp_bound": boa.lp_bound, "lp_calls": boa.lp_calls},
        "oracle": {"solver": evidence.oracle_name, "satisfiable": oracle.satisfiable},
        "mismatches": list(report.mismatches),
        "warnings": list(evidence.formula.warnings),
    }
    if evidence.maximize:
        record |= {"cost": report.cost, "cost_bound": report.cost_bound}
        record["false_clauses"] = report.false_clauses
        record["oracle"]["cost_bound"] = None if oracle.satisfiable is False else oracle.cost_bound
    return record


def core_record(report: CheckReport) -> dict[str, Any]:
    """What ``--explain`` adds to that."""
    tasks, names = report.core_tasks, report.evidence.reduction.instance.tasks
    return {
        "core": report.core,
        "core_is_minimal": report.core_is_minimal,
        "core_tasks": tasks and [names[task] for task in tasks],
    }


def shortfall(reduction: Reduction, weight: Number) -> Number:
    """How far a weight of the tree is below the target. For MaxSAT, it stands for that cost."""
    return difference(to_decimal(reduction.target, "the target"), weight)


def reaches(result: Result, target: Number) -> bool | None:
    """Whether a result shows that a maximum is at least ``target``. None if it leaves that open."""
    if result.weight is not None and result.weight >= target:
        return True
    return False if result.bound is None or result.bound < target else None
