"""The study's heat maps."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from mwtm_reduce.output.figures import figure_bytes, plain_text
from mwtm_reduce.workflows.study.summary import CellSummary
from mwtm_reduce.workflows.study.tables import TableStyle, ratio_text

_Measure = Callable[[CellSummary], float | None]
_MAPS: dict[str, tuple[str, str, _Measure]] = {
    "lp-calls": ("BOA's mean number of LP calls", ".2f", lambda cell: cell.mean("lp_calls")),
    "shortfall": ("BOA's mean shortfall from the optimum", ".2%", CellSummary.shortfall),
    "boa-speed": ("The ILP's time over BOA's", ".1f", lambda cell: cell.speed_up("boa")),
    "default-speed": ("The ILP's time over the default's", ".1f", lambda c: c.speed_up("auto")),
}


def heat_maps(layout: TableStyle) -> dict[str, bytes]:
    with plain_text():
        return {
            f"{name}.png": figure_bytes(_figure(layout, *m), "png") for name, m in _MAPS.items()
        }


def _figure(layout: TableStyle, title: str, form: str, measure: _Measure) -> Figure:
    rows, columns = layout.rows, layout.columns
    cells = [[layout.at(row, column) for column in columns] for row in rows]
    values = np.array([[cell and measure(cell) for cell in line] for line in cells], dtype=float)
    figure = Figure(
        figsize=(max(5.5, 2 + 0.8 * len(columns)), 1.6 + 0.36 * len(rows)), layout="tight"
    )
    axes = figure.add_subplot(title=title, xlabel="degree, tasks / nodes (* some timed out)")
    highest = float(np.nan_to_num(values).max()) or 1.0
    axes.imshow(values, cmap="Blues", vmin=0, vmax=highest, aspect="auto")
    axes.set_facecolor("#fff8c5")
    axes.set_xticks(range(len(columns)), [f"{d:g}, {ratio_text(r)}" for d, r in columns])
    axes.set_yticks(range(len(rows)), [f"{family}, {nodes}" for family, nodes in rows])
    for (y, x), value in np.ndenumerate(values):
        if cell := cells[y][x]:
            blank = "timeout" if cell.rows else "infeasible"
            late = "*" if cell.timeouts("ilp") or cell.timeouts("auto") else ""
            text = blank if np.isnan(value) else format(value, form) + late
            ink = "white" if value > 0.6 * highest else "black"
            axes.text(x, y, text, ha="center", va="center", size=8, color=ink)
    return figure
