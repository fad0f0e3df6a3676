"""Reading and writing an instance of any problem, in whichever format its file has."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from mwtm_reduce.errors import InputError, InputWarning, quoted
from mwtm_reduce.formats import instances as trees
from mwtm_reduce.formats.dimacs import FORMATS as FORMULA_FORMATS
from mwtm_reduce.formats.dimacs import FormulaOptions, format_formula, parse_formula
from mwtm_reduce.formats.files import write_text
from mwtm_reduce.formats.json_text import Json
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.text import (
    LENIENT,
    PathLike,
    SourceFile,
    blaming,
    decode,
    display_name,
    read_bytes,
    suffix_of,
)
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.files import graphs, numbers, sets, stored
from mwtm_reduce.problems.files.file_format import CaseFile, FileFormat, Named, main_kind
from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.graphs import Graphs
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind, Together
from mwtm_reduce.problems.kinds.matrices import Matrices
from mwtm_reduce.problems.kinds.numbers import Number, Numbers
from mwtm_reduce.problems.kinds.sets import SetSystems
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.runtime.memory import collector_paused

_FORMATS: dict[type[InstanceKind], tuple[FileFormat, ...]] = {
    Graphs: graphs.FORMATS,
    SetSystems: sets.FORMATS,
    Numbers: numbers.FORMATS,
    Matrices: numbers.FORMATS,
}
"""The last of a kind's is for a file that shows no other. Formulas and trees have older readers."""
_FORMULA_SUFFIXES = (".cnf", ".wcnf", ".dimacs")
_TREE_SUFFIXES = (".csv", ".npz")
_JSON_START = re.compile(r'\s*\{\s*"[^"\n]*"\s*:')


def _formats_of(problem: Problem) -> tuple[FileFormat, ...]:
    """None of them holds a second graph, say. A single number can stand beside any."""
    kind = problem.instance_kind
    if isinstance(kind, Together) and not all(isinstance(k, Number) for k in kind.parts[1:]):
        return ()
    return next((own for key, own in _FORMATS.items() if isinstance(main_kind(problem), key)), ())


def suffixes_of(problem: Problem) -> tuple[str, ...]:
    """Those of the files that can be written for it, and that a batch looks for."""
    if isinstance(main_kind(problem), Formulas):
        return (".json", *_FORMULA_SUFFIXES)
    if isinstance(main_kind(problem), Trees):
        return (".json", *_TREE_SUFFIXES)
    return (".json", *(suffix for own in _formats_of(problem) for suffix in own.suffixes))


@dataclass(frozen=True)
class CaseOptions:
    """How to read an instance."""

    number: int | Decimal | str | None = None
    """The problem's k, budget or total, in place of any that the file has."""
    format: str | None = None
    strict: bool = False
    ignore_header: bool = False
    needs_number: bool = True
    """If not, an objective's bound is None where neither the file nor ``number`` gives it."""

    def read(self, problem: Problem, path: PathLike) -> CaseFile:
        return self.parse(problem, read_bytes(path), display_name(path))

    def parse(self, problem: Problem, data: bytes, name: str) -> CaseFile:
        """A tree in a table or in NPZ is read from the file of that name, as ``solve`` reads it."""
        self.require_suits(problem)
        if isinstance(main_kind(problem), Trees) and suffix_of(name) not in ("", ".json"):
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                instance = trees.read_instance(name, strict=self.strict)
            source = SourceFile(name, "", self.strict, list(instance.warnings))
            return self._completed(problem, source, {"instance": instance})
        with blaming(name), collector_paused():
            source = decode(data, name, encoding=LENIENT, strict=self.strict, may_be_empty=True)
            if self._is_json(problem, source):
                document = Json(decode(data, name, encoding="utf-8", strict=self.strict))
                return self._checked(
                    problem, document.source, stored.parse_stored(problem, document)
                )
            if isinstance(main_kind(problem), Formulas):
                reading = FormulaOptions(self.strict, self.ignore_header, self.format)
                formula = parse_formula(data, name, reading)
                source.warnings += formula.warnings
                return self._completed(problem, source, {"formula": formula})
            if not source.text.strip():
                raise source.error("the file is empty", 1)
            named = self._format_of(problem, source).read(problem, source)
            return self._completed(problem, source, named)

    def require_suits(self, problem: Problem) -> None:
        """Fail now if the options are wrong for the problem, whatever the file."""
        if self.number is not None and not problem.has_number:
            raise InputError(f"-k is for a problem with a number to reach; {problem.name} has none")
        known = ["json", *(own.name for own in _formats_of(problem))]
        if isinstance(main_kind(problem), Formulas):
            known += FORMULA_FORMATS
        if self.format and self.format.lower() not in known:
            wanted = f"one of {', '.join(known)}, not {quoted(self.format)}"
            raise InputError(f"for {problem.name}, --format takes {wanted}")
        self._number()

    def _number(self) -> Any:
        if not isinstance(self.number, str):
            return self.number
        try:
            return rows.number(SourceFile("", ""), self.number.strip(), None, "-k")
        except InputError as error:
            raise InputError(error.message) from None

    def _is_json(self, problem: Problem, source: SourceFile) -> bool:
        if self.format:
            return self.format.lower() == "json"
        if _JSON_START.match(source.text):
            return True
        if isinstance(main_kind(problem), Numbers | Matrices):
            return False  # a bare list of numbers is read as text, whatever its suffix
        if suffix_of(source.name) == ".json":
            return True
        if suffixes_of(problem) == (".json",) or isinstance(main_kind(problem), Trees):
            raise source.error(f"here an instance of {problem.name} must be JSON", 1)
        return False

    def _format_of(self, problem: Problem, source: SourceFile) -> FileFormat:
        formats = _formats_of(problem)
        if self.format:
            return next(own for own in formats if own.name == self.format.lower())
        shown = (own for own in formats if own.is_shown_by and own.is_shown_by(source.text))
        named = (own for own in formats if suffix_of(source.name) in own.suffixes)
        return next(shown, None) or next(named, formats[-1])

    def _completed(self, problem: Problem, source: SourceFile, named: Named) -> CaseFile:
        needed = problem.arguments[:-1] if problem.has_number else problem.arguments
        if lacking := next((name for name in needed if name not in named), None):
            advice = "give it as JSON"
            if _formats_of(problem) is numbers.FORMATS:
                advice = f"add a line such as '{lacking}: 50'"
            raise source.error(
                f"{problem.name} needs the {lacking}, which the file lacks; {advice}", 1
            )
        return self._checked(problem, source, tuple(map(named.get, problem.arguments)))

    def _checked(self, problem: Problem, source: SourceFile, case: Arguments) -> CaseFile:
        if (number := self._number()) is not None:
            case = (*case[:-1], number)
        if problem.has_number and case[-1] is None and (self.needs_number or not problem.objective):
            raise source.error(f"{problem.name} needs its {problem.arguments[-1]}; give it with -k")
        if fault := instances.fault(problem, case):
            raise source.error(f"this is no instance of {problem.name}: {fault}")
        if kind := problem.instance_kind:
            data = stored.in_usual_types(kind, problem.data(case))
            case = (*data, *case[len(data) :])
        return CaseFile(case, source.warnings)


def case_json(problem: Problem, case: Arguments, origin: str | None = None) -> str:
    """Raises ``InputError`` if the case has an object of a class that JSON cannot hold."""
    return "".join(stored.format_stored(problem, case, origin))


def require_writable_as(problem: Problem, path: PathLike) -> None:
    if (suffix := suffix_of(path)) and suffix not in suffixes_of(problem):
        known = ", ".join(suffixes_of(problem))
        message = f"an instance of {problem.name} is written as one of {known}"
        raise InputError(message, display_name(path))


def save_case(problem: Problem, case: Arguments, path: PathLike, origin: str | None = None) -> None:
    """In the format that the suffix names. With none, it is DIMACS for a formula, or else JSON."""
    require_writable_as(problem, path)
    if suffix_of(path) in _TREE_SUFFIXES:
        trees.write_instance(case[0], path, origin="; ".join(_notes(problem, case, origin)))
        return
    with blaming(display_name(path)):
        text = "".join(_pieces(problem, case, suffix_of(path), origin))
    write_text(path, text)


def _pieces(problem: Problem, case: Arguments, suffix: str, origin: str | None) -> Iterable[str]:
    notes = _notes(problem, case, origin)
    if isinstance(main_kind(problem), Formulas) and suffix != ".json":
        return [format_formula(case[0], notes)]
    for own in _formats_of(problem):
        if suffix in own.suffixes:
            return own.write(problem, case, notes)
    return stored.format_stored(problem, case, origin)


def _notes(problem: Problem, case: Arguments, origin: str | None) -> list[str]:
    question = problem.name
    if (number := problem.number_in(case)) is not None:
        shown = rows.numeral(number) if isinstance(number, int) else number
        question += f", {problem.arguments[-1]} = {shown}"
    return [question, origin] if origin else [question]
