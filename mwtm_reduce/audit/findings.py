"""What an audit finds, as plain data."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
from fractions import Fraction
from typing import Any

LARGE_N = 10  # where numbers get a second digit
FEWEST_CASES = 30  # for a check to hold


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
    doubt: str | None = None
    """Why it is undecided, though it ran to its end."""
    counterexample: str | None = None
    reduced: str | None = None
    """What the counterexample was reduced to. A formula is in DIMACS, here and above."""
    solution: str | None = None
    """The solution at fault."""
    decoded: str | None = None
    """What the decoder makes of it."""
    replay: str | None = None
    """Python that builds the counterexample, as ``case``."""
    is_enumerated: bool = False
    """Whether enumeration has confirmed what a solver said of the counterexample."""
    exhibits: list[Exhibit] = field(default_factory=list, repr=False)

    @property
    def pictures(self) -> dict[str, Any]:
        """Of the ``counterexample`` and of what it was ``reduced`` to, where they can be drawn."""
        return {own.key: own.picture for own in self.exhibits if own.picture}

    def record(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "exhibits"}


@dataclass(frozen=True)
class Exhibit:
    """An instance or a solution, as a reader sees it."""

    key: str
    title: str
    text: str
    picture: Any = None


@dataclass
class Coverage:
    """The different cases that were tried."""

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
    tiny_skipped: int = 0
    """Tiny instances for which no work was left."""
    has_tiny: bool = True

    def count(self, is_yes: bool | None, n: int) -> None:
        """``n`` is 0 for a tiny case. An optimum, with None, counts as a yes and as a no."""
        if n:
            self.drawn += 1
        else:
            self.tiny += 1
        self.large += n >= LARGE_N
        self.yes += is_yes is not False
        self.no += is_yes is not True

    def absorb(self, other: Coverage) -> None:
        for key in (own.name for own in fields(self) if own.name != "has_tiny"):
            both = getattr(self, key), getattr(other, key)
            setattr(self, key, max(both) if key.startswith("largest") else sum(both))

    def shortfall(self) -> str | None:
        """Why these cases are too little for a check to hold, if they are."""
        judged = self.tiny + self.drawn
        if self.too_hard > judged:
            return f"most cases were too hard to solve: {self.too_hard} of {self.too_hard + judged}"
        if judged < FEWEST_CASES:
            return f"only {judged} different cases could be tried"
        if not (self.yes and self.no):
            return f"no {'no' if self.yes else 'yes'}-instance could be tried"
        return None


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
    family: str = ""
    """What the inputs were."""


@dataclass(frozen=True)
class Trend:
    """The worst that was seen of a quantity, such as a ratio, and how that grows."""

    name: str
    label: str
    worst: Fraction
    instance: str
    """The smallest that shows it."""
    rows: list[tuple[int, Fraction]]
    """Pairs of an n and the worst on instances up to it."""

    def record(self) -> dict[str, Any]:
        rows = [{"n": n, "worst": str(worst)} for n, worst in self.rows]
        return {**asdict(self), "worst": str(self.worst), "rows": rows}


@dataclass(frozen=True)
class Erratum:
    name: str
    printed: str
    refuted: bool
    argument: str
    correction: str
    is_remark: bool = False
    """Whether it is plain from reading, so that nothing was run for it."""


@dataclass(repr=False)
class Findings:
    checks: list[Finding] = field(default_factory=list)
    mutants: list[Finding] = field(default_factory=list)
    errata: list[Erratum] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    """The checks that did not meet all their cases."""
    coverage: Coverage | None = None
    growth: Growth | None = None
    trends: list[Trend] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What follows from the claims that held, and the likely cause of a failure."""
    warnings: list[str] = field(default_factory=list)
    link: str | None = None
    """In a chain, the reduction at fault."""
    example: list[Exhibit] = field(default_factory=list)

    def status(self, check: Finding) -> str:
        if check.problem:
            return "failed"
        is_settled = check.name not in self.unfinished and not check.doubt
        # A check that met only one kind of case has shown too little.
        return "held" if is_settled and check.yes and check.no else "open"

    @property
    def passed(self) -> bool | None:
        statuses = {self.status(check) for check in self.checks}
        escaped = any(not mutant.problem for mutant in self.mutants)
        if "failed" in statuses or escaped or not all(error.refuted for error in self.errata):
            return False
        return None if self.unfinished or statuses != {"held"} else True

    def worst(self, name: str) -> Fraction | None:
        """Of the trend with that name, such as "alpha" or "beta"."""
        return next((trend.worst for trend in self.trends if trend.name == name), None)

    def record(self) -> dict[str, Any]:
        ratios = {name: self.worst(name) for name in ("alpha", "beta")}
        return {
            "passed": self.passed,
            "checks": [{"status": self.status(check), **check.record()} for check in self.checks],
            "mutants": [{"caught": bool(m.problem), **m.record()} for m in self.mutants],
            "errata": [asdict(erratum) for erratum in self.errata],
            "unfinished": self.unfinished,
            "coverage": self.coverage and asdict(self.coverage),
            "growth": self.growth and asdict(self.growth),
            **{name: None if ratio is None else str(ratio) for name, ratio in ratios.items()},
            "trends": [trend.record() for trend in self.trends],
            "remarks": self.remarks,
            "warnings": self.warnings,
            "link": self.link,
        }
