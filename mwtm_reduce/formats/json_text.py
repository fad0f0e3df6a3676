"""JSON with exact numbers, a format name and version, and errors that name the line."""

from __future__ import annotations

import json
import re
from copy import copy
from decimal import Decimal
from itertools import pairwise
from typing import Any, Self

import numpy as np
import simplejson

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.text import SourceFile

VERSION = 1

JsonPath = tuple[str | int, ...]

_SEPARATORS = re.compile(r"[\s,:]*")
_KINDS = {list: "a list", dict: "an object", bool: "true or false", str: "text"}
_NOT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))


def dumps(value: object) -> str:
    """One line of JSON, in which a Decimal keeps every digit."""
    return simplejson.dumps(value, use_decimal=True)


class Json:
    """Parsed JSON. Values are fetched by path, so that a complaint can name its line."""

    def __init__(self, source: SourceFile) -> None:
        self.source = source
        self.root = _parse(source)
        self._above: JsonPath = ()

    def within(self, *path: str | int) -> Self:
        """The object at a path, as a document of its own."""
        part = copy(self)
        part.root, part._above = self.get(path, dict), self._above + path
        return part

    def version_of(self, format_name: str, latest: int = VERSION) -> int:
        """Insist on an object of this format."""
        if not isinstance(self.root, dict):
            raise self.error((), f'expected an object with "format": "{format_name}"')
        if (found := self.root.get("format", format_name)) != format_name:
            message = f"expected the format '{format_name}', but this file is {quoted(found)}"
            raise self.error(("format",), message)
        version = self.root.get("version", VERSION)
        known = [v for v in range(1, latest + 1) if version in (v, str(v))]
        if not known:
            reads = "version 1" if latest == 1 else f"up to version {latest}"
            raise self.error(
                ("version",), f"this release reads {reads}, not {quoted(version)}; upgrade it"
            )
        return known[0]

    def get(self, path: JsonPath, kind: type = object) -> Any:
        """The value at ``path``, which must be there and be of this kind."""
        value = self.root
        for depth, step in enumerate(path):
            if isinstance(step, str) and not (isinstance(value, dict) and step in value):
                raise self.error(path[:depth], f'expected an object with the key "{step}"')
            value = value[step]
        if not isinstance(value, kind):
            raise self.error(path, f"expected {_KINDS[kind]}, not {quoted(value)}")
        return value

    def name(self, path: JsonPath) -> str:
        """The name of a node or a task. A whole number counts as its digits."""
        value = self.get(path)
        return str(value) if type(value) is int else str(self.get(path, str))

    def error(self, path: JsonPath, message: str) -> InputError:
        path = self._above + path
        steps = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
        place = f"{steps.lstrip('.')}: " if path else ""
        return self.source.error(place + message, self.source.line_at(self._offset(path)))

    def _offset(self, path: JsonPath) -> int:
        text, read = self.source.text, json.JSONDecoder().raw_decode

        def skip(at: int) -> int:
            match = _SEPARATORS.match(text, at)
            return match.end() if match else at

        at = skip(0)
        for step in path:
            at = skip(at + 1)
            if isinstance(step, int):
                for _ in range(step):
                    at = skip(read(text, at)[1])
                continue
            while (key := read(text, at))[0] != step:
                at = skip(read(text, skip(key[1]))[1])
            at = skip(key[1])
        return at


class Document(Json):
    """An object of one of this tool's formats."""

    def __init__(self, source: SourceFile, format_name: str, latest: int = VERSION) -> None:
        super().__init__(source)
        self.version = self.version_of(format_name, latest)


def _exact(numeral: str) -> float | Decimal:
    # A double keeps 15 digits and whatever it prints as, and is much the quicker.
    near = float(numeral)
    is_short = len(numeral) < 16 and "e" not in numeral.lower()
    return near if is_short or repr(near) == numeral else Decimal(numeral)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    merged = dict(pairs)
    if len(merged) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        raise KeyError(next(a for a, b in pairwise(keys) if a == b))
    return merged


def _check_size(source: SourceFile) -> None:
    text = source.text
    openings = text.count("[") + text.count("{")
    if text.count(",") + openings > limits.TEXT_WEIGHTS:
        raise source.error(f"too many values for JSON: the limit is {limits.TEXT_WEIGHTS:,}")
    if openings > limits.JSON_NESTING and _depth(text) > limits.JSON_NESTING:
        advice = "keep a deeper tree as a table or as Newick"
        raise source.error(f"the JSON is nested past {limits.JSON_NESTING} levels; {advice}", 1)


def _depth(text: str) -> int:
    """How deep the brackets outside of strings go."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_MARKS), dtype=np.uint8)
    outside = marks[~np.logical_xor.accumulate(marks == ord('"'))]
    steps = np.isin(outside, list(b"[{")).astype(np.int8) - np.isin(outside, list(b"]}"))
    return int(np.cumsum(steps, dtype=np.int32).max(initial=0))


def _parse(source: SourceFile) -> Any:
    _check_size(source)
    try:
        return json.loads(source.text, parse_float=_exact, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = f"not valid JSON at column {error.colno}: {error.msg}"
        raise source.error(message, error.lineno) from None
    except KeyError as error:
        line = source.line_at(max(0, source.text.rfind(f'"{error.args[0]}"')))
        raise source.error(f"an object has the key {quoted(error.args[0])} twice", line) from None
    except RecursionError:
        raise source.error("the JSON is nested too deeply", 1) from None
    except (ValueError, ArithmeticError):
        raise source.error("a number has too many digits") from None
