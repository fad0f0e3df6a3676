"""Solutions as outside solvers write them, and as JSON.

JSON names a vertex or an element as the instance does. Plain text has the numbers, from 1, that
they get in the text formats.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Integral
from typing import Any

import networkx as nx

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.dimacs import format_model
from mwtm_reduce.formats.json_text import Json, dumps
from mwtm_reduce.formats.problem_files import rows
from mwtm_reduce.formats.problem_files.rows import Row
from mwtm_reduce.formats.problem_files.values import from_json
from mwtm_reduce.formats.text import LENIENT, PathLike, SourceFile, decode, display_name, read_bytes
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.files.file_format import numbering
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.sets import in_order
from mwtm_reduce.problems.kinds.solutions import Assignments, Labellings, Space
from mwtm_reduce.problems.problem import Problem

_NO_SOLUTION = re.compile(r"^(s\s+)?(UNSAT\w*|UNKNOWN|INDET\w*)\s*$", re.MULTILINE)
# Solvers' comments, status and cost, and the keywords of a tour in TSPLIB.
_NOT_VALUES = r"[#%]|[cso]\b|(SAT|SATISFIABLE|NAME|TYPE|COMMENT|DIMENSION|TOUR_SECTION|EOF)\b"


def as_json(solution: Any) -> Any:
    """Sets and tuples become lists, and the keys of a dictionary become text."""
    if isinstance(solution, Mapping):
        record = {_key(item): as_json(label) for item, label in solution.items()}
        return record if len(record) == len(solution) else as_json(list(solution.items()))
    if isinstance(solution, set | frozenset):
        return as_json(in_order(solution))
    if isinstance(solution, list | tuple):
        return [as_json(part) for part in solution]
    if solution is None or isinstance(solution, str | bool | float | Decimal):
        return solution
    return int(solution) if isinstance(solution, Integral) else repr(solution)


def _key(item: Any) -> str:
    plain = as_json(item)
    return plain if isinstance(plain, str) else dumps(plain)


def format_solution(problem: Problem, solution: Any) -> str:
    """A truth assignment as DIMACS ``v`` lines, and any other as JSON."""
    if problem.solution == "assignment":
        return format_model(solution)
    return dumps(as_json(solution)) + "\n"


def read_solution(problem: Problem, case: Arguments, path: PathLike) -> Any:
    """It has passed the plain test. Raises ``InputError`` otherwise."""
    source = decode(read_bytes(path), display_name(path), encoding=LENIENT, may_be_empty=True)
    kind = problem.solution_kind
    if kind is None:
        attempt = from_json(Json(source), ())
    else:
        space = kind.space(problem.data(case), problem.number_in(case))
        vertices = list(case[0]) if isinstance(case[0], nx.Graph) else []
        is_json = source.text.lstrip().startswith(("[", "{"))
        attempt = (_from_json if is_json else _from_text)(source, space, vertices)
        if answers.flaw(problem, case, attempt) and (rest := _after_count(source)):
            attempt = _from_text(rest, space, vertices)
    if flaw := answers.flaw(problem, case, attempt):
        raise InputError(f"not a solution of this instance of {problem.name}: {flaw}", source.name)
    return answers.tidied(problem, case, attempt)


def _after_count(source: SourceFile) -> SourceFile | None:
    """In PACE's solutions, the first line counts the others. Only the plain test can tell."""
    lines = list(rows.lines_of(source, _NOT_VALUES))
    if not lines or lines[0][1] != str(len(lines) - 1):
        return None
    line = lines[0][0]
    return replace(source, text="\n" * line + "\n".join(source.text.split("\n")[line:]))


def _from_json(source: SourceFile, space: Space, vertices: list[Any]) -> Any:
    document = Json(source)
    stored = document.root
    if isinstance(stored, dict) and "solution" in stored and "solution" not in space.items:
        stored = stored["solution"]
    if not isinstance(stored, list | dict):
        raise document.error((), "there is no solution here")
    if isinstance(space, Assignments):
        return stored
    items = _by_key([*vertices, *space.items])
    if not isinstance(space, Labellings):
        if not isinstance(stored, list):
            raise document.error((), "expected a list")
        return [_named(value, items) for value in stored]
    pairs = list(stored.items() if isinstance(stored, dict) else stored)
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
        raise document.error((), "expected an object with a label for each item")
    labels = _by_key(space.labels if space.has_named_labels else ())
    return _labelling(space, [(_named(i, items), _named(label, labels)) for i, label in pairs])


def _by_key(items: Iterable[Any]) -> dict[Any, Any]:
    """By its JSON, or else by its text as the key of an object."""
    listed = list(items)
    return {_key(item): item for item in listed} | {(dumps(as_json(i)),): i for i in listed}


def _named(value: Any, items: dict[Any, Any]) -> Any:
    """What matches no item is left to the plain test. An edge may be either way round."""
    for key in ((dumps(value),), _key(value)):
        if key in items:
            return items[key]
    if isinstance(value, list):
        return tuple(_named(part, items) for part in value)
    return _key(value) if isinstance(value, dict) else value


def _labelling(space: Labellings, pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    """Where the labels' names do not matter, they are numbered anew from 0."""
    if space.has_named_labels:
        return dict(pairs)
    rank = {label: at for at, label in enumerate(in_order(label for _, label in pairs))}
    return {item: rank[label] for item, label in pairs}


def _from_text(source: SourceFile, space: Space, vertices: list[Any]) -> Any:
    if said := _NO_SOLUTION.search(source.text):
        raise source.error(f"there is no solution: it says {said[2]}", source.line_at(said.start()))
    table = [
        Row(line, re.sub(r"^[vl]\b", "", text).replace(",", " ").split())
        for line, text in rows.lines_of(source, _NOT_VALUES)
    ]
    words = [(line, word) for line, own in table for word in own]
    if isinstance(space, Assignments):
        return _literals(source, words, len(space.items))
    if "TOUR_SECTION" in source.text:
        words = [(line, word) for line, word in words if word != "-1"]
    if isinstance(space, Labellings):
        return _labels(source, space, table)
    if vertices and not set(space.items) <= set(vertices):  # the items are edges
        ends = _numbered(source, words, vertices)
        if len(ends) % 2:
            raise source.error("the last edge has only one end", words[-1][0])
        return list(zip(ends[::2], ends[1::2], strict=True))
    return _numbered(source, words, space.items)


def _literals(source: SourceFile, words: list[tuple[int, str]], variables: int) -> list[int]:
    """MaxSAT solvers write a digit for each variable."""
    if len(words) == 1 and variables > 1 and re.fullmatch(f"[01]{{{variables}}}", words[0][1]):
        return [x if digit == "1" else -x for x, digit in enumerate(words[0][1], 1)]
    literals = []
    for line, word in words:
        literals.append(rows.whole(source, word, line, "a literal"))
        if abs(literals[-1]) > variables:
            message = f"the formula has {variables} variables, so this is a model of another"
            raise source.error(message, line)
    return [literal for literal in literals if literal]


def _labels(source: SourceFile, space: Labellings, table: list[Row]) -> dict[Any, Any]:
    """A line has an item and its label, or else the labels come in the items' order."""
    count, number = len(space.items), numbering(space.items)
    words = [(line, word) for line, own in table for word in own]
    if len(words) == count:
        items = sorted(space.items, key=number.__getitem__)
    elif all(len(row.words) == 2 for row in table):
        items, words = _numbered(source, words[::2], space.items), words[1::2]
    else:
        raise source.error(f"expected {count} labels, or on each line an item and its label", 1)
    if space.has_named_labels:
        labels = _numbered(source, words, space.labels)
    else:
        labels = [rows.whole(source, word, line, "a label") for line, word in words]
    return _labelling(space, list(zip(items, labels, strict=True)))


def _numbered(source: SourceFile, words: list[tuple[int, str]], items: Iterable[Any]) -> list[Any]:
    item_of = {number: item for item, number in numbering(items).items()}
    found = []
    for line, word in words:
        if (number := rows.whole(source, word, line, "each entry")) not in item_of:
            message = f"found {word}, but in plain text the items are numbered 1 to {len(item_of)}"
            raise source.error(message, line)
        found.append(item_of[number])
    return found
