"""What ``verify`` found."""

from __future__ import annotations

from dataclasses import dataclass, field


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

    @property
    def valid(self) -> bool | None:
        if self.faults:
            return False
        return True if self.certified and not self.unchecked else None

    @property
    def complete(self) -> bool:
        return bool(self.valid) and not self.trusted

    def weigh(self, is_proven: bool, name: str, statement: str) -> None:
        (self.certified if is_proven else self.trusted).append(statement)
        if not is_proven:
            self.unproven.append(name)
