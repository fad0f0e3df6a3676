"""The exceptions that the library raises on purpose."""

from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """Bad input or usage. It reads as ``file:line: what is wrong, and what to do``.

    Attributes:
        message: The cause.
        file, line: Where it is, or None.

    Example:
        >>> str(InputError("the weight 'x' is not a number", "org.csv", 4))
        "org.csv:4: the weight 'x' is not a number"
    """

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message, file, line)
        self.message = message
        self.file = file
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return self.message
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.message}"


class ItemError(InputError):
    """Bad input at known positions of an array, which a reader can turn into lines."""

    def __init__(self, message: str, positions: list[int]) -> None:
        super().__init__(message)
        self.args = (message, positions)
        self.positions = positions


class InputWarning(UserWarning):
    """An instance was built, but perhaps not as it was meant. Its ``warnings`` keep the text.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings(action="error", category=InputWarning):
        ...     pass  # in here, each such warning is raised
    """


class InstallError(ImportError):
    """A package is missing, or is the wrong one. The message has the command that fixes it.

    Example:
        >>> issubclass(InstallError, ImportError)
        True
    """


class SolverError(RuntimeError):
    """A solver crashed, ran out of memory or failed the checker. This is never a verdict.

    Example:
        >>> issubclass(SolverError, RuntimeError)
        True
    """


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve or a check. It is a ``KeyboardInterrupt``.

    Attributes:
        partial: The best ``Result`` or ``CheckReport`` so far.

    Example:
        >>> from mwtm_reduce import generate_instance, solve
        >>> try:
        ...     result = solve(generate_instance("team", 64, 8))
        ... except Interrupted as stop:
        ...     result = stop.partial
    """

    def __init__(self, partial: Any) -> None:
        super().__init__()
        self.partial = partial


def quoted(text: object, longest: int = 60) -> str:
    """Quote a user's text for a message: one line, no control characters, cut if long."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[:longest] + "...")


def missing_extra(feature: str, extra: str) -> InstallError:
    return InstallError(
        f"{feature} needs the '{extra}' extra; in the mwtm-reduce folder, run: "
        f'python -m pip install ".[{extra}]"'
    )
