"""A user's own reduction or problem, given as ``FILE.py:NAME``."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cache
from inspect import unwrap
from numbers import Integral
from pathlib import Path
from types import ModuleType
from typing import Any, Self

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.reductions.reduction import Reduction


@contextmanager
def blaming(files: Sequence[str], only_within: bool = False) -> Iterator[None]:
    """The guard for a user's code: its prints go to stderr, and an exception names its line.

    With ``only_within``, an exception that did not pass through those files is left as it is.
    """
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        file, line = place_of(error, files)
        if only_within and line is None:
            raise
        raise InputError(f"{type(error).__name__}: {error}", file, line) from None


def place_of(error: BaseException, files: Sequence[str]) -> tuple[str | None, int | None]:
    """The last line of those files that the exception passed."""
    if isinstance(error, SyntaxError) and error.filename in files:
        return error.filename, error.lineno
    place: tuple[str | None, int | None] = next(iter(files), None), None
    for frame, line in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename in files:
            # An alarm can come between two lines, and then the frame's first line must do.
            place = frame.f_code.co_filename, line or frame.f_code.co_firstlineno
    return place


def files_of(*functions: Any) -> list[str]:
    """Where they were written. What is no function of Python's is passed over."""
    plain = (unwrap(getattr(function, "func", function)) for function in functions)
    return [function.__code__.co_filename for function in plain if hasattr(function, "__code__")]


def as_reduction(result: Any) -> Reduction | None:
    """A function may return the arguments of a ``Reduction`` in its place."""
    if isinstance(result, tuple) and len(result) in (2, 3):
        return Reduction(*result)
    return result if isinstance(result, Reduction) else None


@dataclass(frozen=True)
class UserCode:
    """It holds the file's source, so a worker on another machine can run it too."""

    file: str
    name: str
    source: bytes

    @classmethod
    def named(cls, spec: str, flag: str = "--reduction") -> Self:
        file, _, name = spec.rpartition(":")
        if not file or not name.isidentifier():
            raise InputError(f"{flag} takes FILE.py:NAME, not {quoted(spec)}")
        try:
            return cls(file, name, Path(file).read_bytes())
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", file) from None

    def value(self) -> Any:
        """What the file calls by that name, or None."""
        return getattr(_loaded(self), self.name, None)

    def blame(self) -> AbstractContextManager[None]:
        return blaming([self.file])


class CustomReduction(UserCode):
    """Calling it is for ``check``, which takes only reductions from formulas to MWTM."""

    def load(self) -> Callable[..., Any]:
        function: Callable[..., Any] | None = self.value()
        if not callable(function):
            raise InputError(f"there is no function {self.name}", self.file)
        return function

    def __call__(self, formula: Formula) -> Reduction:
        function = self.load()
        with self.blame():
            made = as_reduction(function(formula))
        if not (made and isinstance(made.instance, Instance) and isinstance(made.target, Integral)):
            expected = "Reduction(instance, target, decode), with a whole-number target"
            raise InputError(f"{self.name} must return {expected}", self.file)
        return _Guarded(made, self)


class _Guarded(Reduction):
    def __init__(self, made: Reduction, origin: CustomReduction) -> None:
        super().__init__(made.instance, int(made.target))
        self._made, self._origin = made, origin

    @property
    def can_extract(self) -> bool:
        return self._made.can_extract

    def model_for(self, placement: Any) -> tuple[int, ...]:
        with self._origin.blame():
            return self._made.model_for(placement)


@cache
def _loaded(code: UserCode) -> ModuleType:
    module = sys.modules["_mwtm_user_code"] = ModuleType("_mwtm_user_code")
    module.__file__ = code.file
    sys.path.append(str(Path(code.file).absolute().parent))
    with code.blame():
        exec(compile(code.source, code.file, "exec", dont_inherit=True), vars(module))
    return module
