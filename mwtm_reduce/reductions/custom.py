"""A user's own reduction or problem, given as ``FILE.py:NAME``."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cache
from numbers import Integral
from pathlib import Path
from types import ModuleType
from typing import Any, Self

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.reductions.reduction import Reduction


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

    @contextmanager
    def blame(self) -> Iterator[None]:
        """Run the user's code: its prints go to stderr, and an exception names its line."""
        try:
            with redirect_stdout(sys.stderr):
                yield
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == self.file]
            line = error.lineno if isinstance(error, SyntaxError) else (lines or [None])[-1]
            raise InputError(f"{type(error).__name__}: {error}", self.file, line) from None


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
            made = function(formula)
            made = Reduction(*made) if isinstance(made, tuple) and len(made) in (2, 3) else made
        is_reduction = isinstance(made, Reduction) and isinstance(made.instance, Instance)
        if not is_reduction or not isinstance(made.target, Integral):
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
