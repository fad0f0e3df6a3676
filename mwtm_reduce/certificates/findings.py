"""What ``verify`` found."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Verification:
    """Statements in plain words, sorted by how far they can be relied on."""

    certified: list[str] = field(default_factory=list)
    """Checked here, with no solver."""
    trusted: list[str] = field(default_factory=list)
    """Claimed and not contradicted, but resting on a solver's search."""
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """Left open: time ran out, or the file's main claim cannot be checked."""
    variant: str | None = None
    """Set if it was judged as minimising, or with optional tasks."""

    @property
    def valid(self) -> bool | None:
        """False on any fault. None if something is unchecked, or if nothing could be certified."""
        if self.faults:
            return False
        return True if self.certified and not self.unchecked else None
