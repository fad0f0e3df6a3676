"""One row of results: the three methods on one instance."""

from __future__ import annotations

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import checked_weight
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.workflows.study.grid import Cell, Draw

Row = dict[str, str]

METHODS = ("ilp", "boa", "auto")
COLUMNS = (
    *("version", "family", "nodes", "degree", "ratio", "tasks", "seed", "leaves", "status"),
    *(f"{method}_{field}" for method in METHODS for field in ("status", "weight", "seconds")),
    *("lp_calls", "lp_bound"),
)
VERSION = "1"
SOLVED, INFEASIBLE, TIMEOUT = "solved", "infeasible", "timeout"
_TIMED = "mwtm_reduce.workflows.study.timing:timed"


def measure(draw: Draw, time_limit: float) -> Row:
    instance, leaves = (made := draw.instance()), int(made.tree.is_leaf.sum())
    row: dict[str, object] = {"version": VERSION, **draw.cell._asdict(), "seed": draw.seed}
    row |= {"tasks": draw.cell.tasks, "leaves": leaves, "status": INFEASIBLE}
    if leaves >= draw.cell.tasks:
        for method in METHODS:
            row |= _run(method, instance, time_limit)
        row["status"] = TIMEOUT if TIMEOUT in row.values() else SOLVED
    return {column: str(row.get(column, "")) for column in COLUMNS}


def _run(method: str, instance: Instance, time_limit: float) -> dict[str, object]:
    with WorkerGroup() as workers:
        workers.start(method, _TIMED, method, instance, reports=True)
        next(workers.events(Deadline(None))).unwrap()
        ended = next(workers.events(Deadline(time_limit)), None)
    outcome, seconds = ended.unwrap() if ended else (None, time_limit)
    if outcome is None or seconds > time_limit:
        return {f"{method}_status": TIMEOUT, f"{method}_seconds": time_limit}
    weight = checked_weight(instance, outcome.placement)
    fields = {"status": SOLVED, "weight": weight, "seconds": f"{seconds:.5f}"}
    row: dict[str, object] = {f"{method}_{name}": value for name, value in fields.items()}
    if method == "boa":
        row |= {"lp_calls": outcome.lp_calls, "lp_bound": round(outcome.lp_bound, 4)}
    return row


def draw_of(row: Row) -> Draw:
    cell = Cell(row["family"], int(row["nodes"]), float(row["degree"]), float(row["ratio"]))
    return Draw(cell, int(row["seed"]))
