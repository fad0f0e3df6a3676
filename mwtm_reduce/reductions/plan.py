"""From ``--from``, ``--to``, ``--reduction`` and ``--via`` to a chain of reductions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import read_bytes
from mwtm_reduce.problems.catalogue import built_in, proper_name
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import ReductionChain, Step
from mwtm_reduce.reductions.custom import CustomReduction, UserCode
from mwtm_reduce.reductions.textbook import any_to_sat
from mwtm_reduce.reductions.textbook.link import Link
from mwtm_reduce.reductions.textbook.routes import shortest_chain
from mwtm_reduce.reductions.textbook.table import link_named

LIBRARY = "library"
"""In place of a reduction: the library's shortest chain."""


class GadgetFile(NamedTuple):
    data: bytes
    file: str


NamedProblem = str | UserCode | Problem
NamedReduction = str | CustomReduction | GadgetFile | Callable[..., Any]
"""A text is ``LIBRARY``, or the name of one of the library's reductions."""


def named_problem(given: str | Problem, flag: str) -> NamedProblem:
    if not isinstance(given, str):
        return given
    return UserCode.named(given, flag) if ":" in given else proper_name(given)


def load_problem(named: NamedProblem) -> Problem:
    if isinstance(named, str):
        return built_in(named)
    if isinstance(named, Problem):
        return named
    if not isinstance(problem := named.value(), Problem):
        raise InputError(f"{named.name} must be a Problem", named.file)
    return problem


def named_reduction(given: str | Callable[..., Any]) -> NamedReduction:
    if not isinstance(given, str) or given == LIBRARY:
        return given
    is_other_file = os.path.isfile(given) and not given.lower().endswith(".py")
    if is_other_file or given.lower().endswith(".gadget"):
        return GadgetFile(read_bytes(given), given)
    if any(mark in given for mark in ":./\\"):
        return CustomReduction.named(given)
    return link_named(given).name


@dataclass(frozen=True)
class Plan:
    """What the flags name. Their files have been read but not run, so a worker can be sent it."""

    stops: tuple[NamedProblem, ...]
    """The source, the problems of ``--via``, and the target."""
    reductions: tuple[NamedReduction, ...]
    """One from each stop to the next."""

    @classmethod
    def named(
        cls,
        source: str | Problem | None = None,
        target: str | Problem | None = None,
        reductions: str | Callable[..., Any] | Sequence[str | Callable[..., Any]] = (),
        via: str | Problem | Sequence[str | Problem] = (),
        *,
        default_source: str = "sat",
    ) -> Self:
        """A reduction of the library says which problems it joins. The default target is mwtm."""
        reductions, via = _listed(reductions), _listed(via)
        named = [named_reduction(given) for given in reductions] or [LIBRARY] * (len(via) + 1)
        if via and len(via) != len(named) - 1:
            raise InputError(f"give one --via between each two of --reduction, not {len(via)}")
        stops: list[NamedProblem | None] = [None] * (len(named) + 1)
        stops[0] = None if source is None else named_problem(source, "--from")
        stops[-1] = None if target is None else named_problem(target, "--to")
        stops[1 : 1 + len(via)] = [named_problem(problem, "--via") for problem in via]
        for at, reduction in enumerate(named):
            if isinstance(reduction, str) and reduction != LIBRARY:
                link = link_named(reduction)
                stops[at : at + 2] = _ends(link, stops[at], stops[at + 1])
        if stops[0] is None and default_source == "sat" and named[0] != LIBRARY:
            # A user's reduction from formulas gets their E3 form, unless --from says otherwise.
            stops, named = ["sat", "e3sat", *stops[1:]], [LIBRARY, *named]
        stops[0], stops[-1] = stops[0] or default_source, stops[-1] or "mwtm"
        if None in stops:
            raise InputError("name the problem between each two of --reduction with --via PROBLEM")
        return cls(tuple(filter(None, stops)), tuple(named))

    @property
    def source(self) -> Problem:
        return load_problem(self.stops[0])

    @property
    def target(self) -> Problem:
        return load_problem(self.stops[-1])

    def chain(self, case: Arguments | None = None, claim: str = "answer") -> ReductionChain:
        """Run the users' files, and find the library's chains.

        Given the ``case`` to be reduced, the first link may be one whose conditions it meets.
        """
        steps: list[Step] = []
        for source, target, reduction in zip(
            self.stops, self.stops[1:], self.reductions, strict=False
        ):
            if reduction == LIBRARY:
                steps += _from_library(source, target, None if steps else case, claim)
            else:
                steps.append(_step(reduction, load_problem(source), load_problem(target), claim))
        return ReductionChain(self.source, tuple(steps))


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _ends(link: Link, source: NamedProblem | None, target: NamedProblem | None) -> list[str]:
    for given, own, word in ((source, link.source, "from"), (target, link.target, "to")):
        if given not in (None, own):
            other = given if isinstance(given, str | None) else given.name
            raise InputError(f"{link.name} goes {word} {own}, not {word} {other}")
    return [link.source, link.target]


def _from_library(
    source: NamedProblem, target: NamedProblem, case: Arguments | None, claim: str
) -> Iterator[Step]:
    """A user's own problem reaches the library through its model."""
    if source == target:
        return
    if not isinstance(target, str):
        raise InputError(f"the library has no reduction to {target.name}; give --reduction")
    if not isinstance(source, str):
        problem = load_problem(source)
        function = partial(any_to_sat.reduce, problem)
        yield Step(f"{problem.name}-to-sat", problem, built_in("sat"), function, is_from_model=True)
        source, case = "sat", None
    yield from (_library_step(link, claim) for link in shortest_chain(source, target, case))


def _library_step(link: Link, claim: str) -> Step:
    ends = built_in(link.source), built_in(link.target)
    return Step(link.name, *ends, link.function_for(claim), link, is_from_model=link.is_from_model)


def _step(reduction: NamedReduction, source: Problem, target: Problem, claim: str) -> Step:
    if isinstance(reduction, str):
        return _library_step(link_named(reduction), claim)
    if isinstance(reduction, CustomReduction):
        name = f"{reduction.file}:{reduction.name}"
        return Step(name, source, target, reduction.load(), code=reduction)
    if isinstance(reduction, GadgetFile):
        from mwtm_reduce.gadgets.applying import gadget_reduction

        function = gadget_reduction(*reduction, source.name, target.name, claim)
        return Step(reduction.file, source, target, function)
    return Step(getattr(reduction, "__name__", "the reduction"), source, target, reduction)
