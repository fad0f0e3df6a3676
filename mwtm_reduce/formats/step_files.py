"""Proofs in steps: a line of JSON that names the format, then one for each step.

The steps of a branch proof are too many for that, and follow as bytes.
"""

from __future__ import annotations

import io
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import read_bytes, unpack

SEARCH, CORES, BRANCHES = "mwtm-search-proof", "mwtm-core-proof", "mwtm-branch-proof"
RANKING = "mwtm-ranking-proof"
VERSION = 1

Step = dict[str, Any]


def format_steps(kind: str, steps: Iterable[Mapping[str, Any]], **header: Any) -> bytes:
    encode = json.JSONEncoder(separators=(",", ":")).encode
    lines = [encode({"format": kind, "version": VERSION, **header}), *map(encode, steps)]
    return "\n".join([*lines, ""]).encode()


class StepFile:
    """``line`` is that of the step that was read last."""

    def __init__(self, data: bytes, kind: str, on_progress: Callable[[float], None]) -> None:
        self._stream, self._size, self._on_progress = io.BytesIO(data), len(data), on_progress
        self.line = 0
        self.header = next(self.steps(), {})
        if self.header.get("format") != kind:
            raise InputError(f'the first line must have "format": "{kind}"')
        if self.header.get("version") != VERSION:
            raise InputError(f"this release reads version {VERSION} of {kind}; upgrade it")

    def rest(self) -> memoryview:
        return memoryview(self._stream.getvalue())[self._stream.tell() :]

    def steps(self) -> Iterator[Step]:
        while text := self._stream.readline():
            self.line += 1
            if self.line % 200 == 0:
                self._on_progress(self._stream.tell() / self._size)
            if text.isspace():
                continue
            try:
                step = json.loads(text)
            except (ValueError, RecursionError):
                raise InputError("this line is not valid JSON; the proof may be cut off") from None
            if not isinstance(step, dict):
                raise InputError("a step must be a JSON object")
            yield step


def read(path: Path, kind: str, on_progress: Callable[[float], None] = lambda _: None) -> StepFile:
    return StepFile(unpack(read_bytes(path)), kind, on_progress)
