"""What a kind needs to know of a format."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.problems.kinds.kind import Arguments, Together
from mwtm_reduce.problems.problem import Problem

Named = dict[str, Any]
"""Some of an instance's arguments, by name."""


@dataclass(frozen=True)
class FileFormat:
    name: str
    """For ``--format``."""
    suffixes: tuple[str, ...]
    read: Callable[[Problem, SourceFile], Named]
    write: Callable[[Problem, Arguments, list[str]], Iterable[str]]
    """It is given lines for a comment."""
    is_shown_by: Callable[[str], bool] | None = None
    """Whether a text has this format's own marks, which count for more than its suffix."""


class CaseFile(NamedTuple):
    case: Arguments
    warnings: list[str]


def main_kind(problem: Problem) -> Any:
    """The kind that decides the formats: the only one, or the first of several."""
    kind = problem.instance_kind
    return kind.parts[0] if isinstance(kind, Together) else kind


def numbering(names: Iterable[Any]) -> dict[Any, int]:
    """The numbers from 1 that stand for vertices or elements in a text file, and in its solution.

    Where the names are those very numbers, each keeps its own.
    """
    listed = list(names)
    if set(listed) == set(range(1, len(listed) + 1)):
        return {name: int(name) for name in listed}
    return {name: number for number, name in enumerate(listed, 1)}
