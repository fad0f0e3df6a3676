"""The sheets of an Excel workbook, as rows of cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row, StoredNumber, trimmed
from mwtm_reduce.formats.text import ZIP_MAGIC, SourceFile

_FORMULA = re.compile(rb"[<:]f[ >/]")


def is_workbook(data: bytes) -> bool:
    return data.startswith(ZIP_MAGIC) and b"xl/workbook.xml" in data


def parse_sheet(
    data: bytes, source: SourceFile, name: str | None, flag: str, taken: str | None = None
) -> CellRows:
    """The named sheet, or else the only visible one that has a table and is not ``taken``."""
    import openpyxl  # slow to load

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            has_formulas = _inspect(data)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _choose(book.worksheets, name, flag, taken)
            if has_formulas:
                written = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
                _require_values(sheet, written[sheet.title], source)
            return CellRows(source, list(_rows(sheet)), sheet=sheet.title)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise source.error(f"the workbook is damaged or cut off: {quoted(error)}") from None


def _inspect(data: bytes) -> bool:
    """Refuse a workbook that unpacks past the limits. Returns whether it may hold formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.TEXT_BYTES:
            raise InputError(f"the workbook's unpacked size is past {limits.TEXT_BYTES >> 20} MiB")
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(_FORMULA.search(archive.read(name)) for name in sheets)


def _choose(sheets: list[Any], name: str | None, flag: str, taken: str | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs write a wrong extent, which would cut rows off
    if name is not None:
        found = [sheet for sheet in sheets if sheet.title.strip().lower() == name.strip().lower()]
        if not found:
            listed = ", ".join(quoted(sheet.title) for sheet in sheets[:12])
            raise InputError(f"{flag} names {quoted(name)}, but the sheets are {listed}")
        return found[0]
    found = sheets
    for keep in (lambda s: s.sheet_state == "visible", lambda s: s.title != taken, _has_table):
        if len(found) > 1:
            found = [sheet for sheet in found if keep(sheet)] or found
    if len(found) > 1:
        listed = ", ".join(quoted(sheet.title) for sheet in found[:12])
        raise InputError(f"the workbook has the sheets {listed}; choose one with {flag}")
    return found[0]


def _has_table(sheet: Any) -> bool:
    wide = (row for row in _rows(sheet) if sum(map(bool, row.cells)) > 1)
    return next(wide, None) is not None and next(wide, None) is not None


def _limited(rows: Iterator[tuple[Any, ...]]) -> Iterator[tuple[int, tuple[Any, ...]]]:
    cells = 0
    for line, row in enumerate(rows, 1):
        cells += len(row) + 1
        limits.require_within(cells, limits.TEXT_WEIGHTS, "cells for a sheet")
        yield line, row


def _rows(sheet: Any) -> Iterator[Row]:
    for line, values in _limited(sheet.iter_rows(values_only=True)):
        cells = ["" if value is None else _text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _text(value: object) -> str:
    if type(value) is float:
        # A spreadsheet shows and compares 15 digits; the rest is the noise of its arithmetic.
        return StoredNumber(int(Decimal(repr(value))) if value.is_integer() else f"{value:.15g}")
    return trimmed(str(value))


def _require_values(sheet: Any, written: Any, source: SourceFile) -> None:
    """A formula that no spreadsheet has worked out would pass for a blank."""
    written.reset_dimensions()
    for (line, cells), formulas in zip(_limited(sheet.iter_rows()), written.rows, strict=True):
        for cell, formula in zip(cells, formulas, strict=True):
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                message = f"the formula in {formula.coordinate} has no saved value"
                raise source.error(f"{message}; open the workbook and save it again", line)
