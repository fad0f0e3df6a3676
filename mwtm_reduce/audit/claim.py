"""What a named check is, and what comes of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mwtm_reduce.audit.cases import Cases
from mwtm_reduce.audit.reduction.trial import ViolationError


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ViolationError("claim", otherwise)


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    cases: Cases
    test: Callable[[Any], bool]
    """Raises ``ViolationError``, or returns whether the case is a yes-instance."""
