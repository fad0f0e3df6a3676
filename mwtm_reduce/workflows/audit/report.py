"""What an audit is asked, and what it finds."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from mwtm_reduce.reductions.custom import CustomReduction

if TYPE_CHECKING:
    from mwtm_reduce.workflows.audit.errata import Erratum


@dataclass(frozen=True)
class Plan:
    thorough: bool = False
    seed: int = 0
    reduction: CustomReduction | None = None
    maximize: bool = False


@dataclass
class Finding:
    name: str
    statement: str
    scope: str = ""
    yes: int = 0
    no: int = 0
    drawn: int = 0
    """How many of the cases Hypothesis made."""
    problem: str | None = None
    counterexample: str | None = None

    def absorb(self, other: Finding) -> None:
        """Add another part's counts, and keep the shorter counterexample."""
        self.yes, self.no = self.yes + other.yes, self.no + other.no
        self.drawn += other.drawn
        ours, theirs = self.counterexample, other.counterexample
        if theirs and (not ours or len(theirs) < len(ours)):
            self.problem, self.counterexample = other.problem, theirs


@dataclass
class AuditReport:
    checks: list[Finding] = field(default_factory=list)
    mutants: list[Finding] = field(default_factory=list)
    errata: list[Erratum] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    """The names whose jobs ran out of time or crashed."""

    def absorb(self, other: AuditReport) -> None:
        for finding in other.checks:
            if self.checks and self.checks[-1].name == finding.name:
                self.checks[-1].absorb(finding)
            else:
                self.checks.append(finding)
        self.mutants += other.mutants
        self.errata += other.errata

    def status(self, check: Finding) -> str:
        if check.problem:
            return "failed"
        # A check that met only one kind of case has shown too little.
        return "held" if check.yes and check.no and check.name not in self.unfinished else "open"

    @property
    def passed(self) -> bool | None:
        statuses = {self.status(check) for check in self.checks}
        escaped = any(not mutant.problem for mutant in self.mutants)
        if "failed" in statuses or escaped or not all(error.refuted for error in self.errata):
            return False
        return None if self.unfinished or statuses != {"held"} else True

    def record(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "checks": [{"status": self.status(check), **asdict(check)} for check in self.checks],
            "mutants": [{"caught": bool(m.problem), **asdict(m)} for m in self.mutants],
            "errata": [asdict(erratum) for erratum in self.errata],
            "unfinished": self.unfinished,
        }
