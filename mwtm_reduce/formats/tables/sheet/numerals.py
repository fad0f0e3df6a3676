"""Numbers as spreadsheets write them: decimal commas, thousands separators and currency signs."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.tables.sheet.cells import MISSING, StoredNumber, filled
from mwtm_reduce.formats.tables.sheet.table import Table

_CODES = "AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|INR|JPY|MXN|NOK|NZD|PLN|SEK|USD|ZAR"
_CURRENCY = re.compile(rf"\s*(?:(?:R|US)?[$€£¥₹₩₽₺]|{_CODES}|zł|Kč|kr\.?)\s*")
_SPACING = re.compile(r"(?<=\d)[\s'\u2019](?=\d)")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF0B, 0xFF1A)}
_TO_ASCII = {0x2212: ord("-"), 0x2013: ord("-")} | _FULL_WIDTH
_INFINITY = re.compile(r"([-+]?)(?:inf|infinity|∞)", re.IGNORECASE)
_FAILED_AMOUNT = re.compile(r"#.*|\W*\d[\d.,]*\D*")  # such as #REF! or 3 years
_MARK_NAMES = {"point": ".", "comma": ",", ".": ".", ",": ","}


def _pattern(mark: str, separator: str) -> re.Pattern[str]:
    # Groups of three, or the Indian groups of two before a last three.
    grouped = "|".join(
        rf"[1-9]\d{{0,2}}(?:{s}\d{{3}})+|[1-9]\d?(?:{s}\d\d)+{s}\d{{3}}" for s in (separator, " ")
    )
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d{{1,3}})?", re.ASCII
    )


_PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


def _reading(cell: str, mark: str) -> Decimal | None:
    """The cell's value if ``mark`` is the decimal mark, or None if it then is no number."""
    if infinity := _INFINITY.fullmatch(cell.translate(_TO_ASCII)):
        return Decimal(f"{infinity[1]}inf")
    text = _SPACING.sub(" ", _CURRENCY.sub("", cell.translate(_TO_ASCII)))
    if text == "-" != cell.translate(_TO_ASCII):
        return Decimal(0)  # the accounting format's zero, a dash beside the currency
    if text.endswith("%"):
        share = _reading(text[:-1].rstrip(), mark) if text.count("%") == 1 else None
        return None if share is None else share.scaleb(-2)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    if not _PATTERNS[mark].fullmatch(text):
        return None
    return Decimal(re.sub(r"[ ,]" if mark == "." else r"[ .]", "", text).replace(",", "."))


def is_numeral(cell: str) -> bool:
    return any(_reading(cell, mark) is not None for mark in _PATTERNS)


def is_numeric(table: Table, at: int) -> bool:
    """Whether at least half of what a column holds is numbers."""
    cells = filled(table.sample(at))[:200]
    return 2 * sum(cell.isdecimal() or is_numeral(cell) for cell in cells) >= len(cells)


def is_text(cells: Iterable[str], strictly: bool) -> bool:
    """Unless ``strictly``, a few cells that are no numbers are slips among weights."""
    distinct = set(cells)
    others = [cell for cell in distinct if not (cell.isdecimal() or is_numeral(cell))]
    if strictly or not others:
        return bool(others)
    amounts = len(distinct) - len(others) + sum(map(bool, map(_FAILED_AMOUNT.fullmatch, others)))
    most_in_text = 1 / 2 if len(others) == len(distinct) else 1 / 5
    return amounts <= most_in_text * len(distinct)


@lru_cache(1 << 12)
def magnitude(cell: str) -> float:
    """Roughly how large a number is, and 0 for anything else."""
    size = abs(float(_reading(cell, ".") or _reading(cell, ",") or 0))
    return size if size < math.inf else 0


def parse_weights(
    table: Table, columns: Sequence[int], decimal: str | None
) -> list[list[Decimal | int | None]]:
    """The numbers in some columns, row by row, with None for a blank.

    One decimal mark holds for the whole table. Where the cells leave it open, as 1,234 does,
    ``decimal`` must settle it.
    """
    lines: dict[str, int] = {}
    for row in table.rows:
        for column in columns:
            lines.setdefault(row.cells[column], row.line)
    values: dict[str, Decimal | int | None] = {"": None}
    others = {}
    for cell, line in lines.items():
        if cell.isascii() and cell.isdigit() and len(cell) < 20:
            values[cell] = int(cell)
        elif isinstance(cell, StoredNumber):
            values[cell] = Decimal(cell)
        elif cell.lower() in MISSING:
            table.source.warn(f"read {quoted(cell)} as a blank weight", line)
            values[cell] = None
        elif cell:
            others[cell] = line
    mark = _decimal_mark(table, others, decimal)
    for cell, line in others.items():
        values[cell] = _reading(cell, mark)
        if values[cell] is None:
            heading = next(table.header.cells[at] for at in columns if cell in table.column(at))
            problem = (
                f"does not use the table's decimal mark {mark!r}"
                if is_numeral(cell)
                else "is not a number; a blank forbids a pair, and --ignore-columns drops a column"
            )
            raise table.source.error(
                f"the weight {quoted(cell)} under {quoted(heading)} {problem}", line
            )
    return [[values[row.cells[column]] for column in columns] for row in table.rows]


def _decimal_mark(table: Table, cells: dict[str, int], given: str | None) -> str:
    if given is not None:
        if given.lower() not in _MARK_NAMES:
            raise InputError(f"--decimal takes 'point' or 'comma', not {quoted(given)}")
        return _MARK_NAMES[given.lower()]
    doubtful = []
    for cell in cells:
        point, comma = _reading(cell, "."), _reading(cell, ",")
        if (point is None) != (comma is None):
            return "." if comma is None else ","
        if point != comma:
            doubtful.append(cell)
    # Where commas or spaces part the cells, a point is the mark unless a cell shows otherwise.
    for cell in doubtful:
        if table.delimiter not in (",", " ", None) or "," in cell:
            raise table.source.error(
                f"the weight {quoted(cell)} could be {_reading(cell, '.')} or "
                f"{_reading(cell, ',')}; remove its separator, or for an instance give "
                "--decimal point or --decimal comma",
                cells[cell],
            )
    return "."
