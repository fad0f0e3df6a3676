"""The finite check of a gadget, and what follows from it for every instance."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.checker.gadget_best import Rule, best_table
from mwtm_reduce.formats.text import blaming
from mwtm_reduce.gadgets.gadget import Assignment, Gadget
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import call


@dataclass(frozen=True)
class Row:
    """One assignment to the primary variables."""

    assignment: Assignment
    satisfies: bool
    best: Fraction
    witness: Assignment
    is_unique: bool


@dataclass(frozen=True)
class Check:
    """A further check that the user asked for."""

    name: str
    passed: bool | None
    text: str


@dataclass(frozen=True, repr=False)
class GadgetReport:
    """What ``verify_gadget`` found.

    Let best(a) be the most weight that can hold with the primary variables at a. Say that an
    instance has m constraints, of which opt can hold at best. With a gadget for each, the
    new optimum is from ``least * m + (c - least) * opt`` to ``s * m + (c - s) * opt``.

    Attributes:
        is_gadget: Whether best(a) is the same c for every a that satisfies the source, and less
            for every other. None if time ran out.
        c, s, least: That c, and the most and the least best(a) of the others.
        alpha: c / (c - s), or None if it is no gadget. A smaller one is better.
        is_strict: Every other a reaches s, so each optimum gives the other.
        is_exact: c is the whole weight, so satisfiability is kept.
        is_parsimonious: It is exact, and each satisfying a extends in one way, so the number of
            solutions is kept.
        rows: Each a as ``assignment``, with ``satisfies``, ``best``, and a ``witness``: values of
            the fresh variables that reach it.
        faults: The rows that show that it is no gadget.
        checks: Those of ``to``, ``dual`` and ``coq``, with ``name``, ``passed`` and ``text``.
        passed: It is a gadget, and all those passed. None if that is undecided.
        theorem: The statement that Coq accepted, or None.
        least_alpha: The bound that ``dual`` proves, or None.

    Example:
        >>> from mwtm_reduce import verify_gadget
        >>> report = verify_gadget(Gadget("neq(a, b)", ["or(a, b)", "or(-a, -b)"]))
        >>> print(report.c, report.s, report.alpha, report.is_strict)
        2 1 2 True
    """

    gadget: Gadget
    rows: tuple[Row, ...]
    method: str
    checks: tuple[Check, ...] = ()
    theorem: str | None = None
    least_alpha: Fraction | None = None

    def __repr__(self) -> str:
        return f"<GadgetReport: is_gadget {self.is_gadget}, alpha {self.alpha}>"

    @cached_property
    def c(self) -> Fraction:
        return max((row.best for row in self.rows if row.satisfies), default=Fraction())

    @cached_property
    def s(self) -> Fraction:
        return max((row.best for row in self.rows if not row.satisfies), default=Fraction())

    @cached_property
    def least(self) -> Fraction:
        return min((row.best for row in self.rows if not row.satisfies), default=Fraction())

    @cached_property
    def faults(self) -> tuple[Row, ...]:
        """The satisfying rows that fall short of c, and the others that reach it."""
        return tuple(row for row in self.rows if row.satisfies != (row.best >= self.c))

    @property
    def is_gadget(self) -> bool | None:
        return not self.faults if self.rows else None

    @property
    def passed(self) -> bool | None:
        outcomes = {self.is_gadget, *(check.passed for check in self.checks)}
        if False in outcomes:
            return False
        return None if None in outcomes else True

    @property
    def alpha(self) -> Fraction | None:
        return self.c / (self.c - self.s) if self.is_gadget else None

    @property
    def is_strict(self) -> bool:
        return bool(self.is_gadget) and self.least == self.s

    @property
    def is_exact(self) -> bool:
        return bool(self.is_gadget) and self.c == self.gadget.whole_weight

    @property
    def is_parsimonious(self) -> bool:
        return self.is_exact and all(row.is_unique for row in self.rows if row.satisfies)

    def record(self) -> dict[str, Any]:
        """For JSON. A fraction is a text such as "7/2"."""
        numbers = {"alpha": self.alpha, "c": self.c, "s": self.s, "least": self.least}
        kinds = {
            "is_strict": self.is_strict,
            "is_exact": self.is_exact,
            "is_parsimonious": self.is_parsimonious,
        }
        return {
            "passed": self.passed,
            "is_gadget": self.is_gadget,
            **{key: str(number) if self.is_gadget else None for key, number in numbers.items()},
            **(kinds if self.rows else dict.fromkeys(kinds)),
            "method": self.method,
            "theorem": self.theorem,
            "least_alpha": str(self.least_alpha) if self.least_alpha else None,
            "checks": [asdict(check) for check in self.checks],
            "table": [self._row_record(row) for row in self.rows],
            "faults": [self._row_record(row) for row in self.faults],
        }

    def _row_record(self, row: Row) -> dict[str, Any]:
        return {
            "assignment": dict(zip(self.gadget.primary, row.assignment, strict=True)),
            "satisfies": row.satisfies,
            "best": str(row.best),
            "witness": dict(zip(self.gadget.fresh, row.witness, strict=True)),
        }


def report_on(gadget: Gadget, time_limit: float | None = None) -> GadgetReport:
    """By enumeration, or where that would be long, by a MaxSAT solver within the time limit."""
    deadline = Deadline(time_limit)
    numbers = {name: at for at, name in enumerate(gadget.primary + gadget.fresh)}
    rules = [
        Rule(
            tuple(numbers[name] for name in constraint.variables),
            constraint.table(gadget.values),
            gadget.in_units(constraint.weight),
        )
        for constraint in gadget.constraints
    ]
    task = gadget.values, len(gadget.primary), len(gadget.fresh), rules
    method, table = "enumeration", best_table(*task)
    if table is None:
        with blaming(gadget.file or "the gadget"):
            what = "primary assignments, for a gadget that is too large to enumerate"
            limits.require_within(len(gadget.source_table), limits.GADGET_MAXSAT_CALLS, what)
            method = "RC2"
            table = call(method, "mwtm_reduce.gadgets.maxsat:best_table", *task, deadline=deadline)
    if table is None:
        return GadgetReport(gadget, (), method)
    rows = (
        Row(assignment, satisfies, best.weight * gadget.unit, best.witness, best.is_unique)
        for (assignment, satisfies), best in zip(gadget.source_table.items(), table, strict=True)
    )
    return GadgetReport(gadget, tuple(rows), method)
