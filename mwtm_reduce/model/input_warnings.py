"""An instance's warnings also go through ``warnings.warn``, so that a script cannot miss them."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, Protocol, TypeVar

from mwtm_reduce.errors import InputWarning


class _HasWarnings(Protocol):
    @property
    def warnings(self) -> tuple[str, ...]: ...


_Arguments = ParamSpec("_Arguments")
_Built = TypeVar("_Built", bound=_HasWarnings)

_is_building = ContextVar("is_building", default=False)


def issues_warnings(build: Callable[_Arguments, _Built]) -> Callable[_Arguments, _Built]:
    """Where one such function calls another, only the outer one warns, at its caller's line."""

    @wraps(build)
    def run(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Built:
        is_outermost = not _is_building.get()
        token = _is_building.set(True)
        try:
            built = build(*arguments, **keywords)
        finally:
            _is_building.reset(token)
        if is_outermost:
            for text in built.warnings:
                warnings.warn(text, InputWarning, stacklevel=2)
        return built

    return run
