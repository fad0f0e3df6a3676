"""The Typer app. Commands import the library as they run, so that ``--help`` is instant."""

import os
from typing import Annotated

import typer

from mwtm_cli import auditing, checking, gadgets, instances, problems, reducing, solving, studying
from mwtm_cli.exits import Commands, guarded
from mwtm_reduce import __version__

# Nothing here gains from threaded linear algebra, and starting its threads takes time and memory.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

app = typer.Typer(
    cls=Commands,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"mwtm-reduce {__version__}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Check the reductions from SAT to Maximum Weight Tree Matching (MWTM), and solve MWTM.

    \b
    Examples:
      mwtm-reduce check formula.cnf
      mwtm-reduce solve org.csv

    \b
    Exit codes: 0 agreed, solved or valid; 1 mismatch, infeasible or invalid; 2 bad input;
    3 undecided; 70 internal failure; 130 interrupted.
    """


for command in (
    checking.check,
    reducing.reduce,
    reducing.extract,
    solving.solve,
    solving.verify,
    auditing.audit,
    problems.problems,
    studying.experiment,
    instances.generate,
    instances.convert,
    instances.draw,
):
    app.command()(guarded(command))
app.add_typer(gadgets.app, name="gadget")
