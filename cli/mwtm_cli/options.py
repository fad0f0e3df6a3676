"""Options that several commands share."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

InstanceFile = Annotated[
    str, Argument(metavar="INSTANCE", help="A table, a tree, JSON or NPZ; - for stdin.")
]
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
Enforcement = Annotated[
    str, Option(metavar="paper|tight", help="With --max: what an enforcement task earns.")
]
Reduction = Annotated[
    str | None, Option(metavar="FILE.py:FUNCTION", help="Use your own reduction instead.")
]
Certificate = Annotated[
    str | None, Option(metavar="FOLDER", help="Save the answer with its proof, for verify.")
]
Minimize = Annotated[bool, Option("--minimize", help="Seek the least total weight.")]
OptionalTasks = Annotated[bool, Option("--optional-tasks", help="Tasks may be left out.")]
