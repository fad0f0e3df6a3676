"""From what a set system's file says to the sets that a problem takes, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from mwtm_reduce.formats.problem_files import set_lists
from mwtm_reduce.formats.problem_files.set_lists import SetsFile
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.problems.files.file_format import FileFormat, Named, main_kind, numbering
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem


def _read(parse: Callable[[SourceFile], SetsFile], problem: Problem, source: SourceFile) -> Named:
    universe, sets = parse(source)
    return {"universe": set(universe), "sets": sets}


def _write(
    write: Callable[[SetsFile, list[str]], Iterable[str]],
    problem: Problem,
    case: Arguments,
    notes: list[str],
) -> Iterable[str]:
    kind = main_kind(problem)
    data = case[: len(kind.names)]
    number = numbering(kind.universe(*data))
    sets = [sorted({number[element] for element in own}) for own in data[-1]]
    return write(SetsFile(range(1, len(number) + 1), sets), notes)


FORMATS = (
    FileFormat(
        "sets",
        (".sets", ".hgr"),
        partial(_read, set_lists.parse_set_list),
        partial(_write, set_lists.format_set_list),
        set_lists.is_set_list,
    ),
    FileFormat(
        "orlib",
        (".scp", ".txt"),
        partial(_read, set_lists.parse_or_library),
        partial(_write, set_lists.format_or_library),
    ),
)
