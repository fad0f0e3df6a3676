"""Keeping compiled loops on disk, so that what is loaded is never stale and never damaged.

Numba keeps them beside their module, or in ``NUMBA_CACHE_DIR`` or the user's cache folder. But it
notices a change only in a loop's own file, and runs whatever bytes it finds. So here the files are
named after a digest of all the source that goes into the loop, and have a checksum beside them.
Files that fail it are made again. Where none can be written, each process compiles for itself.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

_DIGEST_LENGTH = 16  # hexadecimal digits; Windows limits the length of a path
_PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}"  # as in the names of Numba's files


class CachedLoop:
    """A function that is compiled, or loaded, for the types that it is called with."""

    def __init__(self, numba: Any, function: Callable[..., Any], **options: Any) -> None:
        self._typeof = numba.typeof
        key = _digest([repr(options).encode(), *_sources(function)])
        renamed = FunctionType(function.__code__, function.__globals__)
        renamed.__qualname__ = f"{function.__name__}.{key}"  # Numba names its files after this
        self._files: _Files | None
        try:
            self.dispatcher = numba.njit(cache=True, **options)(renamed)
            self._files = _Files(Path(self.dispatcher.stats.cache_path), function, key)
            self._files.discard_unless_intact()
        except (RuntimeError, OSError):  # there is no folder for the cache, or it cannot be mended
            self.dispatcher, self._files = numba.njit(**options)(function), None

    def __call__(self, *arguments: Any) -> Any:
        """For a loop whose types never change, since finding them can take a millisecond."""
        if not self.dispatcher.overloads:
            self.prepare_for(arguments)
        return self.dispatcher(*arguments)

    def prepare_for(self, arguments: tuple[Any, ...]) -> None:
        types = tuple(map(self._typeof, arguments))
        if types not in self.dispatcher.signatures:
            # Numba saves the code last of all, so it has it even if the disk is full.
            with suppress(OSError):
                self.dispatcher.compile(types)
                if self._files and self.dispatcher.stats.cache_misses[types]:
                    self._files.record_checksum()


class _Files:
    """What the cache holds of one function for this version of Python, from any source."""

    def __init__(self, folder: Path, function: Callable[..., Any], key: str) -> None:
        name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
        self._folder, self._pattern = folder, f"{name}.*.{_PYTHON}*"
        self._checksum_file = folder / f"{name}.{key}.{_PYTHON}.sum"

    def _checksum(self) -> bytes:
        paths = sorted(self._folder.glob(f"{self._pattern}.nb[ic]"))
        return _digest(path.read_bytes() for path in paths).encode()

    def record_checksum(self) -> None:
        self._checksum_file.write_bytes(self._checksum())

    def discard_unless_intact(self) -> None:
        with suppress(OSError):
            if self._checksum_file.read_bytes() == self._checksum():
                return
        for path in self._folder.glob(self._pattern):
            path.unlink(missing_ok=True)


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"".join(sha256(part).digest() for part in parts)).hexdigest()[:_DIGEST_LENGTH]


def _sources(function: Callable[..., Any]) -> list[bytes]:
    """The text of its module, and of each in its package that this draws on, however indirectly.

    Numba builds constants into the code. A constant has no module, so its value counts.
    """
    package = function.__module__.partition(".")[0]
    names, sources = [function.__module__], []
    for name in names:
        module = sys.modules[name]
        sources.append(Path(module.__file__ or "").read_bytes())
        for key, value in list(vars(module).items()):
            if isinstance(value, int | float | tuple) and not key.startswith("__"):
                sources.append(repr(value).encode())
            is_module = isinstance(value, ModuleType)
            home = str(getattr(value, "__name__" if is_module else "__module__", ""))
            if home.partition(".")[0] == package and home not in names:
                names.append(home)
    return sources
