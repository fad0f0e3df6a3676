"""``problems``."""

from __future__ import annotations

from json import dumps
from typing import Annotated

from typer import Argument

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit


def problems(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="A problem, or a reduction of the library.")
    ] = None,
    json: shared.Json = False,
) -> Exit:
    """List the built-in problems and their reductions, or show one.

    A problem comes with its arguments and an example, and a reduction with its code.

    \b
    Examples:
      mwtm-reduce problems
      mwtm-reduce problems vertex-cover
      mwtm-reduce problems sat-to-clique > mine.py
    """
    from mwtm_reduce.output.catalogue import described

    record, text = described(name)
    console.say(dumps(record) if json else text)
    return Exit.OK
