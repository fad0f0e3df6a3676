"""The Typer app. Commands import the library as they run, so that ``--help`` is instant."""

import os
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.main import get_group

from mwtm_cli import auditing, checking, gadgets, instances, problems, reducing, solving, studying
from mwtm_cli.exits import Commands, Exit, guarded
from mwtm_reduce import __version__

# Nothing here gains from threaded linear algebra, and starting its threads takes time and memory.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_COMMANDS: dict[str, Callable[..., Exit]] = {
    "check": checking.check,
    "reduce": reducing.reduce,
    "extract": reducing.extract,
    "solve": solving.solve,
    "verify": solving.verify,
    "audit": auditing.audit,
    "problems": problems.problems,
    "experiment": studying.experiment,
    "generate": instances.generate,
    "convert": instances.convert,
    "draw": instances.draw,
}


class _BuiltOnDemand(Commands):
    """Reading every command's flags takes a third of ``--help``'s time. So the app lists only
    their names and texts, and the one that is called gets its flags here."""

    def resolve_command(self, context: Any, arguments: list[str]) -> Any:
        name, whole = arguments[0], typer.Typer(rich_markup_mode=None)
        if name in _COMMANDS:
            whole.command(name)(guarded(_COMMANDS[name]))
        elif name == "gadget":
            whole.add_typer(gadgets.app, name=name)
        self.commands.update(get_group(whole).commands)
        return super().resolve_command(context, arguments)


app = typer.Typer(
    cls=_BuiltOnDemand,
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


for name, command in _COMMANDS.items():
    app.command(name, help=command.__doc__)(lambda: None)
app.command("gadget", help=gadgets.SUMMARY)(lambda: None)
