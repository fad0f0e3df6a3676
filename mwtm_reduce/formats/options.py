"""What a user can say about how an instance is to be read.

This is the one list. The keywords of ``read_instance``, their documentation and the flags of every
command that reads an instance are made from it. It loads no library, so that ``--help`` is quick.
"""

from __future__ import annotations

import os
from dataclasses import dataclass, field, fields
from typing import Any

from mwtm_reduce.errors import InputError, quoted

_SHAPES = ("parent_column", "path_column", "level_columns", "outline_column", "flat")
_FOR_ANY_FILE = ("encoding", "strict")


def _option(value: str | None, text: str, default: object = None) -> Any:
    """``value`` is a word for what the flag takes, or its choices as ``a|b``. None for a switch."""
    return field(default=default, metadata={"value": value, "help": text})


def flag_for(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    weights: str | os.PathLike[str] | None = _option("FILE", "A second table, of weights.")
    default_weight: Any = _option(
        "W", "For blank and unlisted pairs, which are otherwise forbidden."
    )
    roll_up: str | None = _option("sum|f1|iou", "Score each node from what lies at or under it.")
    totals: bool = _option(None, "With --roll-up: a row's amounts include those below it.", False)
    background: str | int | None = _option(
        "LABEL", "With --roll-up: a label that counts towards a node's size, but is no task."
    )
    id_column: str | None = _option("NAME", "The tree's column of ids.")
    parent_column: str | None = _option("NAME", "The tree's column of parents.")
    unknown_parents: str = _option("error|root", "What a row is whose parent has no row.", "error")
    path_column: str | None = _option("NAME", "The tree's column of paths or outline numbers.")
    path_separator: str | None = _option("TEXT", "What parts the steps of a path.")
    root_last: bool = _option(None, "Paths end at the root, as www.example.org does.", False)
    level_columns: Any = _option("A,B,C", "The tree's columns, one per level, from the top.")
    outline_column: str | None = _option(
        "NAME", "The tree's column of levels, or of indented names."
    )
    flat: bool = _option(None, "The rows have no hierarchy: a plain assignment problem.", False)
    label_column: str | None = _option("NAME", "Names to show beside ids.")
    node_column: str | None = _option("NAME", "The weights' column of nodes.")
    task_column: str | None = _option("NAME", "The weights' column of tasks.")
    weight_column: str | None = _option("NAME", "The weights' column of weights.")
    unknown_nodes: str = _option(
        "error|skip", "What to do with weights for a node that the tree lacks.", "error"
    )
    rank: str | int | None = _option(
        "NAME", "Take labels from lineages, by a prefix such as f or a position."
    )
    keep_na: bool = _option(None, "NA, None and the like are labels and names, not blanks.", False)
    layout: str | None = _option("long|wide", "A row per pair, or a column per task.")
    task_columns: Any = _option("A,B", "These columns are the tasks, and no other.")
    ignore_columns: Any = _option("A,B", "Columns that are no tasks.")
    sheet: str | None = _option("NAME", "A workbook's sheet.")
    weights_sheet: str | None = _option("NAME", "The sheet of the weights.")
    encoding: str | None = _option("NAME", "A code page, such as cp1250.")
    delimiter: str | None = _option("CHAR", "One character, 'tab' or 'space'.")
    decimal: str | None = _option("MARK", "The decimal mark: point or comma.")
    strict: bool = _option(None, "Make every warning about the input an error.", False)

    def __post_init__(self) -> None:
        for option in fields(self):
            given, takes = getattr(self, option.name), option.metadata["value"] or ""
            if "," in takes:  # a list of names, which may come as one text
                names = given.split(",") if isinstance(given, str) else given or ()
                object.__setattr__(self, option.name, tuple(names))
            elif "|" in takes and given not in (None, *takes.split("|")):
                listed = " or ".join(map(repr, takes.split("|")))
                raise InputError(f"{flag_for(option.name)} takes {listed}, not {quoted(given)}")
        if len(given := [flag_for(name) for name in _SHAPES if getattr(self, name)]) > 1:
            raise InputError(f"give only one of {' and '.join(given)}")
        if self.layout == "wide" and (self.task_column or self.weight_column):
            raise InputError("--task-column and --weight-column are for --layout long")
        if self.task_columns and self.says_long:
            raise InputError(
                "--task-columns is for a column per task; with a row per pair, give --task-column"
            )
        if not self.roll_up and (self.totals or self.background is not None):
            raise InputError("--totals and --background go with --roll-up")

    @property
    def speak_of_tables(self) -> bool:
        return self != ReadingOptions(**{name: getattr(self, name) for name in _FOR_ANY_FILE})

    @property
    def tree_columns(self) -> list[str]:
        named = (
            self.id_column,
            self.parent_column,
            self.path_column,
            self.outline_column,
            *self.level_columns,
        )
        return [name for name in named if name]

    @property
    def weights_columns(self) -> list[str]:
        named = (self.node_column, self.task_column, self.weight_column, *self.task_columns)
        return [name for name in named if name]

    @property
    def says_long(self) -> bool:
        return self.layout == "long" or bool(self.task_column or self.weight_column or self.rank)
