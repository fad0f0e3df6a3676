"""Python values as JSON and back, so that an instance returns from its file as it was.

Inside a value, a JSON list stands for a tuple, since it may be a vertex or an element. What JSON
lacks is an object with one key, such as ``{"set": [1, 2]}``.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.json_text import Json, JsonPath, dumps
from mwtm_reduce.formats.problem_files.rows import numeral
from mwtm_reduce.model.formula import Formula

_COLLECTIONS: dict[str, type] = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_RESERVED = {*_COLLECTIONS, "dict", "digits", "fraction", "vertices", "edges", "arcs", "clauses"}
_GRAPH_KEYS = {"vertices", "edges", "arcs", "parallel", "attributes"}
_FORMULA_KEYS = {"variables", "clauses", "weights"}
_LONGEST_BITS = 14_000  # Python reads a JSON number of up to 4,300 digits


def to_json(value: Any, is_inside: bool = False) -> Any:
    """Raises ``InputError`` for an object of a class that JSON cannot hold."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        whole = int(value)
        return whole if whole.bit_length() < _LONGEST_BITS else {"digits": numeral(whole)}
    if isinstance(value, float | Decimal) and isfinite(value):
        return value
    if isinstance(value, Fraction):
        return {"fraction": _each((value.numerator, value.denominator))}
    if isinstance(value, nx.Graph):
        return _graph_to_json(value)
    if isinstance(value, Formula):
        weights = {"weights": value.weights} if value.is_weighted else {}
        return {"variables": value.variables, "clauses": value.clauses, **weights}
    if isinstance(value, Mapping):
        if all(isinstance(key, str) and key not in _RESERVED for key in value):
            return dict(zip(value, _each(value.values()), strict=True))
        return {"dict": _each(value.items())}
    if isinstance(value, set | frozenset):
        return {"set" if isinstance(value, set) else "frozenset": sorted(_each(value), key=_rank)}
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        tag = "tuple" if isinstance(value, tuple) else "list"
        return _each(value) if tag == _untagged(is_inside) else {tag: _each(value)}
    raise InputError(f"JSON cannot hold {quoted(repr(value))}, a {type(value).__name__}")


def _untagged(is_inside: bool) -> str:
    return "tuple" if is_inside else "list"


def _each(values: Any) -> list[Any]:
    return [to_json(value, is_inside=True) for value in values]


def _rank(value: Any) -> tuple[int, str]:
    return (value, "") if isinstance(value, int) else (0, dumps(value))


def _graph_to_json(graph: Any) -> dict[str, Any]:
    edges = []
    for u, v, attributes in graph.edges(data=True):
        if list(attributes) == ["weight"] and type(attributes["weight"]) is int:
            edges.append(_each((u, v, attributes["weight"])))
        else:
            edges.append(_each((u, v, _storable(attributes)) if attributes else (u, v)))
    stored: dict[str, Any] = {"vertices": _each(graph)}
    stored["arcs" if graph.is_directed() else "edges"] = edges
    if graph.is_multigraph():
        stored["parallel"] = True
    if attributes := [(v, _storable(own)) for v, own in graph.nodes(data=True) if own]:
        stored["attributes"] = _each(attributes)
    return stored


def _storable(attributes: Mapping[Any, Any]) -> dict[Any, Any]:
    """An attribute other than the weight is no part of the instance, so it may be left out."""
    kept = {}
    for name, value in attributes.items():
        with suppress(InputError):
            to_json((name, value))
            kept[name] = value
    return {**kept, "weight": attributes["weight"]} if "weight" in attributes else kept


def from_json(document: Json, path: JsonPath) -> Any:
    """The value at a path. An error names the line of the innermost part that is at fault."""
    return _Reader(document).value(document.get(path), path, is_inside=False)


class _Reader:
    def __init__(self, document: Json) -> None:
        self._document = document

    def value(self, stored: Any, path: JsonPath, is_inside: bool = True) -> Any:
        if isinstance(stored, list):
            return _COLLECTIONS[_untagged(is_inside)](self._items(path))
        if not isinstance(stored, dict):
            return stored
        try:
            return self._object(stored, path)
        except InputError as error:
            raise error if error.file else self._document.error(path, error.message) from None
        except (TypeError, ValueError, ArithmeticError, nx.NetworkXError) as error:
            raise self._document.error(path, f"this is malformed: {error}") from None

    def _items(self, path: JsonPath) -> list[Any]:
        stored = self._document.get(path, list)
        return [self.value(item, (*path, at)) for at, item in enumerate(stored)]

    def _object(self, stored: dict[str, Any], path: JsonPath) -> Any:
        if _RESERVED.isdisjoint(stored):
            return {key: self.value(item, (*path, key)) for key, item in stored.items()}
        if "clauses" in stored:
            self._require_keys(stored, path, _FORMULA_KEYS)
            variables = stored.get("variables")
            if variables is not None and type(variables) is not int:
                raise InputError("the number of variables must be a whole number")
            return Formula(stored["clauses"], variables, weights=stored.get("weights"))
        if not _GRAPH_KEYS.isdisjoint(stored):
            self._require_keys(stored, path, _GRAPH_KEYS)
            return self._graph(stored, path)
        tag = min(_RESERVED.intersection(stored))
        self._require_keys(stored, path, {tag})
        if tag == "digits":
            digits = self._document.get((*path, tag), str)
            limits.require_within(len(digits), limits.DIGITS, "digits")
            if not digits.removeprefix("-").isdecimal():
                raise InputError(f"{quoted(digits)} is not a whole number")
            return int(Decimal(digits))
        items = self._items((*path, tag))
        if tag == "fraction":
            return Fraction(*items)
        return dict(items) if tag == "dict" else _COLLECTIONS[tag](items)

    def _require_keys(self, stored: dict[str, Any], path: JsonPath, known: set[str]) -> None:
        if strangers := stored.keys() - known:
            message = f"this key does not belong beside {', '.join(sorted(known))}"
            raise self._document.error((*path, min(strangers)), message)

    def _graph(self, stored: dict[str, Any], path: JsonPath) -> Any:
        if ("edges" in stored) == ("arcs" in stored):
            raise InputError('a graph needs exactly one of "edges" and "arcs"')
        key = "arcs" if "arcs" in stored else "edges"
        if stored.get("parallel"):
            graph = nx.MultiDiGraph() if key == "arcs" else nx.MultiGraph()
        else:
            graph = nx.DiGraph() if key == "arcs" else nx.Graph()
        vertices, edges = self._items((*path, "vertices")), self._items((*path, key))
        limits.require_within(len(vertices), limits.VERTICES, "vertices")
        limits.require_within(len(edges), limits.EDGES, "edges")
        graph.add_nodes_from((v, {}) for v in vertices)
        for at, edge in enumerate(edges):
            if fault := _add_edge(graph, edge):
                raise self._document.error((*path, key, at), fault)
        for v, attributes in self._items((*path, "attributes")) if "attributes" in stored else ():
            if v not in graph:
                raise InputError(f"{quoted(v)} has attributes, but is not among the vertices")
            graph.nodes[v].update(attributes)
        return graph


def _add_edge(graph: Any, edge: Any) -> str | None:
    """Returns what is wrong with the edge, if anything."""
    if not isinstance(edge, tuple) or len(edge) not in (2, 3):
        return "expected [vertex, vertex] or [vertex, vertex, weight]"
    u, v, *rest = edge
    for end in (u, v):
        if end not in graph:
            return f"{quoted(end)} is not among the vertices"
    attributes = rest[0] if rest else {}
    if not isinstance(attributes, dict):
        attributes = {"weight": attributes}
    if not graph.is_multigraph() and graph.get_edge_data(u, v, attributes) != attributes:
        return "this edge is listed before, with another weight"
    graph.add_edges_from([(u, v, attributes)])
    return None
