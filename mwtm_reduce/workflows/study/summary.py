"""From rows to the means of each cell, and to the paper's claims."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from mwtm_reduce.workflows.study.grid import Cell
from mwtm_reduce.workflows.study.rows import INFEASIBLE, METHODS, SOLVED, TIMEOUT, Row, draw_of


@dataclass(frozen=True)
class CellSummary:
    rows: list[Row]
    """Those of the feasible instances."""
    infeasible: int

    def mean(self, column: str) -> float | None:
        """None unless every feasible instance has a value. A timeout counts as its limit."""
        values = [row[column] for row in self.rows]
        return fmean(map(float, values)) if values and all(values) else None

    def timeouts(self, method: str) -> int:
        return sum(row[f"{method}_status"] == TIMEOUT for row in self.rows)

    def shortfalls(self) -> list[float]:
        """BOA's, as fractions of the optimum, or of the LP bound where that is not known."""
        rows = [row for row in self.rows if row["boa_status"] == SOLVED]
        best = [float(row["ilp_weight"] or row["auto_weight"] or row["lp_bound"]) for row in rows]
        pairs = zip(rows, best, strict=True)
        return [(top - float(row["boa_weight"])) / max(abs(top), 1) for row, top in pairs]

    def shortfall(self) -> float | None:
        return fmean(found) if (found := self.shortfalls()) else None

    def speed_up(self, method: str) -> float | None:
        ilp, other = self.mean("ilp_seconds"), self.mean(f"{method}_seconds")
        return ilp / other if ilp and other else None


def by_cell(rows: Iterable[Row]) -> dict[Cell, CellSummary]:
    grouped: dict[Cell, list[Row]] = {}
    for row in rows:
        grouped.setdefault(draw_of(row).cell, []).append(row)
    summaries = {}
    for cell, group in sorted(grouped.items()):
        feasible = [row for row in group if row["status"] != INFEASIBLE]
        summaries[cell] = CellSummary(feasible, len(group) - len(feasible))
    return summaries


def by_family(cells: dict[Cell, CellSummary]) -> dict[str, dict[str, Any]]:
    """The figures that bear on the paper's claims."""
    figures = {}
    for family in dict.fromkeys(cell.family for cell in cells):
        own = [summary for cell, summary in cells.items() if cell.family == family]
        solved = [summary for summary in own if summary.rows]
        whole = CellSummary([r for s in own for r in s.rows], sum(s.infeasible for s in own))
        exact = [row for row in whole.rows if row["ilp_weight"] and row["auto_weight"]]
        figures[family] = {
            "feasible": len(whole.rows),
            "infeasible": whole.infeasible,
            "cells": len(solved),
            "lp_calls": whole.mean("lp_calls"),
            "mean_shortfall": whole.shortfall(),
            "worst_cell_shortfall": max((s.shortfall() or 0 for s in solved), default=None),
            "boa_optimal": whole.shortfalls().count(0),
            "boa_faster_cells": sum((s.speed_up("boa") or 0) > 1 for s in solved),
            "auto_faster_cells": sum((s.speed_up("auto") or 0) > 1 for s in solved),
            "disagreements": sum(row["ilp_weight"] != row["auto_weight"] for row in exact),
            "timeouts": {method: whole.timeouts(method) for method in METHODS},
            "seconds": {method: whole.mean(f"{method}_seconds") for method in METHODS},
        }
    return figures
