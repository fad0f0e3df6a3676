"""Our JSON for an instance of any problem. It keeps every name, and the number."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx

from mwtm_reduce.errors import quoted
from mwtm_reduce.formats import instance_json
from mwtm_reduce.formats.json_text import VERSION, Json, dumps
from mwtm_reduce.formats.problem_files.values import from_json, to_json
from mwtm_reduce.problems.files.file_format import main_kind
from mwtm_reduce.problems.kinds.circuits import Circuits
from mwtm_reduce.problems.kinds.graphs import Graphs, weighted_edges
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind, Together
from mwtm_reduce.problems.kinds.matrices import Matrices, as_rows
from mwtm_reduce.problems.kinds.sets import SetSystems
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.problems.problem import Problem

FORMAT = "mwtm-problem"


def format_stored(problem: Problem, case: Arguments, origin: str | None = None) -> Iterator[str]:
    """An MWTM instance keeps the JSON that ``solve`` reads, and gains the key "target"."""
    if isinstance(problem.instance_kind, Trees):
        pieces = instance_json.format_instance(case[0], origin)
        yield next(pieces)
        if (target := problem.number_in(case)) is not None:
            yield f' "target": {dumps(to_json(target))},\n'
        yield from pieces
        return
    head = {"format": FORMAT, "version": VERSION, "problem": problem.name}
    yield dumps(head | {"origin": origin} if origin else head).removesuffix("}")
    names = _names(problem, len(case))
    lines = (f"{dumps(name)}: {dumps(to_json(a))}" for name, a in zip(names, case, strict=True))
    yield ',\n "arguments": {\n  ' + ",\n  ".join(lines) + "}}\n"


def _names(problem: Problem, count: int) -> list[str]:
    """Two kinds may give one name, and a problem with no kind may take unnamed arguments."""
    names: list[str] = []
    for at in range(count):
        name = problem.arguments[at] if at < len(problem.arguments) else "argument"
        names.append(f"{name}{at + 1}" if name in names else name)
    return names


def parse_stored(problem: Problem, document: Json) -> Arguments:
    """The number is None if the file has none."""
    if isinstance(problem.instance_kind, Trees):
        instance = instance_json.parse_instance(document)
        return (instance, document.root.get("target")) if problem.has_number else (instance,)
    document.version_of(FORMAT)
    if "arguments" not in document.root:
        keys = ", ".join(f'"{name}": ...' for name in problem.arguments)
        raise document.error((), f'expected {{"format": "{FORMAT}", "arguments": {{{keys}}}}}')
    if (saved_for := document.root.get("problem", problem.name)) != problem.name:
        document.source.warn(f"saved for {quoted(saved_for)}, but read for {problem.name}", 1)
    stored = document.get(("arguments",), dict)
    count = len(problem.arguments)
    names = _names(problem, count if problem.instance_kind else max(count, len(stored)))
    for name in stored:
        if name not in names:
            message = f"the arguments of {problem.name} are {', '.join(names)}"
            raise document.error(("arguments", name), message)
    if problem.has_number:
        stored.setdefault(names[-1], None)
    case = tuple(from_json(document, ("arguments", name)) for name in names)
    if _has_idle_weights(main_kind(problem), case[0]):
        document.source.warn(f"the edges have weights, but {problem.name} has none", 1)
    return case


def _has_idle_weights(kind: InstanceKind | None, graph: Any) -> bool:
    if not isinstance(kind, Graphs) or kind.weighted or not isinstance(graph, nx.Graph):
        return False
    return any(weight != 1 for *_, weight in weighted_edges(graph))


def in_usual_types(kind: InstanceKind, data: Arguments) -> Arguments:
    """A sound instance with the types that a reduction expects, whatever a person wrote."""
    if isinstance(kind, Together):
        return tuple(a for part, own in kind.split(data) for a in in_usual_types(part, own))
    if isinstance(kind, SetSystems):
        return kind.of(kind.universe(*data), data[-1])
    if isinstance(kind, Matrices):
        return (as_rows(data[0]), *data[1:])
    if isinstance(kind, Circuits):
        return ({name: tuple(gate) for name, gate in data[0].items()},)
    named = zip(kind.names, data, strict=True)
    return tuple(set(argument) if name == "terminals" else argument for name, argument in named)
