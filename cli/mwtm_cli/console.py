"""Results go to standard output, and all else to standard error. Only a terminal gets colour."""

from __future__ import annotations

import io
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from mwtm_reduce.errors import InputError

_NARROWEST = 20
_COLOURS = {
    "32": "AGREE|OPTIMAL|VALID|PASSED",
    "33": "UNDECIDED|FEASIBLE|UNKNOWN",
    "31": "MISMATCH|INFEASIBLE|INVALID|NOT REACHED|FAILED",
}


def prepare() -> None:
    """Files and pipes get UTF-8, unless PYTHONIOENCODING is set. Windows would use a code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keeps_encoding = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            encoding = stream.encoding if keeps_encoding else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _shows_colour() -> bool:
    """The old console of Windows would print the codes. Windows Terminal sets WT_SESSION."""
    is_old_console = os.name == "nt" and not {"WT_SESSION", "TERM_PROGRAM"} & os.environ.keys()
    return sys.stdout.isatty() and not is_old_console and not os.environ.get("NO_COLOR")


def say(text: str) -> None:
    if sys.stdout is None:
        return
    if sys.stdout.isatty() and not text.startswith("{"):
        text = _fitted(text)
    if _shows_colour():
        for colour, words in _COLOURS.items():
            text = re.sub(rf"\A(.*?: )({words})\b", rf"\1\033[1;{colour}m\2\033[0m", text)
    try:
        print(text, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", "<stdout>") from None


def width() -> int | None:
    """That of standard output, if it is a terminal."""
    return shutil.get_terminal_size().columns if sys.stdout and sys.stdout.isatty() else None


def _fitted(text: str) -> str:
    """Break long lines between words, and go on under the start of their last column."""
    most, lines = shutil.get_terminal_size().columns, []
    for line in text.split("\n"):
        starts = [gap.end() for gap in re.finditer(r"(?<=\S) {3,}", line)]
        indent = max((start for start in starts if start <= most - _NARROWEST), default=4)
        wrapper = textwrap.TextWrapper(most, subsequent_indent=" " * indent)
        wrapper.break_long_words = wrapper.break_on_hyphens = False
        lines.append(wrapper.fill(line) if len(line) > most else line)
    return "\n".join(lines)


def note(text: str) -> None:
    with suppress(OSError):
        if sys.stderr is not None:
            print(_fitted(text) if sys.stderr.isatty() else text, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str], quiet: bool = False) -> None:
    for warning in () if quiet else warnings:
        note(f"warning: {warning}")


def abandon_output() -> None:
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def flush() -> None:
    """Drop output that cannot be written, or Python would complain of it again as it exits."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        abandon_output()


@contextmanager
def progress(text: str, quiet: bool, total: float | None = None) -> Iterator[Callable[..., None]]:
    """A live line, with a bar if there is a total. Call it with ``description`` or ``advance``."""
    if quiet or sys.stderr is None or not sys.stderr.isatty():
        yield lambda **_: None
        return
    from rich import progress as bars
    from rich.console import Console

    parts = [bars.SpinnerColumn(), bars.TextColumn("{task.description}", markup=False)]
    if total:
        parts += [bars.BarColumn(), bars.MofNCompleteColumn()]
    with bars.Progress(
        *parts,
        bars.TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        refresh_per_second=5,
    ) as display:
        task = display.add_task(text, total=total)
        yield lambda **changes: display.update(task, **changes)
