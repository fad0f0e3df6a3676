"""Reductions one after another, with their decoders in reverse. ``plan`` chooses the steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from copy import deepcopy
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, NamedTuple

import networkx as nx

from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.result import Result
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.custom import UserCode, as_reduction
from mwtm_reduce.reductions.forecast import require_within_limits
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.link import Link
from mwtm_reduce.reductions.textbook.routes import breach
from mwtm_reduce.runtime.memory import collector_paused


@dataclass(frozen=True)
class Step:
    """One reduction of a chain."""

    name: str
    source: Problem
    target: Problem
    function: Callable[..., Any]
    """As it was written: it takes the source's arguments, and nothing guards it."""
    link: Link | None = None
    """If it is the library's."""
    code: UserCode | None = None
    """If it comes from a user's file."""
    is_from_model: bool = False
    """Whether it only writes out the source's model as a formula."""

    def blame(self) -> AbstractContextManager[None]:
        return self.code.blame() if self.code else nullcontext()

    def apply(self, case: Arguments) -> Applied:
        if self.link and (unmet := breach(self.link, case)):
            raise InputError(f"{self.name} assumes {', '.join(self.link.assumes)}, but {unmet}")
        if self.link:
            with collector_paused():
                made = as_reduction(self.function(*case))
        else:
            with self.blame():
                made = as_reduction(self.function(*map(copied, case)))
        if made is None:
            raise InputError(f"{self.name} must return Reduction(instance, target, decode)")
        reduced = instances.as_case(self.target, made.instance, made.target)
        if fault := instances.fault(self.target, reduced):
            raise InputError(f"{self.name} made no instance of {self.target.name}: {fault}")
        return Applied(self, case, reduced, made)


def checked_case(problem: Problem, given: Any, needs_number: bool = True) -> Arguments:
    """From a caller's tuple of arguments, its only argument, or a ``Reduction`` to the problem."""
    if isinstance(given, Reduction):
        given = instances.as_case(problem, given.instance, given.target)
    case = given if isinstance(given, tuple) else (given,)
    if fault := instances.fault(problem, case):
        raise InputError(f"this is no instance of {problem.name}: {fault}")
    if needs_number and problem.has_number and case[-1] is None:
        raise InputError(f"{problem.name} needs its {problem.arguments[-1]}, which is None")
    return case


def copied(argument: Any) -> Any:
    """A user's function may change what it is given, and the original is needed afterwards."""
    if isinstance(argument, Formula | Instance):  # these cannot be changed
        return argument
    return argument.copy() if isinstance(argument, nx.Graph) else deepcopy(argument)


class Applied(NamedTuple):
    """A step, with the case that it was given and the one that it made."""

    step: Step
    given: Arguments
    made: Arguments
    reduction: Reduction


class DecodingError(InputError):
    """A decoder failed, or gave something that is no solution. The message names its step."""


@dataclass(frozen=True)
class ReductionChain:
    """It has no step if it goes from a problem to itself."""

    source: Problem
    steps: tuple[Step, ...]

    @property
    def target(self) -> Problem:
        return self.steps[-1].target if self.steps else self.source

    @property
    def problems(self) -> list[str]:
        """The names of those that it passes through, with both ends."""
        return [self.source.name, *(step.target.name for step in self.steps)]

    def apply(self, case: Arguments) -> Reduced:
        """Raises ``InputError`` before it builds an instance that would be past the limits."""
        applied: list[Applied] = []
        current = case
        for at, step in enumerate(self.steps):
            require_within_limits(_leading_links(self.steps[at:]), current)
            applied.append(step.apply(current))
            current = applied[-1].made
        return Reduced(self, case, current, tuple(applied))


def _leading_links(steps: Sequence[Step]) -> list[Link]:
    """Only the library's reductions say what they will make."""
    return list(filter(None, takewhile(bool, (step.link for step in steps))))


@dataclass(frozen=True)
class Reduced:
    """What a chain made of a case."""

    chain: ReductionChain
    given: Arguments
    made: Arguments
    applied: tuple[Applied, ...]

    @property
    def lacks_decoder(self) -> str | None:
        """The name of a step that has none."""
        return next((a.step.name for a in self.applied if not a.reduction.can_extract), None)

    def decoded(self, solution: Any) -> Any:
        """From a solution of ``made`` to one of ``given``. Each on the way gets its plain test."""
        if name := self.lacks_decoder:
            raise InputError(f"{name} has no decode function")
        if isinstance(solution, Result):
            solution = solution.assignment
        if flaw := answers.flaw(self.chain.target, self.made, solution):
            raise InputError(f"this is no solution of {self.chain.target.name}: {flaw}")
        solution = answers.tidied(self.chain.target, self.made, solution)
        for step, given, _, reduction in reversed(self.applied):
            try:
                with step.blame():
                    solution = reduction.decoded(solution)
                    if isinstance(solution, Iterator):  # it would be used up by its test
                        solution = list(solution)
            except InputError as error:
                raise DecodingError(f"the decoder of {step.name} fails: {error}") from None
            if flaw := answers.flaw(step.source, given, solution):
                what = f"no solution of {step.source.name}"
                raise DecodingError(f"the decoder of {step.name} gives {what}: {flaw}")
            solution = answers.tidied(step.source, given, solution)
        return solution

    def as_reduction(self) -> Reduction:
        instance, target = instances.as_reduced(self.chain.target, self.made)
        return Reduction(instance, target, None if self.lacks_decoder else self.decoded)
