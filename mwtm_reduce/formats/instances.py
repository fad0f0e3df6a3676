"""Reading and writing an instance in whichever format its file has."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats import instance_csv, instance_json, instance_npz
from mwtm_reduce.formats.dimacs import Reading, parse_formula
from mwtm_reduce.formats.dimacs_tokens import has_header
from mwtm_reduce.formats.files import atomic, write_text
from mwtm_reduce.formats.text import (
    ZIP_MAGIC,
    PathLike,
    Source,
    blaming,
    decode,
    display_name,
    read_bytes,
    read_source,
    suffix_of,
)
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.instance import Instance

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
) -> Instance:
    """Read JSON, NPZ, one CSV table, or a CSV tree with a second table of ``weights``.

    The keywords are the command's flags of the same names; see docs/formats.md.
    """
    name = display_name(path)
    ignored = ignore_columns.split(",") if isinstance(ignore_columns, str) else ignore_columns or ()
    options = instance_csv.CsvOptions(
        id_column, parent_column, default_weight, delimiter, decimal, layout, tuple(ignored)
    )

    def refuse_csv_options(kind: str) -> None:
        if weights is not None or options != instance_csv.CsvOptions():
            raise InputError(f"--weights, --default-weight and the like are for CSV, not {kind}")

    def noted(instance: Instance) -> Instance:
        notes = Source(name, "", strict)
        for warning in instance.warnings:
            notes.warn(warning)
        return replace(instance, warnings=tuple(notes.warnings)) if notes.warnings else instance

    with blaming(name):
        if suffix_of(path) == ".npz":
            refuse_csv_options("NPZ")
            with open(path, "rb") as file:
                return noted(instance_npz.parse_instance(file))
        data = read_bytes(path)
        if data.startswith(ZIP_MAGIC) and b"parent.npy" in data:
            refuse_csv_options("NPZ")
            return noted(instance_npz.parse_instance(io.BytesIO(data)))
        source = decode(data, name, encoding=encoding, strict=strict)
        if is_json(source):
            refuse_csv_options("JSON")
            return instance_json.parse_instance(source)
        if suffix_of(path) in (".cnf", ".wcnf") or has_header(source):
            raise _FormulaError(data, name)
        second = None if weights is None else read_source(weights, encoding=encoding, strict=strict)
        return instance_csv.parse_instance(source, second, options)


def read_instance_or_formula(
    path: PathLike, reading: Reading, **options: Any
) -> Instance | Formula:
    if reading.format:
        return reading.read(path)
    try:
        return read_instance(path, **options)
    except _FormulaError as found:
        return parse_formula(found.data, display_name(path), reading)


def is_json(source: Source) -> bool:
    return suffix_of(source.name) == ".json" or source.text[:1000].lstrip().startswith("{")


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
        write_text(path, instance_csv.format_instance(instance, origin))
    else:
        write_text(path, instance_json.format_instance(instance, origin))
