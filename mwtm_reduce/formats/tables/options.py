"""What a user can say about how tables are to be read. Each field is a flag of the same name."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.problem.roll_up import SCORES

_CHOICES = {"layout": ("long", "wide"), "unknown_parents": ("error", "root"), "roll_up": SCORES}


@dataclass(frozen=True)
class TableOptions:
    id_column: str | None = None
    parent_column: str | None = None
    path_column: str | None = None
    path_separator: str | None = None
    level_columns: tuple[str, ...] = ()
    label_column: str | None = None
    unknown_parents: str = "error"
    node_column: str | None = None
    task_column: str | None = None
    weight_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
    layout: str | None = None
    default_weight: Decimal | None = None
    roll_up: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    weights_sheet: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                listed = " or ".join(map(repr, choices))
                raise InputError(f"--{name.replace('_', '-')} takes {listed}, not {quoted(value)}")
        if sum(map(bool, (self.parent_column, self.path_column, self.level_columns))) > 1:
            raise InputError("give only one of --parent-column, --path-column and --level-columns")
        if self.layout == "wide" and (self.task_column or self.weight_column):
            raise InputError("--task-column and --weight-column are for --layout long")

    @property
    def tree_columns(self) -> list[str]:
        named = self.id_column, self.parent_column, self.path_column, *self.level_columns
        return [name for name in named if name]

    @property
    def weights_columns(self) -> list[str]:
        return [name for name in (self.node_column, self.task_column, self.weight_column) if name]

    @property
    def says_long(self) -> bool:
        return self.layout == "long" or bool(self.task_column or self.weight_column)
