"""What an audit is asked."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from mwtm_reduce.audit.stages import THOROUGH
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import conditions
from mwtm_reduce.problems.problem import Problem, takes
from mwtm_reduce.reductions.custom import UserCode

NamedCondition = str | UserCode | Callable[..., Any]


@dataclass(frozen=True)
class Settings:
    """Users' files have been read but not run, so a worker can be sent these."""

    claims: tuple[str, ...] = ()
    assume: tuple[NamedCondition, ...] = ()
    ensure: tuple[NamedCondition, ...] = ()
    maximize: bool = False
    effort: float = 1.0
    seed: int = 0

    def __post_init__(self) -> None:
        if not 0 < self.effort < math.inf:
            raise InputError(f"the effort must be a number above 0, not {self.effort}")


def effort_for(effort: float, thorough: bool) -> float:
    return THOROUGH * effort if thorough else effort


def listed(given: Any) -> list[Any]:
    """One text or function stands for a list of one."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def named_conditions(given: Any, flag: str) -> tuple[NamedCondition, ...]:
    return tuple(
        UserCode.named(own, flag) if isinstance(own, str) and ":" in own else own
        for own in listed(given)
    )


def function_of(named: NamedCondition) -> Callable[..., Any] | None:
    """None for a built-in condition."""
    if not isinstance(named, UserCode):
        return None if isinstance(named, str) else named
    predicate: Callable[..., Any] | None = named.value()
    if not callable(predicate):
        raise InputError(f"there is no function {named.name}", named.file)
    return predicate


def load_conditions(
    named: Sequence[NamedCondition], problem: Problem
) -> list[conditions.Condition]:
    return [_loaded(own, problem) for own in dict.fromkeys(named)]


def _loaded(named: NamedCondition, problem: Problem) -> conditions.Condition:
    if not (predicate := function_of(named)):
        return conditions.built_in(str(named), problem)
    name = named.name if isinstance(named, UserCode) else getattr(named, "__name__", "a predicate")
    count = len(problem.arguments)
    if takes(predicate, count):
        return conditions.from_predicate(name, predicate)
    if problem.has_number and takes(predicate, count - 1):
        return conditions.from_predicate(name, lambda *case: predicate(*case[:-1]))
    raise InputError(f"the condition {name} must take ({', '.join(problem.arguments)})")
