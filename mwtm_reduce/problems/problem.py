"""What ``audit`` must know of a decision problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from inspect import signature
from random import Random
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.model import Model

Arguments = tuple[Any, ...]
"""An instance: what a reduction from the problem is called with."""


def _nothing(*_: Any) -> tuple[()]:
    return ()


def _as_python(*arguments: Any) -> str:
    return ", ".join(map(repr, arguments))


@dataclass(frozen=True)
class Problem:
    """A decision problem, for ``audit_reduction``. An instance is a tuple of one or two arguments.

    Args:
        name: What reports call it.
        size: ``size(*instance)`` is its length, to within a constant factor.
        is_solution: ``is_solution(*instance, solution)`` is the plain test of a solution.
        encode: ``encode(model, *instance)`` adds clauses to a SAT model. It returns a function from
            the labels of the choices that were made to the solution.
        draw: ``draw(rng, n)`` yields related instances of about n variables, from easy to
            impossible. Those on either side of the change from yes to no are tried.
        tiny: ``tiny(thorough)`` yields every tiny instance, the smallest first.
        hard: ``hard(rng, n)`` is one with no quick answer, for measuring growth. By default it is
            the middle one from ``draw``.
        extreme: ``extreme(rng, n)`` is one of the opposite shape, such as a dense graph.
        smaller: ``smaller(*instance)`` yields simpler ones, to shrink a counterexample.
        faults: ``faults(*instance)`` yields what makes it no instance of the problem.
        flaws: ``flaws(*instance, attempt)`` yields why that is no solution.
        show: ``show(*instance)`` is its text in a report.

    Example:
        >>> def encode(model, numbers):
        ...     terms = [(2 * number, model.choice(at)) for at, number in enumerate(numbers)]
        ...     model.sum_equals(terms, sum(numbers))
        ...     return set
        >>> partition = Problem(
        ...     "partition",
        ...     size=lambda numbers: sum(number.bit_length() for number in numbers),
        ...     is_solution=lambda numbers, half: 2 * sum(numbers[i] for i in half) == sum(numbers),
        ...     encode=encode,
        ...     draw=lambda rng, n: [([rng.randint(1, 50) for _ in range(n)],)],
        ... )
    """

    name: str
    size: Callable[..., int]
    is_solution: Callable[..., Any]
    encode: Callable[..., Callable[[list[Any]], Any]]
    draw: Callable[[Random, int], Iterable[Arguments]]
    tiny: Callable[[bool], Iterable[Arguments]] = _nothing
    hard: Callable[[Random, int], Arguments] | None = None
    extreme: Callable[[Random, int], Arguments] | None = None
    smaller: Callable[..., Iterable[Arguments]] = _nothing
    faults: Callable[..., Iterable[str]] = _nothing
    flaws: Callable[..., Iterable[str]] = _nothing
    show: Callable[..., str] = _as_python


def solutions(problem: Problem, instance: Arguments, rng: Random) -> Iterator[Any]:
    """Each has passed the plain test. Raises ``TooHardError`` if the next is out of reach."""
    model = Model()
    read = problem.encode(model, *instance)
    for chosen in model.solutions(rng):
        if not problem.is_solution(*instance, solution := read(chosen)):
            shown = problem.show(*instance)
            raise InputError(f"{problem.name}: its test refuses its model's {solution} of {shown}")
        yield solution


def first_fault(problem: Problem, instance: Arguments) -> str | None:
    wanted = signature(problem.size)
    try:
        wanted.bind(*instance)
    except TypeError:
        return f"its arguments are {', '.join(wanted.parameters)}, but {len(instance)} came"
    return next(iter(problem.faults(*instance)), None)


def hard_instance(problem: Problem, rng: Random, n: int) -> Arguments:
    if problem.hard:
        return problem.hard(rng, n)
    drawn = list(problem.draw(rng, n))
    return drawn[len(drawn) // 2]
