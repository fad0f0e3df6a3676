"""Reading and writing an instance in whichever format its file has."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import IO, Any

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.forking import NO_FORK
from mwtm_reduce.formats import instance_json, instance_npz, nested_json
from mwtm_reduce.formats.dimacs import FormulaOptions, parse_formula
from mwtm_reduce.formats.dimacs_tokens import has_header
from mwtm_reduce.formats.files import atomic, write_text
from mwtm_reduce.formats.json_text import Json
from mwtm_reduce.formats.tables import writer
from mwtm_reduce.formats.tables.options import TableOptions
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
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.units import to_decimal
from mwtm_reduce.workers.memory import collector_paused

FORMATS = ("json", "csv", "npz")


class _FormulaError(InputError):
    """It keeps the bytes, since standard input cannot be read twice."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__("this is a formula, not an instance; use check or reduce on it", name)
        self.data = data


def read_instance(
    path: PathLike,
    *,
    weights: PathLike | None = None,
    id_column: str | None = None,
    parent_column: str | None = None,
    default_weight: object = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
    ignore_columns: str | Sequence[str] | None = None,
    strict: bool = False,
    path_column: str | None = None,
    path_separator: str | None = None,
    level_columns: str | Sequence[str] | None = None,
    label_column: str | None = None,
    unknown_parents: str = "error",
    node_column: str | None = None,
    task_column: str | None = None,
    weight_column: str | None = None,
    roll_up: str | None = None,
    sheet: str | None = None,
    weights_sheet: str | None = None,
) -> Instance:
    """Read JSON, NPZ, one table, or a tree in any shape with a table of ``weights``.

    The keywords are the command's flags of the same names; see docs/tables.md.
    """
    name = display_name(path)
    options = TableOptions(
        id_column=id_column,
        parent_column=parent_column,
        path_column=path_column,
        path_separator=path_separator,
        level_columns=_names(level_columns),
        label_column=label_column,
        unknown_parents=unknown_parents,
        node_column=node_column,
        task_column=task_column,
        weight_column=weight_column,
        ignore_columns=_names(ignore_columns),
        layout=layout,
        default_weight=_weight(default_weight),
        roll_up=roll_up,
        delimiter=delimiter,
        decimal=decimal,
        sheet=sheet,
        weights_sheet=weights_sheet,
    )

    def refuse_table_options(kind: str) -> None:
        if weights is not None or options != TableOptions():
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
        if not is_workbook(data):
            content = decode(data, name, encoding=encoding, strict=strict)
            if is_json(content):
                content = Json(content)
                if not nested_json.is_nested(content):
                    refuse_table_options("a JSON instance")
                    return instance_json.parse_instance(content)
            elif suffix_of(path) in (".cnf", ".wcnf") or has_header(content):
                raise _FormulaError(data, name)
        with NO_FORK:  # loaded only here, since JSON and NPZ need none of its readers
            from mwtm_reduce.formats import trees
        return trees.parse_instance(content, path, weights, options, encoding, strict)


def _names(names: str | Sequence[str] | None) -> tuple[str, ...]:
    return tuple(names.split(",") if isinstance(names, str) else names or ())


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
    """Write JSON, CSV or NPZ, by ``format`` or the extension. NPZ does not keep names.

    ``origin`` records how the instance was made.
    """
    kind = format_for(path, format, FORMATS)
    if kind == "npz":
        with atomic(path) as file:
            instance_npz.write_instance(instance, file, origin)
    elif kind == "csv":
        write_text(path, writer.format_instance(instance, origin))
    else:
        write_text(path, instance_json.format_instance(instance, origin))
