"""A certificate folder that is being verified: its manifest, its files and what has been found."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from mwtm_reduce.certificates import layout
from mwtm_reduce.checker.claims import Claims
from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.formula import Clauses
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.claims import read_claims
from mwtm_reduce.formats.dimacs import read_formula
from mwtm_reduce.formats.instances import read_instance
from mwtm_reduce.formats.json_text import Document
from mwtm_reduce.formats.text import PACKED_SUFFIXES
from mwtm_reduce.model.plain import plain_instance

OnProgress = Callable[[str, float], None]


@dataclass
class Folder:
    path: Path
    manifest: Document
    on_progress: OnProgress
    strict: bool
    """Whether a warning about one of its files is a fault."""
    found: Verification = field(default_factory=Verification)
    _judged: set[str] = field(default_factory=lambda: {"format", "version"})

    def stated(self, key: str) -> Any:
        """A value of the manifest, in which a number is exact."""
        value = self.manifest.get((key,))
        is_number = isinstance(value, float) and math.isfinite(value)
        return Decimal(repr(value)) if is_number else value

    def expect(self, key: str, *allowed: object) -> None:
        """Judge a key of the manifest. Here false is not 0, though in Python it is."""
        stated = self.stated(key)
        is_flag = isinstance(stated, bool)
        if not any(stated == value and is_flag == isinstance(value, bool) for value in allowed):
            raise self.manifest.error((key,), "this is not what the evidence shows")
        self._judged.add(key)

    def name_unjudged(self) -> None:
        stated = (key for key, value in self.manifest.root.items() if value is not None)
        self.found.name_unjudged(key for key in stated if key not in self._judged)

    def find(self, *names: str) -> Path | None:
        """The first of these files that is there, as it is or packed."""
        paths = (self.path / f"{name}{end}" for name in names for end in ("", *PACKED_SUFFIXES))
        return next((path for path in paths if path.exists()), None)

    def solved(self) -> tuple[PlainInstance, Claims]:
        """What a certificate of ``solve`` is about, and what it says."""
        saved = self.find(layout.INSTANCE, layout.LARGE_INSTANCE)
        instance = read_instance(saved or self.path / layout.INSTANCE, strict=self.strict)
        claims = read_claims(self.path / layout.SOLUTION, instance)
        instance.require_an_optimum(claims.minimize)
        return plain_instance(instance, claims.minimize, claims.optional_tasks), claims

    def refutation(self, stem: str) -> Path:
        if found := self.find(f"{stem}.lrat", f"{stem}.drat"):
            return found
        raise InputError(f"the proof {stem}.lrat is missing", str(self.path))

    def progress_of(self, proof: Path) -> Callable[[float], None]:
        return partial(self.on_progress, proof.name)

    def expect_clauses(self, stem: str, clauses: Clauses) -> None:
        """The saved clauses are for other checkers, so they must be those that were refuted."""
        saved = read_formula(path := self.path / f"{stem}.cnf", strict=self.strict)
        same_literals = np.array_equal(saved.literals, clauses.literals)
        if not (same_literals and np.array_equal(saved.widths, clauses.widths)):
            raise InputError("these are not the clauses that are to be refuted", str(path))
