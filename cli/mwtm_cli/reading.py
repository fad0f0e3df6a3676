"""The options that say how an instance is read, for every command that reads one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

from mwtm_cli.exits import Exit
from mwtm_cli.options import Strict

ReadingKeywords = dict[str, Any]
"""Keywords for ``read_instance``."""

_OPTIONS = {
    "weights": ("FILE", "A second table, of weights."),
    "default_weight": ("W", "For blank and unlisted pairs, which are otherwise forbidden."),
    "roll_up": ("sum|f1|iou", "Score each node from what lies at or under it."),
    "id_column": ("NAME", "The tree's column of ids."),
    "parent_column": ("NAME", "The tree's column of parents."),
    "unknown_parents": ("error|root", "What a row is whose parent has no row."),
    "path_column": ("NAME", "The tree's column of paths or outline numbers."),
    "path_separator": ("TEXT", "What parts the steps of a path."),
    "level_columns": ("A,B,C", "The tree's columns, one per level, from the top."),
    "label_column": ("NAME", "Names to show beside ids."),
    "node_column": ("NAME", "The weights' column of nodes."),
    "task_column": ("NAME", "The weights' column of tasks."),
    "weight_column": ("NAME", "The weights' column of weights."),
    "layout": ("long|wide", "A row per pair, or a column per task."),
    "ignore_columns": ("A,B", "Columns that are no tasks."),
    "sheet": ("NAME", "A workbook's sheet."),
    "weights_sheet": ("NAME", "The sheet of the weights."),
    "encoding": ("NAME", "A code page, such as cp1250."),
    "delimiter": ("CHAR", "One character, or 'tab'."),
    "decimal": ("point|comma", "The decimal mark."),
}


def reads_an_instance(command: Callable[..., Exit]) -> Callable[..., Exit]:
    """Put the options in place of the command's argument ``reading``, and gather them into it."""
    kind = inspect.Parameter.KEYWORD_ONLY
    added = [inspect.Parameter("strict", kind, default=False, annotation=Strict)]
    for name, (metavar, text) in _OPTIONS.items():
        option = Annotated[str | None, Option(metavar=metavar, help=text)]
        added.append(inspect.Parameter(name, kind, default=None, annotation=option))

    @wraps(command)
    def run(**options: Any) -> Exit:
        reading = {parameter.name: options.pop(parameter.name) for parameter in added}
        return command(reading={k: v for k, v in reading.items() if v is not None}, **options)

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter for parameter in own if parameter.name != "reading"] + added
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
