"""``gadget verify`` and ``gadget find``."""

from __future__ import annotations

from json import dumps
from typing import Annotated

from typer import Argument, Option, Typer

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, guarded
from mwtm_reduce.errors import InputError, Interrupted

_EXITS = {True: Exit.OK, False: Exit.NEGATIVE, None: Exit.UNDECIDED}

SUMMARY = "Prove a reduction for all sizes, or find the best gadget."
app = Typer(no_args_is_help=True, help=SUMMARY)


@app.command()
@guarded
def verify(
    file: Annotated[str, Argument(metavar="FILE", help="A gadget; - for stdin.")],
    to: Annotated[
        str | None,
        Option(metavar="PROBLEM", help="Check that it is made of this problem's constraints."),
    ] = None,
    dual: Annotated[
        str | None, Option(metavar="FILE", help="Replay the proof that no gadget is better.")
    ] = None,
    coq: Annotated[
        str | None, Option(metavar="FOLDER", help="Write the theorem there, and have Coq check it.")
    ] = None,
    time_limit: shared.TimeLimit = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Check a gadget, and say what it proves for every instance.

    \b
    A gadget's file says what is replaced, and then by what:
      for or(a, b, c, d)
      or(a, b, y)
      or(-y, c, d)

    \b
    Examples:
      mwtm-reduce gadget verify split.gadget
      mwtm-reduce gadget verify split.gadget --to e3sat --coq theorem
    """
    from mwtm_reduce.gadgets.gadget import read_gadget
    from mwtm_reduce.output.gadget_text import report_text
    from mwtm_reduce.workflows.gadgets import verify_gadget

    gadget = read_gadget(file)
    with console.progress("verifying", quiet):
        report = verify_gadget(gadget, to=to, dual=dual, coq=coq, time_limit=time_limit)
    if json:
        console.say(dumps({"file": gadget.file, **report.record()}))
    else:
        console.say(_shortened(report_text(str(gadget.file), report), quiet))
    return _EXITS[report.passed]


@app.command()
@guarded
def find(
    source: Annotated[str, Argument(metavar="CONSTRAINT", help="As on a gadget's 'for' line.")],
    using: Annotated[
        str,
        Option(
            metavar="FAMILY", help="2sat, 3sat, 2csp, 2lin, cut, dicut, or a list of constraints."
        ),
    ],
    output: Annotated[
        str | None, Option("-o", "--output", metavar="FILE", help="Save the gadget; - for stdout.")
    ] = None,
    dual: Annotated[
        str | None, Option(metavar="FILE", help="Save the proof of the bound, for verify.")
    ] = None,
    time_limit: shared.TimeLimit = 30,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Find the gadget of least alpha, with a proof that none is better.

    Where the LP is too large, it searches until the time limit, and may lack that proof.

    \b
    Examples:
      mwtm-reduce gadget find "even(a,b,c)" --using cut -o even.gadget
      mwtm-reduce gadget find "or(a,b,c)" --using "nae(x,y,z), nae(x,y,0), neq(x,y)"
    """
    from mwtm_reduce.formats.files import require_writable, write_text
    from mwtm_reduce.gadgets.finding.api import find_gadget
    from mwtm_reduce.output.gadget_text import found_text

    paths = [path for path in (output, dual) if path]
    for at, given in enumerate(paths):
        require_writable(given, inputs=paths[:at])
    if paths.count("-") + json > 1:
        raise InputError("only one of -o, --dual and --json can have the standard output")
    try:
        with console.progress("searching", quiet):
            found = find_gadget(source, using, time_limit=time_limit, seed=seed)
        code = _EXITS[found.exists]
    except Interrupted as stop:
        found, code = stop.partial, Exit.INTERRUPTED
    say = console.note if "-" in paths else console.say
    say(dumps(found.record()) if json else _shortened(found_text(found), quiet))
    for path, content in ((output, found.gadget), (dual, found.bound)):
        if path and content:
            write_text(path, str(content))
        elif path:
            console.warn([f"there is nothing to write to {path}"], quiet)
    return code


def _shortened(text: str, quiet: bool) -> str:
    return text.partition("\n")[0] if quiet else text
