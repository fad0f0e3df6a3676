"""Small pieces of text that every output uses."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from decimal import Decimal
from itertools import zip_longest
from textwrap import wrap

from rich.cells import cell_len

_INDENT, _GAP, _NARROWEST = "  ", "   ", 12


def plain(text: str, longest: int | None = None) -> str:
    """A user's text on one line, with control characters spelled out, and cut if too long."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return text if longest is None or len(text) <= longest else text[: longest - 1] + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def numeral(value: object) -> str:
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def percent(fraction: float) -> str:
    return f"{Decimal(f'{100 * fraction:.3g}'):f}%"


def literal_text(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def clause_text(
    clause: Sequence[int], longest: int = 12, name: Callable[[int], str] = literal_text
) -> str:
    shown = list(map(name, clause[:longest]))
    if len(clause) > longest:
        shown.append("…")
    return "(" + " \N{LOGICAL OR} ".join(shown) + ")"


def columns(
    rows: Iterable[Sequence[str]], right: Container[int] = (), width: int | None = None
) -> str:
    """Rows as aligned lines. The columns in ``right`` are aligned to the right.

    To keep within ``width``, the cells of the widest other columns go on over several lines.
    """
    table = [list(map(plain, row)) for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    while width and len(_INDENT) + sum(widths) + len(_GAP) * (len(widths) - 1) > width:
        widest = max((at for at in range(len(widths)) if at not in right), key=widths.__getitem__)
        if widths[widest] <= _NARROWEST:
            break
        widths[widest] -= 1
    lines = []
    for row in table:
        parts = [[t] if cell_len(t) <= w else wrap(t, w) for t, w in zip(row, widths, strict=True)]
        for texts in zip_longest(*parts, fillvalue=""):
            cells = []
            for at, text in enumerate(texts):
                padding = " " * (widths[at] - cell_len(text))
                cells.append(padding + text if at in right else text + padding)
            lines.append(_INDENT + _GAP.join(cells).rstrip())
    return "\n".join(lines)
