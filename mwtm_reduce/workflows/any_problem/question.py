"""What the flags ask about a file of any problem, and each command's work on such a file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import PathLike, blaming, display_name
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.files.api import CaseOptions, suffixes_of
from mwtm_reduce.problems.files.solutions import read_solution
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.reductions.chain import Reduced
from mwtm_reduce.reductions.plan import Plan


@dataclass(frozen=True)
class Question:
    plan: Plan
    reading: CaseOptions

    def __post_init__(self) -> None:
        """A fault in the flags is not any one file's."""
        self.reading.require_suits(self.plan.source)

    @property
    def suffixes(self) -> tuple[str, ...]:
        return suffixes_of(self.plan.source)

    def reduced(self, path: PathLike) -> tuple[Reduced, list[str]]:
        """What the chain makes of a file, and the warnings about that file."""
        case, warnings = self.reading.read(self.plan.source, path)
        with blaming(display_name(path)):
            return self.plan.chain(case).apply(case), warnings


def read_target_solution(reduced: Reduced, path: PathLike) -> Any:
    """A solution of what was made. It has passed the plain test."""
    problem, case = reduced.chain.target, reduced.made
    if not isinstance(problem.instance_kind, Trees):
        return read_solution(problem, case, path)
    from mwtm_reduce.certificates.verify.solution import read_placement

    instance = case[0]
    nodes = read_placement(instance, path, optional_tasks=False).tolist()
    solution = {task: instance.nodes[at] for task, at in zip(instance.tasks, nodes, strict=True)}
    if flaw := answers.flaw(problem, case, solution):
        raise InputError(f"not a solution of this instance: {flaw}", display_name(path))
    return solution
