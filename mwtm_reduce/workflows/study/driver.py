"""Running the study into a folder."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mwtm_reduce.formats.files import write_folder
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.workflows.study.grid import ParameterGrid
from mwtm_reduce.workflows.study.heat_maps import heat_maps
from mwtm_reduce.workflows.study.journal import open_journal
from mwtm_reduce.workflows.study.rows import METHODS
from mwtm_reduce.workflows.study.summary import by_cell, by_family
from mwtm_reduce.workflows.study.tables import TableStyle, markdown_tables

_MEASURE = "mwtm_reduce.workflows.study.rows:measure"
_SECONDS_TO_START = 60


@dataclass
class Study:
    planned: int
    resumed: int
    done: int
    interrupted: bool
    families: dict[str, dict[str, Any]]


def run_study(
    grid: ParameterGrid,
    path: Path,
    runner: Runner,
    time_limit: float,
    on_row: Callable[[str | None], None],
) -> Study:
    """Add the missing rows to the CSV file ``path``, and write tables and heat maps beside it.

    ``on_row`` is called for each instance, with what went wrong if its job failed.
    """
    draws, interrupted = grid.draws(), False
    with open_journal(path) as journal:
        todo = [draw for draw in draws if draw not in journal.rows]
        for _ in range(len(draws) - len(todo)):
            on_row(None)
        jobs = ((draw, (draw, time_limit)) for draw in todo)
        try:
            for event in runner.run(
                _MEASURE, jobs, len(METHODS) * (time_limit + _SECONDS_TO_START)
            ):
                if event.value:
                    journal.add(event.value)
                on_row(None if event.value else f"{event.key} {event.error or 'did not end'}")
        except KeyboardInterrupt:
            interrupted = True
        rows = [journal.rows[draw] for draw in draws if draw in journal.rows]
    layout = TableStyle(by_cell(rows))
    if rows and not interrupted:
        files = {"tables.md": markdown_tables(layout).encode(), **heat_maps(layout)}
        write_folder(path.parent, {f"{path.stem}-{name}": data for name, data in files.items()})
    return Study(
        len(draws), len(draws) - len(todo), len(rows), interrupted, by_family(layout.cells)
    )
