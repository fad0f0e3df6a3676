"""What ``verify`` found."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Verification:
    """Statements in plain words, sorted by how far they can be relied on."""

    certified: list[str] = field(default_factory=list)
    """Checked here, with no solver."""
    trusted: list[str] = field(default_factory=list)
    """Claimed, and neither proven nor refuted."""
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """Left open: time ran out, or the file's main claim cannot be checked."""
    variant: str | None = None
    """Set if it was judged as minimising, or with optional tasks."""
    unproven: list[str] = field(default_factory=list)
    """A short name for each of the ``trusted`` claims."""

    @property
    def valid(self) -> bool | None:
        """False on any fault. None if something is unchecked, or if nothing could be certified."""
        if self.faults:
            return False
        return True if self.certified and not self.unchecked else None

    @property
    def complete(self) -> bool:
        """Whether every claim is certified."""
        return bool(self.valid) and not self.trusted

    def weigh(self, is_proven: bool, name: str, statement: str) -> None:
        (self.certified if is_proven else self.trusted).append(statement)
        if not is_proven:
            self.unproven.append(name)
