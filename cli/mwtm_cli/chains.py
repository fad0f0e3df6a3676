"""The flags that take a command beyond formulas and trees, to any two problems."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Option

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError

if TYPE_CHECKING:
    from mwtm_reduce.workflows.any_problem.question import Question

Source = Annotated[
    str | None, Option("--from", metavar="PROBLEM", help="The file's problem; by default, sat.")
]
Target = Annotated[
    str | None, Option("--to", metavar="PROBLEM", help="What to reduce it to; by default, mwtm.")
]
Number = Annotated[
    str | None, Option("-k", metavar="K", help="The source's number: its k, budget or total.")
]
Reductions = Annotated[
    list[str] | None,
    Option(
        "--reduction",
        metavar="FILE.py:FUNCTION",
        help="Your own, a gadget's file, or one of the library's by name. It may repeat. "
        "By default, the library's shortest chain.",
    ),
]
Via = Annotated[
    list[str] | None, Option(metavar="PROBLEM", help="The problem between two reductions.")
]
Format = Annotated[
    str | None,
    Option(metavar="NAME", help="The file's format, if it does not show: cnf, wcnf, arcs, sets..."),
]


class Problems(NamedTuple):
    """What those flags were given."""

    source: str | None
    target: str | None
    number: str | None
    reductions: list[str] | None
    via: list[str] | None

    def are_default(self, may_be_own: bool = False) -> bool:
        """Whether it goes from a formula to a tree, by the paper's reduction or else the user's."""
        own = self.reductions or []
        if self.number or self.via or len(own) > may_be_own or not all(":" in f for f in own):
            return False
        if self.source is None and self.target is None:
            return True
        from mwtm_reduce.problems.catalogue import proper_name

        source, target = (
            name if ":" in name else proper_name(name)
            for name in (self.source or "e3sat", self.target or "mwtm")
        )
        # A user's reduction gets the formula's E3 form there.
        return target == "mwtm" and source in (("e3sat",) if own else ("e3sat", "3sat", "sat"))

    def question(self, format: str | None, strict: bool, ignore_header: bool) -> Question:
        from mwtm_reduce.problems.files.api import CaseOptions
        from mwtm_reduce.reductions.plan import Plan
        from mwtm_reduce.workflows.any_problem.question import Question

        # A reduction to subset sum makes numbers that are longer than Python would print.
        sys.set_int_max_str_digits(2 * limits.DIGITS)
        plan = Plan.named(self.source, self.target, self.reductions or (), self.via or ())
        return Question(plan, CaseOptions(self.number, format, strict, ignore_header))


def refuse_for_other_problems(flags: dict[str, object]) -> None:
    """Those that were given, of flags that only the check of a formula against its tree has."""
    for flag, is_given in flags.items():
        if is_given:
            advice = "; give --from max-sat and -k" if flag == "--max" else ""
            raise InputError(f"{flag} is only for one reduction from formulas to MWTM{advice}")
