"""Small pieces of text that every output uses."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from decimal import Decimal

from rich.cells import cell_len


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


def clause_text(clause: Sequence[int], longest: int = 12) -> str:
    shown = [*map(literal_text, clause[:longest]), *["…"] * (len(clause) > longest)]
    return "(" + " \N{LOGICAL OR} ".join(shown) + ")"


def columns(rows: Iterable[Sequence[str]], right: Container[int] = (), indent: int = 2) -> str:
    """Rows as aligned lines. The columns in ``right`` are aligned to the right."""
    table = [[(text, cell_len(text)) for text in map(plain, row)] for row in rows]
    widths = [max(width for _, width in column) for column in zip(*table, strict=True)]
    lines = []
    for row in table:
        cells = []
        for at, (text, width) in enumerate(row):
            padding = " " * (widths[at] - width)
            cells.append(padding + text if at in right else text + padding)
        lines.append(" " * indent + "   ".join(cells).rstrip())
    return "\n".join(lines)
