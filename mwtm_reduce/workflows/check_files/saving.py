"""Saving a checked file's certificate, page and reproducer."""

from __future__ import annotations

import hashlib
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from mwtm_reduce.certificates import layout
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import DistinctNames, require_writable, write_folder, write_text
from mwtm_reduce.workflows.check_files.job import Checked


@dataclass
class Saver:
    """In a batch, each formula gets a folder under ``certificate`` and a page under ``page``."""

    certificate: str | None
    page: str | None
    is_batch: bool
    _names: DistinctNames = field(default_factory=DistinctNames)

    def __post_init__(self) -> None:
        if self.page and not self.is_batch:
            require_writable(self.page)
        elif self.page and self.page.lower().endswith((".html", ".htm")):
            raise InputError("with several formulas, --report takes a folder for their pages")
        if self.certificate and not self.is_batch:
            layout.require_no_strangers(self.certificate)

    def save(self, checked: Checked) -> Iterator[tuple[str, str]]:
        """Write what there is. Yields each kind of file with its path.

        Where an earlier run's file stays, because this one made none, the record gets a warning.
        """
        stem = self._own_name(checked.record["file"])
        if checked.reproducer is not None:
            yield "reproducer", self._save_reproducer(stem, checked.reproducer)
        if self.page:
            page = Path(self.page, f"{stem}.html" if self.is_batch else "")
            if checked.page is None:
                _warn_of_earlier(checked, "report", page, page)
            else:
                if self.is_batch:
                    write_folder(self.page, {page.name: checked.page.encode()})
                else:
                    write_text(self.page, checked.page)
                yield "report", str(page)
        if self.certificate:
            folder = Path(self.certificate, stem if self.is_batch else "")
            if checked.certificate:
                layout.save(folder, checked.certificate)
                yield "certificate", str(folder)
            else:
                _warn_of_earlier(checked, "certificate", folder, folder / layout.MANIFEST)

    def _own_name(self, file: str) -> str:
        stem = Path(file).name.strip("<>").partition(".cnf")[0] or "formula"
        return self._names.claim(stem)

    def _save_reproducer(self, stem: str, text: str) -> str:
        """Named by its content, so it replaces no other. Any folder beats losing it."""
        kind = "wcnf" if "\np wcnf" in text else "cnf"
        if text.startswith("{"):
            kind = "json"
        name = f"{stem}.mismatch-{hashlib.sha256(text.encode()).hexdigest()[:6]}.{kind}"
        folder = self.certificate or "."
        try:
            write_folder(folder, {name: text.encode()})
        except InputError:
            folder = tempfile.gettempdir()
            write_folder(folder, {name: text.encode()})
        return str(Path(folder, name))


def _warn_of_earlier(checked: Checked, kind: str, path: Path, file: Path) -> None:
    if os.path.isfile(file):
        checked.record["warnings"] = [
            *checked.record["warnings"],
            f"{path} still holds the {kind} of an earlier run, and is about that run's formula; "
            f"none was made for {checked.record['file']}",
        ]
