"""Finding and running Coq, which since version 9 is called Rocq."""

from __future__ import annotations

import hashlib
import os
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import atomic
from mwtm_reduce.runtime.children import Child
from mwtm_reduce.runtime.workers.deadline import interruptibly

_PROGRAMS = {"rocq": ("compile",), "coqc": ()}
"""Each with the arguments that make it compile."""


class CoqError(Exception):
    """Coq failed on the file that is the first argument. The second is what it said."""

    @property
    def is_refusal(self) -> bool:
        """Whether a checker ran to its end and said no. Coq reports that as a clash of types."""
        name, said = self.args
        return name == "Answer" and "has type" in said


class NoCoqError(Exception):
    """Coq is not installed."""


def find_coq() -> Coq:
    """The first on the PATH, under either name."""
    for folder in os.get_exec_path():
        for name, arguments in _PROGRAMS.items():
            if path := shutil.which(name, path=folder):
                return Coq((os.path.abspath(path), *arguments))
    raise NoCoqError(
        "there is no coqc or rocq; install Coq or Rocq, as by 'apt install coq', and run make there"
    )


@dataclass(frozen=True)
class Coq:
    command: tuple[str, ...]

    def compile(self, folder: Path, name: str) -> str:
        """Returns what the file prints."""
        # Rocq warns of names that Coq 8.16 needs. That would bury an error.
        return self._run(name, folder, "-q", "-noglob", "-w", "-all", f"{name}.v")

    def compile_library(
        self, sources: Mapping[str, bytes], folder: Path, on_progress: Callable[[float], None]
    ) -> None:
        """Compile these files of the folder in turn, or else take them from the cache.

        The cache has a zip file for these very sources and this Coq, whose checksums show damage.
        """
        version = self._run(next(iter(sources)), folder, "--version")
        key = hashlib.sha256(repr((self.command, version, sources)).encode()).hexdigest()
        home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
        cache = home / "mwtm-reduce" / f"coq-{key[:16]}.zip"
        compiled = [f"{name}.vo" for name in sources]
        with suppress(Exception), ZipFile(cache) as archive:  # damage can raise almost anything
            archive.extractall(folder, compiled)
            return
        for at, name in enumerate(sources):
            on_progress(at / len(sources))
            self.compile(folder, name)
        with suppress(OSError, InputError):  # with no cache it only takes longer
            cache.parent.mkdir(parents=True, exist_ok=True)
            with atomic(cache) as file, ZipFile(file, "w") as archive:
                for name in compiled:
                    archive.write(folder / name, name)

    def _run(self, name: str, folder: Path, *arguments: str) -> str:
        try:
            child = Child([*self.command, *arguments], cwd=folder)
        except OSError as error:
            raise CoqError(name, f"{self.command[0]} cannot be run: {error.strerror}") from None
        try:
            outputs = interruptibly(child.process.communicate)
        finally:
            child.end()
        printed, said = (output.decode(errors="replace") for output in outputs)
        if code := child.process.returncode:
            raise CoqError(name, " ".join(said.split()) or f"exit code {code}")
        return printed
