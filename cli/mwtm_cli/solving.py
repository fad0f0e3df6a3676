"""``solve`` and ``verify``."""

from __future__ import annotations

import os
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, complain, worst
from mwtm_cli.reading import ReadingKeywords, reads_an_instance
from mwtm_reduce.errors import InputError, Interrupted, quoted
from mwtm_reduce.formats.options import flag_for

if TYPE_CHECKING:
    from mwtm_reduce import Result

_PAIR = "TASK=NODE"


@reads_an_instance
def solve(
    reading: ReadingKeywords,
    file: shared.InstanceFile,
    output: Annotated[
        str | None, Option("-o", "--output", metavar="FILE", help="Save as .json or .csv.")
    ] = None,
    solver: Annotated[str, Option(metavar="auto|cpsat|boa", help="The solver.")] = "auto",
    gap: Annotated[str, Option(metavar="G", help="Stop at this gap, such as 1% or 0.01.")] = "0",
    target: Annotated[
        str | None, Option(metavar="W", help="Only decide whether weight W can be reached.")
    ] = None,
    time_limit: shared.TimeLimit = None,
    certificate: shared.Certificate = None,
    minimize: shared.Minimize = False,
    optional_tasks: shared.OptionalTasks = False,
    most_tasks: Annotated[
        bool,
        Option("--most-tasks", help="Place as many tasks as can be, then seek the best weight."),
    ] = False,
    pin: Annotated[list[str] | None, Option(metavar=_PAIR, help="Require this pair.")] = None,
    forbid: Annotated[
        list[str] | None,
        Option(metavar=_PAIR, help="Rule this pair out. The task * is every task."),
    ] = None,
    why_not: Annotated[
        str | None,
        Option(
            metavar=_PAIR, help="Also show the best plan with this pair. TASK= leaves the task out."
        ),
    ] = None,
    alternatives: Annotated[
        int, Option(min=0, metavar="K", help="Also show the next K plans.")
    ] = 0,
    jobs: Annotated[int | None, Option("--jobs", "-j", min=1, metavar="N", help="Cores.")] = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Solve an MWTM instance.

    \b
    Examples:
      mwtm-reduce solve org.csv
      mwtm-reduce solve tree.csv --weights scores.csv -o plan.csv
      mwtm-reduce solve org.csv --pin audit=Finance --alternatives 3
      mwtm-reduce solve large.npz --gap 0.1% --time-limit 60
    """
    from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime
    from mwtm_reduce.runtime.workers.worker import warm_up
    from mwtm_reduce.solvers.portfolio import SOLVERS

    deadline, share = Deadline(time_limit), _share(gap)
    if solver in SOLVERS:
        warm_up(SOLVERS[solver].function)
    import mwtm_reduce as mwtm
    from mwtm_reduce.formats import files, instances, solutions
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.formats.text import display_name
    from mwtm_reduce.output.solve_text import progress_text, solve_text

    if output is not None:
        instances.format_for(output, None, solutions.FORMATS)
        files.require_writable(output, inputs=(file, reading.get("weights")))
    if certificate is not None:
        from mwtm_reduce.certificates.layout import require_no_strangers

        require_no_strangers(certificate)
    codes = []
    with console.progress("reading", quiet) as update:
        try:
            with deadline.interrupting():
                instance = mwtm.read_instance(file, **reading)
        except OutOfTime:
            unread = f"{display_name(file)}: UNKNOWN, time ran out while reading"
            console.say(
                dumps(solutions.unread_record(solver, deadline.elapsed())) if json else unread
            )
            return Exit.UNDECIDED
        console.warn(instance.warnings, quiet)
        update(description="solving")
        try:
            result = mwtm.solve(
                instance,
                solver=solver,
                target=target,
                gap=share,
                time_limit=deadline.remaining(),
                minimize=minimize,
                optional_tasks=optional_tasks,
                most_tasks=most_tasks,
                seed=seed,
                threads=jobs,
                proof=certificate is not None,
                pin=pin or (),
                forbid=forbid or (),
                why_not=why_not,
                alternatives=alternatives,
                on_progress=lambda weight, bound: update(description=progress_text(weight, bound)),
            )
        except Interrupted as stop:
            result = stop.partial
            codes.append(Exit.INTERRUPTED)
    try:
        if output is not None:
            mwtm.write_solution(result, output)
    except InputError as error:  # the result is still printed, so the work is not lost
        codes.append(complain(error))
    if output != "-" and json:
        console.say(dumps(solutions.solution_record(result)))
    elif output != "-":
        text = solve_text(result, display_name(file), console.width())
        console.say(text.partition("\n")[0] if quiet else text)
    if certificate is not None:
        # With no time limit, the library allows itself a few times as long as solving took.
        seconds = None if time_limit is None else deadline.remaining()
        try:
            _certify(
                result, certificate, 0 if Exit.INTERRUPTED in codes else seconds, quiet or json
            )
        except InputError as error:
            codes.append(complain(error))
    return worst([*codes, _code(result)])


def _certify(result: Result, folder: str, seconds: float | None, quiet: bool) -> None:
    from mwtm_reduce import write_certificate

    with console.progress("saving the certificate", quiet):
        is_proven = write_certificate(result, folder, time_limit=seconds)
    if not is_proven:
        console.note(
            f"{folder} lacks a proof: none was found in time, and verify names what is open"
        )
    elif not quiet:
        console.note(f"saved the certificate: {folder}")


def _share(text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise InputError(f"--gap takes a share such as 1% or 0.01, not {quoted(text)}") from None


def _code(result: Result) -> Exit:
    if result.status == "infeasible" or result.reached is False:
        return Exit.NEGATIVE
    is_open = result.weight is None or (result.target is not None and result.reached is None)
    is_open |= bool(result.why_not and result.why_not.result.status == "unknown")
    return Exit.UNDECIDED if is_open else Exit.OK


@reads_an_instance
def verify(
    reading: ReadingKeywords,
    file: Annotated[
        str, Argument(metavar="INSTANCE|FOLDER", help="An instance, or a certificate.")
    ],
    solution: Annotated[str | None, Argument(metavar="[SOLUTION]", help="JSON or CSV.")] = None,
    minimize: shared.Minimize = False,
    optional_tasks: shared.OptionalTasks = False,
    require_proof: Annotated[
        bool, Option("--require-proof", help="Exit with 3 unless every claim is certified.")
    ] = False,
    coq: Annotated[
        str | None, Option(metavar="OUT", help="Write the answer as a Coq theorem, and compile it.")
    ] = None,
    time_limit: shared.TimeLimit = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Re-check a solution or a certificate, with no solver.

    \b
    Examples:
      mwtm-reduce verify org.csv solution.json
      mwtm-reduce verify proof/ --require-proof
      mwtm-reduce verify proof/ --coq theorem/
    """
    import mwtm_reduce as mwtm
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.output.solve_text import verification_text
    from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

    if solution is None and os.path.isfile(file):
        raise InputError("give a solution file after the instance, or a certificate folder", file)
    for name in sorted(reading.keys() - {"strict"}) if solution is None else ():
        message = f"{flag_for(name)} is for reading an instance; a certificate holds its own"
        raise InputError(message, file)
    if coq is not None and solution is not None:
        raise InputError(
            "--coq is for a certificate folder, from solve or check with --certificate"
        )
    variant = {"minimize": minimize, "optional_tasks": optional_tasks}
    try:
        with Deadline(time_limit).interrupting(), console.progress("verifying", quiet) as update:
            if solution is None:
                found = mwtm.verify_certificate(
                    file,
                    on_progress=lambda proof, done: update(description=f"{proof} {done:.0%}"),
                    strict="strict" in reading,
                    coq=coq,
                    **variant,
                )
            else:
                instance = mwtm.read_instance(file, **reading)
                console.warn(instance.warnings, quiet)
                found = mwtm.verify_solution(instance, solution, **variant)
    except OutOfTime:
        found = mwtm.Verification(unchecked=["time ran out"])
    text = verification_text(found, solution or file)
    if json:
        console.say(dumps({"valid": found.valid, "complete": found.complete, **asdict(found)}))
    else:
        console.say(text.partition("\n")[0] if quiet else text)
    if require_proof and found.valid and not found.complete:
        return Exit.UNDECIDED
    return {True: Exit.OK, False: Exit.NEGATIVE, None: Exit.UNDECIDED}[found.valid]
