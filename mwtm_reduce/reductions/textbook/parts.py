"""What the constructions share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any


def moved(k: int | None, rule: Callable[[int], int]) -> Any:
    """The new number. Where the old one is left out, as the claim ``optimum`` does, the rule."""
    return rule if k is None else rule(int(k))


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"
