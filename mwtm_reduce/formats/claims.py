"""Reading what a solution file claims, from JSON or CSV."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping
from decimal import Decimal
from typing import Any

from mwtm_reduce.checker.claims import Claims, Questioned, Stated
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.instances import is_json
from mwtm_reduce.formats.json_text import Document, JsonPath, dumps
from mwtm_reduce.formats.solutions import FORMAT, LATEST_VERSION, solution_record
from mwtm_reduce.formats.tables.sheet.cells import trimmed
from mwtm_reduce.formats.tables.sheet.csv_text import parse_csv
from mwtm_reduce.formats.tables.sheet.header import table_in, without_repeated_header
from mwtm_reduce.formats.tables.sheet.headings import words
from mwtm_reduce.formats.tables.sheet.numerals import parse_weights
from mwtm_reduce.formats.text import PathLike, SourceFile, blaming, read_source
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import to_fraction
from mwtm_reduce.runtime.memory import collector_paused

_HUGE = 10**900  # sums of larger numbers could not be printed
_NUMBERS = {
    "weight",
    "bound",
    "price_bound",
    "lp_bound",
    "gap",
    "target",
    "forbidden_pairs",
    "penalty",
}
_FLAGS = {"reached", "minimize", "optional_tasks", "most_tasks", "ranked"}
_READ_HERE = {
    *("format", "version", "status", "assignment", "prices", "bound_from", "reason", "conflict"),
    *("pins", "forbidden", "why_not", "alternatives", *_NUMBERS, *_FLAGS),
}
_OF_ENTRIES = {
    "assignment": ("task", "node", "weight"),
    "pins": ("task", "node"),
    "forbidden": ("task", "node"),
    "moves": ("task", "from", "to"),
}
"""For each list of objects, the keys of those objects that are read."""
_ROUNDED = re.compile(r"so they were rounded to (\d\d?) decimal places")


def read_claims(path: PathLike, instance: Instance) -> Claims:
    source = read_source(path)
    with blaming(source.name), collector_paused():
        if is_json(source):
            return _from_json(Document(source, FORMAT, LATEST_VERSION))
        return _from_csv(source, instance)


def claims_of(solution: Result | Mapping[Any, Any]) -> Claims:
    """A result claims what its file would. A mapping claims only to keep the rules."""
    if isinstance(solution, Result):
        source = SourceFile("the result", dumps(solution_record(solution)))
        return _from_json(Document(source, FORMAT, LATEST_VERSION))
    return Claims([(str(t), None if n is None else str(n), None) for t, n in solution.items()])


def _from_csv(source: SourceFile, instance: Instance) -> Claims:
    table = without_repeated_header(table_in(parse_csv(source), ("task", "node")))
    headings = [words(cell) for cell in table.header.cells]
    if not {"task", "node"} <= set(headings):
        raise source.error("a solution table needs the columns task and node", table.header.line)
    weights: list[Stated | None] = [None] * len(table.rows)
    places = 0
    if "weight" in headings:
        values = parse_weights(table, [headings.index("weight")], None)
        weights = [None if value is None else to_fraction(value, "a weight") for (value,) in values]
        exponents = (Decimal(value).as_tuple().exponent for (value,) in values if value)
        places = -min(map(int, exponents), default=0)
    tasks = _as_named(table.column(headings.index("task")), instance.tasks)
    nodes = _as_named(table.column(headings.index("node")), instance.nodes)
    rows = zip(tasks, nodes, weights, strict=True)
    # A row with neither a task nor a node, such as a total, states nothing about a pair.
    pairs = [(task, node or None, weight) for task, node, weight in rows if task or node]
    others = [
        heading for heading in headings if heading and heading not in _OF_ENTRIES["assignment"]
    ]
    return Claims(pairs, places=places, other_keys=others)


def _as_named(cells: list[str], names: Names) -> list[str]:
    """Cells are trimmed as they are read, so a name with spaces around it is looked up by that."""
    missing = {cell for cell in cells if names.find(cell) is None} - {""}
    spellings = {trimmed(name): name for name in names} if missing else {}
    return [spellings.get(cell, cell) if cell in missing else cell for cell in cells]


def _number(document: Document, path: JsonPath) -> Stated:
    if type(value := document.get(path)) is int and abs(value) < _HUGE:
        return value
    try:
        return to_fraction(value, "this")
    except InputError as error:
        raise document.error(path, error.message) from None


def _pairs(document: Document) -> Iterator[tuple[str, str | None, Stated | None]]:
    assignment = document.get(("assignment",))
    if isinstance(assignment, dict):
        for task, node in assignment.items():
            yield task, None if node is None else document.name(("assignment", task)), None
    elif assignment is not None:
        for at, entry in enumerate(document.get(("assignment",), list)):
            if type(entry) is dict:  # the usual form needs no look-up by path
                pair: Any = entry.get("task"), entry.get("node"), entry.get("weight")
                if (
                    type(pair[0]) is type(pair[1]) is str
                    and type(pair[2]) is int
                    and abs(pair[2]) < _HUGE
                ):
                    yield pair
                    continue
            task = document.name(("assignment", at, "task"))
            is_placed = document.get(("assignment", at, "node")) is not None
            node = document.name(("assignment", at, "node")) if is_placed else None
            is_stated = entry.get("weight") is not None
            yield task, node, _number(document, ("assignment", at, "weight")) if is_stated else None


def _other_keys(given: dict[str, Any], read: Container[str]) -> list[str]:
    """The keys that are not read, also within lists. The checker names them."""
    others = [key for key in given if key not in read]
    for key, known in _OF_ENTRIES.items():
        if key in read and isinstance(given.get(key), list):
            inner = {name: None for entry in given[key] for name in entry}
            others += [
                name if name == "label" else f"{key}.{name}" for name in inner if name not in known
            ]
    return others


def _from_json(document: Document, also_read: tuple[str, ...] = ()) -> Claims:
    given = {key: value for key, value in document.root.items() if value is not None}
    found: dict[str, Any] = {}
    for key in given.keys() & _NUMBERS:
        found[key] = _number(document, (key,))
    for key in given.keys() & _FLAGS:
        found[key] = document.get((key,), bool)
    for key in given.keys() & {"bound_from", "reason"}:
        found[key] = document.get((key,), str)
    if found.get("bound_from", "prices") not in ("prices", "search"):
        raise document.error(("bound_from",), "expected prices or search")
    if found.get("most_tasks"):
        found.setdefault("optional_tasks", True)
    if "status" in given:
        found["status"] = document.get(("status",), str).lower()
        if found["status"] not in list(Status):
            raise document.error(("status",), f"expected one of {', '.join(Status)}")
    if "conflict" in given:
        count = len(document.get(("conflict",), list))
        found["conflict"] = [document.name(("conflict", at)) for at in range(count)]
    if isinstance(prices := given.get("prices"), dict):
        found["prices"] = {
            task: price
            if type(price) is int and abs(price) < _HUGE
            else _number(document, ("prices", task))
            for task, price in prices.items()
        }
    elif "prices" in given:
        count = len(document.get(("prices",), list))
        found["prices"] = [_number(document, ("prices", at)) for at in range(count)]
    if rounded := _ROUNDED.search(str(given.get("warnings"))):
        found["rounded_to"] = int(rounded[1])
    for key in given.keys() & {"pins", "forbidden"}:
        found[key] = [(e.name(("task",)), _node(e, "node")) for e in _entries(document, key)]
    if "alternatives" in given:
        found["alternatives"] = list(map(_from_json, _entries(document, "alternatives")))
    elif found.get("ranked"):  # a ranking that lists nothing
        found["alternatives"] = []
    if "why_not" in given:
        found["why_not"] = _questioned(document.within("why_not"))
    pairs = list(_pairs(document))
    return Claims(pairs, other_keys=_other_keys(given, {*_READ_HERE, *also_read}), **found)


def _entries(document: Document, key: str) -> list[Document]:
    return [document.within(key, at) for at in range(len(document.get((key,), list)))]


def _node(entry: Document, key: str) -> str | None:
    return None if entry.get((key,)) is None else entry.name((key,))


def _questioned(part: Document) -> Questioned:
    moves = [(e.name(("task",)), _node(e, "from"), _node(e, "to")) for e in _entries(part, "moves")]
    cost = None if part.get(("cost",)) is None else _number(part, ("cost",))
    claims = _from_json(part, also_read=("task", "node", "cost", "moves"))
    return Questioned((part.name(("task",)), _node(part, "node")), cost, moves, claims)
