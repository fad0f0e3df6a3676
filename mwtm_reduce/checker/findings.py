"""What ``verify`` found."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from mwtm_reduce.errors import quoted

ABOUT_THE_RUN = {
    *("solver", "seconds", "lp_calls", "warnings", "read_as", "unproven", "lacks", "grounds"),
    *("reason", "label", "path"),
}
"""The keys that say how a file came about, or are only for display. No verdict rests on them."""


@dataclass
class Verification:
    """What a verification found: sentences, sorted by how far they can be relied on.

    Attributes:
        valid: False on any fault. None if the main claim is unchecked, or nothing is certified.
        complete: Whether every claim is certified.
        certified: What was checked, with no solver.
        trusted: What is claimed, and neither proven nor refuted.
        faults: What is false.
        unchecked: What was left open, as when time ran out.
        notes: The keys that only describe the run, such as ``seconds``, and cannot be checked.
        variant: Set if it was judged as minimising, or with optional tasks.
        theorem: The statement that Coq has accepted, if it was asked.

    Example:
        >>> found = Verification(certified=["its weight is 7"], trusted=["that is optimal"])
        >>> found.valid, found.complete
        (True, False)
    """

    certified: list[str] = field(default_factory=list)
    trusted: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    variant: str | None = None
    unproven: list[str] = field(default_factory=list)
    """A short name for each of the ``trusted`` claims."""
    theorem: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def valid(self) -> bool | None:
        if self.faults:
            return False
        return True if self.certified and not self.unchecked else None

    @property
    def complete(self) -> bool:
        return bool(self.valid) and not self.trusted

    def weigh(self, is_proven: bool, name: str, statement: str) -> None:
        """Record a claim that is not refuted."""
        if is_proven:
            self.certified.append(statement)
        else:
            self.trusted.append(statement)
            self.unproven.append(name)

    def name_unjudged(self, keys: Iterable[str]) -> None:
        """The rule for every file: a key that nothing has certified or refuted is named."""
        for key in keys:
            if key not in ABOUT_THE_RUN:
                name = f"the key {quoted(key)}"
                self.weigh(False, name, f"{name}, which verify has no way to judge here")
            elif key not in self.notes:
                self.notes.append(key)

    def take_over_doubts(self, part: Verification, title: str | None = None) -> None:
        """Add what is left open in a part of the file."""
        for name, statement in zip(part.unproven, part.trusted, strict=True):
            if title:
                name, statement = f"{name} {title}", f"{title}: {statement}"
            self.weigh(False, name, statement)
        self.name_unjudged(part.notes)
