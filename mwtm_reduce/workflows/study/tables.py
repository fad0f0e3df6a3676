"""The study's tables: a row per family and size, and a column per degree and task ratio."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mwtm_reduce.output.wording import columns
from mwtm_reduce.workflows.study.grid import Cell
from mwtm_reduce.workflows.study.rows import METHODS
from mwtm_reduce.workflows.study.summary import CellSummary

_LABELS = {"ilp": "ILP", "boa": "BOA", "auto": "default"}
_KEY = (
    "Each value is the mean over a cell's feasible instances. 'infeasible' marks a cell with none, "
    "and (k) one with only k. 'timeout' marks a method that ran out of time, and > a mean that "
    "counts such runs at the limit."
)


@dataclass(frozen=True)
class TableStyle:
    cells: dict[Cell, CellSummary]

    @property
    def rows(self) -> list[tuple[str, int]]:
        return sorted({(cell.family, cell.nodes) for cell in self.cells})

    @property
    def columns(self) -> list[tuple[float, float]]:
        return sorted({(cell.degree, cell.ratio) for cell in self.cells})

    def at(self, row: tuple[str, int], column: tuple[float, float]) -> CellSummary | None:
        return self.cells.get(Cell(*row, *column))


def ratio_text(ratio: float) -> str:
    return str(Fraction(ratio).limit_denominator(1000))


def _value(summary: CellSummary | None, column: str, places: int) -> str:
    if summary is None or not summary.rows:
        return "" if summary is None else "infeasible"
    if (mean := summary.mean(column)) is None:
        return "timeout"
    late = column.endswith("_seconds") and summary.timeouts(column.partition("_")[0])
    text = f">{mean:.{places}f}" if late else f"{mean:.{places}f}"
    return f"{text} ({len(summary.rows)})" if summary.infeasible else text


def _table(
    title: str, layout: TableStyle, heads: list[tuple[str, tuple[float, float], str]], places: int
) -> Iterator[str]:
    yield f"\n## {title}\n"
    yield "| Weights | Nodes | " + " | ".join(head for head, _, _ in heads) + " |"
    yield "|---" + "|--:" * (len(heads) + 1) + "|"
    for row in layout.rows:
        values = (_value(layout.at(row, column), field, places) for _, column, field in heads)
        yield f"| {row[0]} | {row[1]} | " + " | ".join(values) + " |"


def markdown_tables(layout: TableStyle) -> str:
    """The paper's seven: LP calls, and then times and weights for each degree."""
    heads = [(f"degree {d:g}, {ratio_text(r)}", (d, r), "lp_calls") for d, r in layout.columns]
    lines = ["# BOA against the exact ILP\n", _KEY, *_table("LP calls", layout, heads, 2)]
    for degree in sorted({degree for degree, _ in layout.columns}, reverse=True):
        for field, places in (("seconds", 4), ("weight", 1)):
            heads = [
                (f"{ratio_text(r)} {_LABELS[method]}", (d, r), f"{method}_{field}")
                for d, r in layout.columns
                for method in METHODS
                if d == degree
            ]
            lines += _table(f"{field.capitalize()} at degree {degree:g}", layout, heads, places)
    return "\n".join(lines) + "\n"


def claims_text(families: dict[str, dict[str, Any]]) -> str:
    def number(key: str, form: str) -> Callable[[dict[str, Any]], str]:
        return lambda figures: "-" if figures[key] is None else format(figures[key], form)

    lines: dict[str, Callable[[dict[str, Any]], str]] = {
        "feasible instances": lambda f: f"{f['feasible']} of {f['feasible'] + f['infeasible']}",
        "BOA's mean LP calls": number("lp_calls", ".2f"),
        "its mean shortfall": number("mean_shortfall", ".2%"),
        "that of its worst cell": number("worst_cell_shortfall", ".2%"),
        "instances where it is optimal": number("boa_optimal", "d"),
        "cells where it beats the ILP's time": lambda f: f"{f['boa_faster_cells']} of {f['cells']}",
        "cells where the default solver does": lambda f: (
            f"{f['auto_faster_cells']} of {f['cells']}"
        ),
        "optima on which those two differ": number("disagreements", "d"),
        "timeouts: ILP, BOA, default": lambda f: ", ".join(map(str, f["timeouts"].values())),
    }
    rows = [
        ["", *families],
        *([name, *map(text, families.values())] for name, text in lines.items()),
    ]
    return columns(rows, right=range(1, len(families) + 1))
