"""``audit``."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, worst
from mwtm_reduce.errors import InputError, Interrupted

if TYPE_CHECKING:
    from mwtm_reduce.audit.report import AuditReport, Plan
    from mwtm_reduce.runtime.workers.batch import Runner

_PAPER = "the paper"
_EXITS = {True: Exit.OK, False: Exit.NEGATIVE, None: Exit.UNDECIDED}


def audit(
    thorough: Annotated[bool, Option("--thorough", help="Larger sizes and more cases.")] = False,
    reduction: Annotated[
        str | None,
        Option(metavar="FILE.py:FUNCTION", help="Test your own reduction, or a FOLDER of them."),
    ] = None,
    source: Annotated[
        str, Option("--from", metavar="PROBLEM", help="What it reduces: a name, or FILE.py:NAME.")
    ] = "e3sat",
    target: Annotated[str, Option("--to", metavar="PROBLEM", help="What it reduces to.")] = "mwtm",
    maximize: Annotated[bool, Option("--max", help="Your reduction is one for MaxSAT.")] = False,
    report: Annotated[
        str | None, Option(metavar="FILE.html", help="Save a page that draws the counterexample.")
    ] = None,
    time_limit: shared.TimeLimit = None,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Test the paper's claims, or your own reduction between any two problems.

    The problems are sat, e3sat, mwtm, independent-set, clique, vertex-cover, colouring,
    hamiltonian-cycle and subset-sum. The files are run as your own code.

    \b
    Examples:
      mwtm-reduce audit
      mwtm-reduce audit --reduction my_reduction.py:reduce
      mwtm-reduce audit --reduction submissions:reduce --from e3sat --to clique
    """
    from mwtm_reduce.audit.reduction import files
    from mwtm_reduce.audit.report import Plan
    from mwtm_reduce.formats.files import atomic, require_writable
    from mwtm_reduce.runtime.workers.batch import Runner
    from mwtm_reduce.runtime.workers.group import available_cores

    if maximize and not reduction:
        raise InputError("--max goes with --reduction; the paper's MAX reduction is always audited")
    if (source, target) != ("e3sat", "mwtm") and not reduction:
        raise InputError("--from and --to go with --reduction")
    if report:
        require_writable(report)
    runner, codes = Runner(jobs or available_cores(), scheduler), list[Exit]()
    if reduction:
        problems = files.problem_named(source, "--from"), files.problem_named(target, "--to")
        specs, is_folder = files.find_reductions(reduction)
        task = files.Task(*problems, maximize, thorough, seed)
        outcomes = files.audit_files(specs, task, runner, time_limit)
    else:
        specs, is_folder = [_PAPER], False
        outcomes = _of_the_paper(Plan(thorough, seed), runner, time_limit, quiet, codes)
    done = {}
    with console.progress("auditing", quiet or not reduction, len(specs) * is_folder) as update:
        for name, outcome in outcomes:
            if isinstance(outcome, InputError) and not is_folder:
                raise outcome
            codes.append(_say(name, outcome, json, quiet or is_folder))
            done[name] = outcome
            update(advance=1)
    if report:
        from mwtm_reduce.audit.page import audit_page

        with atomic(report) as file:
            file.write(audit_page(reduction or _PAPER, dict(sorted(done.items()))).encode())
    return worst(codes)


def _of_the_paper(
    plan: Plan, runner: Runner, time_limit: float | None, quiet: bool, codes: list[Exit]
) -> Iterator[tuple[str, AuditReport | InputError]]:
    from mwtm_reduce.audit import driver, trial

    with console.progress("auditing", quiet, len(trial.pieces())) as update:

        def on_job(failure: str | None) -> None:
            update(advance=1)
            if failure:
                console.note(failure)
                codes.append(Exit.INTERNAL)

        try:
            report = driver.audit(plan, runner, time_limit, on_job)
        except Interrupted as stop:
            report = stop.partial
            codes.append(Exit.INTERRUPTED)
    yield _PAPER, report


def _say(name: str, outcome: AuditReport | InputError, json: bool, is_brief: bool) -> Exit:
    from mwtm_reduce.audit.text import audit_text
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.output.wording import plain

    if isinstance(outcome, InputError):
        record = {"subject": name, "passed": None, "error": str(outcome)}
        console.say(dumps(record) if json else plain(f"{name}: ERROR, {outcome}"))
        return Exit.BAD_INPUT
    text = dumps({"subject": name, **outcome.record()}) if json else audit_text(outcome, name)
    console.say(text.partition("\n")[0] if is_brief else text)
    return _EXITS[outcome.passed]
