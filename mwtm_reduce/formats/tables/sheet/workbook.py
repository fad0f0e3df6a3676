"""The sheets of an Excel workbook, as rows of cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.account import on_lines, some_of
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row, StoredNumber, indent_of, trimmed
from mwtm_reduce.formats.text import ZIP_MAGIC, SourceFile

_FORMULA = re.compile(rb"[<:]f[ >/]")
_MERGED = re.compile(rb"""[<:]mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ROW = re.compile(rb"[<:]row ([^>]*)")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")


def is_workbook(data: bytes) -> bool:
    return data.startswith(ZIP_MAGIC) and b"xl/workbook.xml" in data


def parse_sheet(
    data: bytes,
    source: SourceFile,
    name: str | None,
    flag: str,
    taken: str | None = None,
    spoken_for: Iterable[str | None] = (),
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
            if name is None:
                known = (sheet.title, taken, *spoken_for)
                others = [other for other in book.worksheets if other.title not in known]
                if unread := some_of((s.title for s in others if next(_rows(s), None)), 12):
                    chosen = quoted(sheet.title)
                    source.warn(f"read the sheet {chosen} and not {unread}; {flag} chooses")
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                # A sheet that is opened only for reading tells nothing of its layout.
                layout = archive.read(sheet._worksheet_path)
            rows = list(_rows(sheet))
            _warn_of_hidden_rows(source, layout, rows)
            indents = partial(_indents, sheet, layout)
            return CellRows(source, rows, None, sheet.title, indents, _fill_merged(layout, rows))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise source.error(f"the workbook is damaged or cut off: {quoted(error)}") from None


def _fill_merged(layout: bytes, rows: list[Row]) -> list[tuple[int, int]]:
    """A value fills its range. Text fills only the first column, since across it is a caption."""
    from openpyxl.utils import range_boundaries

    lines, spans = [row.line for row in rows], []
    for reference in _MERGED.findall(layout) if b"mergeCell" in layout else ():
        left, top, right, bottom = (int(edge or 1) for edge in range_boundaries(reference.decode()))
        inside = rows[bisect_left(lines, top) : bisect_right(lines, bottom)]
        if not inside or inside[0].line != top or len(inside[0].cells) < left:
            continue
        value = inside[0].cells[left - 1]
        is_number = isinstance(value, StoredNumber) or value.lstrip("-").isdecimal()
        if top == lines[0] or not is_number:
            right = left
        limits.require_within(len(inside) * right, limits.TEXT_WEIGHTS, "merged cells")
        for row in inside:
            row.cells.extend([""] * (right - len(row.cells)))
            row.cells[left - 1 : right] = [value] * (right - left + 1)
        if bottom > top:
            spans.append((top, bottom))
    return spans


def _row_attributes(layout: bytes, name: bytes) -> dict[int, bytes]:
    tags = _ROW.findall(layout) if name + b"=" in layout else []
    attributes = (dict(_ATTRIBUTE.findall(tag)) for tag in tags)
    return {int(own[b"r"]): own[name] for own in attributes if name in own and b"r" in own}


def _warn_of_hidden_rows(source: SourceFile, layout: bytes, rows: list[Row]) -> None:
    """Those of a group that is folded away are plainly part of the table."""
    flags = _row_attributes(layout, b"hidden")
    hidden = {line for line, flag in flags.items() if flag in (b"1", b"true")}
    hidden -= _groups(layout).keys() if hidden else set()
    if lines := [row.line for row in rows if row.line in hidden]:
        message = f"read hidden rows too ({on_lines(lines)}); to leave them out, delete them"
        source.warn(message, lines[0])


def _groups(layout: bytes) -> dict[int, int]:
    levels = _row_attributes(layout, b"outlineLevel")
    return {line: int(level) for line, level in levels.items() if int(level)}


def _indents(sheet: Any, layout: bytes, column: int) -> dict[int, int]:
    """By the cells' own indents and spaces, or else by the levels of grouped rows."""
    found = {}
    for line, (cell,) in _limited(sheet.iter_rows(min_col=column + 1, max_col=column + 1)):
        if isinstance(cell.value, str):
            found[line] = 4 * int(cell.alignment.indent or 0) + indent_of(cell.value)
    return found if len(set(found.values())) > 1 else _groups(layout)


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
