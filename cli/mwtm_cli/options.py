"""Options that several commands share."""

from __future__ import annotations

from typing import Annotated, Any

from typer import Argument, Option

FormulaFile = Annotated[str, Argument(metavar="FILE", help="DIMACS CNF or WCNF; - for stdin.")]
InstanceFile = Annotated[str, Argument(metavar="INSTANCE", help="JSON, CSV or NPZ; - for stdin.")]
Output = Annotated[
    str, Option("-o", "--output", metavar="FILE", help="Where to write; - for stdout.")
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Quiet = Annotated[bool, Option("-q", "--quiet", help="Print only the answer and errors.")]
Seed = Annotated[int, Option(min=0, metavar="N", help="The random seed.")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Stop after this long.")]
Jobs = Annotated[int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes to run.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Max = Annotated[bool, Option("--max", help="Use the MaxSAT reduction. WCNF implies it.")]
Strict = Annotated[bool, Option("--strict", help="Make every warning about the input an error.")]
IgnoreHeader = Annotated[
    bool, Option("--ignore-header", help="Accept fewer clauses than the header declares.")
]
FormulaFormat = Annotated[
    str | None, Option(metavar="cnf|wcnf", help="What a formula with no header holds.")
]
Enforcement = Annotated[
    str, Option(metavar="paper|tight", help="With --max: what an enforcement task earns.")
]
Reduction = Annotated[
    str | None, Option(metavar="FILE.py:FUNCTION", help="Test your own reduction instead.")
]
Certificate = Annotated[
    str | None, Option(metavar="FOLDER", help="Save the answer with its proof, for verify.")
]
Minimize = Annotated[bool, Option("--minimize", help="Seek the least total weight.")]
OptionalTasks = Annotated[bool, Option("--optional-tasks", help="Tasks may be left out.")]

Weights = Annotated[str | None, Option(metavar="FILE", help="CSV: a second table, of weights.")]
IdColumn = Annotated[str | None, Option(metavar="NAME", help="CSV: the column of node ids.")]
ParentColumn = Annotated[str | None, Option(metavar="NAME", help="CSV: the column of parents.")]
DefaultWeight = Annotated[
    str | None, Option(metavar="W", help="CSV: for blank and unlisted pairs, else forbidden.")
]
Encoding = Annotated[str | None, Option(metavar="NAME", help="CSV: a code page, such as cp1250.")]
Delimiter = Annotated[str | None, Option(metavar="CHAR", help="CSV: one character, or 'tab'.")]
DecimalMark = Annotated[str | None, Option(metavar="point|comma", help="CSV: the decimal mark.")]
IgnoreColumns = Annotated[
    str | None, Option(metavar="LIST", help="CSV: columns that are no tasks.")
]
Layout = Annotated[str | None, Option(metavar="long|wide", help="CSV: the shape of --weights.")]

_READING = (
    *("weights", "id_column", "parent_column", "default_weight"),
    *("encoding", "delimiter", "decimal", "layout", "ignore_columns", "strict"),
)


def reading(arguments: dict[str, Any]) -> dict[str, Any]:
    """Of a command's arguments, the keywords for ``read_instance``."""
    return {name: arguments[name] for name in _READING}
