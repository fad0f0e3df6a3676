"""What an audit is asked, and what it finds."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mwtm_reduce.audit.errata import Erratum

LARGE_N = 10  # where numbers get a second digit


@dataclass(frozen=True)
class Plan:
    thorough: bool = False
    seed: int = 0


@dataclass
class Finding:
    name: str
    statement: str
    scope: str = ""
    yes: int = 0
    no: int = 0
    drawn: int = 0
    """How many of the cases were drawn at random."""
    problem: str | None = None
    counterexample: str | None = None
    reduced: str | None = None
    """What the counterexample was reduced to."""
    solution: str | None = None
    """The solution at fault."""
    decoded: str | None = None
    """What the decoder makes of a solution that should not exist."""
    pictures: dict[str, Any] = field(default_factory=dict, repr=False)
    """Of the ``counterexample`` and of what it was ``reduced`` to, where they can be drawn."""

    def record(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "pictures"}

    def absorb(self, other: Finding) -> None:
        """Add another part's counts, and keep the shorter counterexample."""
        self.yes, self.no = self.yes + other.yes, self.no + other.no
        self.drawn += other.drawn
        ours, theirs = self.counterexample, other.counterexample
        if theirs and (not ours or len(theirs) < len(ours)):
            self.problem, self.counterexample = other.problem, theirs


@dataclass
class Coverage:
    """The cases that a reduction was tried on."""

    tiny: int = 0
    drawn: int = 0
    large: int = 0
    """Of the drawn ones, those with n of ``LARGE_N`` or more."""
    yes: int = 0
    no: int = 0
    too_hard: int = 0
    """Left out, since one side could not be solved."""
    decoded: int = 0
    """Solutions."""
    fully_decoded: int = 0
    """Yes-instances of which every solution was decoded."""
    largest_n: int = 0
    largest_size: int = 0

    def count(self, is_yes: bool, drawn_at: int) -> None:
        self.tiny += not drawn_at
        self.drawn += bool(drawn_at)
        self.large += drawn_at >= LARGE_N
        self.yes += is_yes
        self.no += not is_yes


@dataclass(frozen=True)
class SizeRow:
    n: int
    input: int
    output: int
    seconds: float


@dataclass
class Growth:
    rows: list[SizeRow] = field(default_factory=list)
    degree: float = 0.0
    """The output's size is about the input's to this power."""


@dataclass(repr=False)
class AuditReport:
    checks: list[Finding] = field(default_factory=list)
    mutants: list[Finding] = field(default_factory=list)
    errata: list[Erratum] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    """The names whose jobs ran out of time or crashed."""
    coverage: Coverage | None = None
    growth: Growth | None = None

    def __bool__(self) -> bool:
        return self.passed is True

    def __repr__(self) -> str:
        """The whole report, which is then what a failed ``assert`` shows."""
        from mwtm_reduce.audit.text import audit_text

        return audit_text(self, "audit")

    def _repr_html_(self) -> str:
        from mwtm_reduce.audit.page import in_a_notebook

        return in_a_notebook(self)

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
            "checks": [{"status": self.status(check), **check.record()} for check in self.checks],
            "mutants": [{"caught": bool(m.problem), **m.record()} for m in self.mutants],
            "errata": [asdict(erratum) for erratum in self.errata],
            "unfinished": self.unfinished,
            "coverage": self.coverage and asdict(self.coverage),
            "growth": self.growth and asdict(self.growth),
        }
