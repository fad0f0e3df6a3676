"""Writing files atomically: a failure leaves what was there before."""

from __future__ import annotations

import os
import shutil
import sys
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import PathLike


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Turn a failure to write into an input error that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", os.fspath(path)) from None


def require_writable(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Fail now, before any long work, if ``path`` plainly cannot be written or is an input."""
    if path == "-":
        return
    with writing(path):
        folder = Path(path).absolute().parent
        if not folder.is_dir():
            raise InputError("cannot be written: its folder does not exist", os.fspath(path))
        if Path(path).is_dir():
            raise InputError("cannot be written: it is a folder", os.fspath(path))
        if any(file and _is_same_file(file, path) for file in inputs):
            raise InputError("cannot be written: it is an input; choose another name", str(path))


def _is_same_file(one: PathLike, other: PathLike) -> bool:
    """Only the system knows whether ``A.csv`` is ``a.csv``."""
    with suppress(OSError):
        return os.path.samefile(one, other)
    return Path(one).resolve() == Path(other).resolve()


class DistinctNames:
    """Names for the files of one folder, which stay apart on Windows and macOS too.

    Those systems ignore case, and macOS also ignores how an accented letter is encoded.
    """

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, stem: str) -> str:
        """``stem``, or else the first of ``stem-2``, ``stem-3`` and so on that is free."""
        name, copies = stem, 1
        while (key := unicodedata.normalize("NFD", name).casefold()) in self._taken:
            copies += 1
            name = f"{stem}-{copies}"
        self._taken.add(key)
        return name


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".mwtm-{uuid.uuid4().hex[:12]}.tmp")


@contextmanager
def atomic(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream whose content replaces ``path`` when the block ends. ``-`` is standard output."""
    require_writable(path)
    with writing(path):
        if path == "-":
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
            return
        if Path(path).exists() and not Path(path).is_file():
            with open(path, "wb") as device:
                yield device
            return
        target = Path(path).resolve()
        scratch = _scratch_beside(target)
        try:
            with open(scratch, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            with suppress(OSError):
                scratch.unlink()


def write_text(path: PathLike, text: str | Iterable[str]) -> None:
    with atomic(path) as file:
        for piece in [text] if isinstance(text, str) else text:
            file.write(piece.encode("utf-8", "backslashreplace"))


def write_folder(path: PathLike, files: Mapping[str, bytes]) -> None:
    """Write files into a folder. None of them replaces an old one until all are on disk."""
    folder = Path(path)
    staged = {name: _scratch_beside(folder / name) for name in files}
    with writing(path):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, scratch in staged.items():
                scratch.write_bytes(files[name])
            for name, scratch in staged.items():
                os.replace(scratch, folder / name)
        finally:
            for scratch in staged.values():
                scratch.unlink(missing_ok=True)
