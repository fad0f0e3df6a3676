"""Reading and writing an instance in whichever format its file has."""

from __future__ import annotations

import inspect
import io
import re
from collections.abc import Callable
from dataclasses import fields, replace
from decimal import Decimal
from typing import IO, Any, TypeVar

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats import instance_json, instance_npz, nested_json
from mwtm_reduce.formats.dimacs import FormulaOptions, parse_formula
from mwtm_reduce.formats.dimacs_tokens import has_header
from mwtm_reduce.formats.files import atomic, write_text
from mwtm_reduce.formats.json_text import Json
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables import writer
from mwtm_reduce.formats.tables.sheet.workbook import is_workbook
from mwtm_reduce.formats.text import (
    ZIP_MAGIC,
    PathLike,
    SourceFile,
    blaming,
    decode,
    display_name,
    located,
    read_bytes,
    suffix_of,
)
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.input_warnings import issues_warnings
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import to_decimal
from mwtm_reduce.runtime.memory import collector_paused

FORMATS = ("json", "csv", "npz")

_NPY_MAGIC = b"\x93NUMPY"
_Function = TypeVar("_Function", bound=Callable[..., Any])


class _FormulaError(InputError):
    """It keeps the bytes, since standard input cannot be read twice."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__("this is a formula, not an instance; use check or reduce on it", name)
        self.data = data


def _with_reading_keywords(function: _Function) -> _Function:
    """Spell out the reading options in a function's signature and its documentation."""
    signature, keywords = inspect.signature(function), inspect.signature(ReadingOptions).parameters
    parameters = [signature.parameters["path"], *keywords.values()]
    vars(function)["__signature__"] = signature.replace(parameters=parameters)
    lines = (f"{option.name}: {option.metadata['help']}" for option in fields(ReadingOptions))
    document = inspect.getdoc(function) or ""
    function.__doc__ = document.replace("{keywords}", "\n    ".join(lines))
    return function


@_with_reading_keywords
@issues_warnings
def read_instance(path: PathLike, **keywords: Any) -> Instance:
    """Read an instance from JSON, NPZ, one table, or a tree in any shape with a table of weights.

    Args:
        path: The file, which may be packed. ``-`` is standard input.
        {keywords}

    Returns:
        The instance. Its ``warnings`` and ``read_as`` say what was guessed or left out. Each
        warning is also issued as an ``InputWarning``.

    Raises:
        InputError: The file cannot be read, is malformed, or could be read in two ways.

    Example:
        >>> read_instance("instances/mwtm/org-tree.csv", weights="instances/mwtm/org-weights.csv")
        <Instance: 7 nodes, 3 tasks>
    """
    name, options = display_name(path), ReadingOptions(**keywords)
    options = replace(options, default_weight=_weight(options.default_weight))
    encoding, strict = options.encoding, options.strict

    def refuse_table_options(kind: str) -> None:
        if options.speak_of_tables:
            raise InputError(f"--weights, --default-weight and the like are for tables, not {kind}")

    with blaming(name), collector_paused():
        if suffix_of(path) == ".npz":
            refuse_table_options("NPZ")
            with open(path, "rb") as file:
                return _from_npz(file, SourceFile(name, "", strict))
        data = read_bytes(path)
        if data.startswith(ZIP_MAGIC) and b"parent.npy" in data:
            refuse_table_options("NPZ")
            return _from_npz(io.BytesIO(data), SourceFile(name, "", strict))
        content: Json | SourceFile | bytes = data
        if not (is_workbook(data) or data.startswith(_NPY_MAGIC)):
            content = decode(data, name, encoding=encoding, strict=strict)
            if is_json(content):
                content = Json(content)
                if not nested_json.holds_a_tree(content, options):
                    refuse_table_options("a JSON instance")
                    return instance_json.parse_instance(content)
            elif suffix_of(path) in (".cnf", ".wcnf") or has_header(content):
                raise _FormulaError(data, name)
        from mwtm_reduce.formats import trees  # only here, since JSON and NPZ need none of it

        return trees.parse_instance(content, path, options)


def _weight(value: object) -> Decimal | None:
    if str(value).lower().lstrip("+-") in ("inf", "infinity"):
        return Decimal(str(value))
    return None if value is None else to_decimal(value, "--default-weight")


def _from_npz(file: IO[bytes], source: SourceFile) -> Instance:
    instance = located(lambda: instance_npz.parse_instance(file), lambda e: source.error(e.message))
    for warning in instance.warnings:
        source.warn(warning)
    return replace(instance, warnings=tuple(source.warnings))


def read_instance_or_formula(
    path: PathLike, reading: FormulaOptions, **options: Any
) -> Instance | Formula:
    if reading.format:
        return reading.read(path)
    try:
        return read_instance(path, **options)
    except _FormulaError as found:
        return parse_formula(found.data, display_name(path), reading)


def is_json(source: SourceFile) -> bool:
    return suffix_of(source.name) == ".json" or bool(re.match(r"\s*(\[\s*)?{", source.text))


def format_for(path: PathLike, chosen: str | None, known: tuple[str, ...]) -> str:
    """The chosen format, else the one that the extension names, else the first known one."""
    kind = (chosen or suffix_of(path)[1:] or known[0]).lower()
    if kind not in known:
        message = f"cannot write the format {quoted(kind)}; use one of {', '.join(known)}"
        raise InputError(message, display_name(path) if chosen is None else None)
    return kind


def write_instance(
    instance: Instance, path: PathLike, *, format: str | None = None, origin: str | None = None
) -> None:
    """Write an instance as JSON, CSV or NPZ. NPZ does not keep names.

    Args:
        instance: What to write.
        path: The file, which is replaced only once the new one is whole.
        format: "json", "csv" or "npz", in place of the file's extension.
        origin: A note of how the instance was made.

    Raises:
        InputError: The file cannot be written, or the format cannot hold a name or a weight.

    Example:
        >>> write_instance(read_instance("instances/mwtm/org.csv"), "org.json")
    """
    kind = format_for(path, format, FORMATS)
    if kind == "npz":
        with atomic(path) as file:
            instance_npz.write_instance(instance, file, origin)
    elif kind == "csv":
        write_text(path, writer.format_instance(instance, origin))
    else:
        write_text(path, instance_json.format_instance(instance, origin))
