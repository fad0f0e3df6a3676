"""The CSV file that gets a row as each instance ends, and from which a run resumes."""

from __future__ import annotations

import csv
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import writing
from mwtm_reduce.problems.generators.families import FAMILIES
from mwtm_reduce.workflows.study.grid import Draw
from mwtm_reduce.workflows.study.rows import COLUMNS, VERSION, Row, draw_of

_HEADER = ",".join(COLUMNS)
_NUMBERS = [c for c in COLUMNS if c.endswith(("_weight", "_seconds")) or c.startswith("lp_")]


class Journal:
    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self._path, self._file = path, file
        self.rows: dict[Draw, Row] = {}
        file.seek(0)
        data = file.read()
        lines = data.decode("utf-8-sig", "replace").splitlines()
        whole = data.rfind(b"\n") + 1
        if lines and lines[0] != _HEADER and (whole or not _HEADER.startswith(lines[0])):
            raise InputError("this is not a file of results; choose another folder", str(path), 1)
        # A last line without its end was cut off by a kill, and is run again.
        for number, line in enumerate(lines[1 : len(lines) - (whole < len(data))], start=2):
            if line:
                self._take(line, number)
        file.truncate(whole)
        if not whole:
            self._append(_HEADER)

    def _take(self, line: str, number: int) -> None:
        try:
            row = dict(zip(COLUMNS, next(csv.reader([line])), strict=True))
            amounts = [float(row[column] or 0) for column in _NUMBERS]
            if row["version"] != VERSION or row["family"] not in FAMILIES or min(amounts) < 0:
                raise ValueError
            self.rows[draw_of(row)] = row
        except (ValueError, csv.Error):
            message = "this row is damaged; delete it, and it will be run again"
            raise InputError(message, str(self._path), number) from None

    def add(self, row: Row) -> None:
        with writing(self._path):
            self._append(",".join(row[column] for column in COLUMNS))
        self.rows[draw_of(row)] = row

    def _append(self, line: str) -> None:
        self._file.write(f"{line}\n".encode())
        self._file.flush()
        os.fsync(self._file.fileno())


@contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "a+b") as file:
            if sys.platform != "win32":
                import fcntl

                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError("another run is writing to it", str(path)) from None
            yield Journal(path, file)
