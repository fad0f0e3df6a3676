"""``audit``."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, worst
from mwtm_reduce.errors import InputError, Interrupted
from mwtm_reduce.runtime.workers.deadline import Deadline

if TYPE_CHECKING:
    from mwtm_reduce.audit.files import Result
    from mwtm_reduce.audit.settings import Settings
    from mwtm_reduce.runtime.workers.batch import Runner

_PAPER = "the paper"
_EXITS = {True: Exit.OK, False: Exit.NEGATIVE, None: Exit.UNDECIDED}


def audit(
    thorough: Annotated[bool, Option("--thorough", help="Larger sizes and more cases.")] = False,
    reduction: Annotated[
        list[str] | None,
        Option(
            metavar="FILE.py:FUNCTION",
            help="Or FOLDER:FUNCTION, a gadget, or a library name. Repeat it for a chain.",
        ),
    ] = None,
    source: Annotated[
        str | None,
        Option("--from", metavar="PROBLEM", help="A name, or FILE.py:NAME. By default, e3sat."),
    ] = None,
    target: Annotated[
        str | None, Option("--to", metavar="PROBLEM", help="What it reduces to. By default, mwtm.")
    ] = None,
    via: Annotated[
        list[str] | None, Option(metavar="PROBLEM", help="Between each two links of a chain.")
    ] = None,
    claim: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="answer, count, parameter, optimum, gap, L or L:ALPHA,BETA."),
    ] = None,
    assume: Annotated[
        list[str] | None,
        Option(metavar="CONDITION", help="On its input, such as planar or FILE.py:PREDICATE."),
    ] = None,
    ensure: Annotated[
        list[str] | None, Option(metavar="CONDITION", help="What each output must meet.")
    ] = None,
    maximize: Annotated[bool, Option("--max", help="Your reduction is one for MaxSAT.")] = False,
    effort: Annotated[float, Option(metavar="FACTOR", help="Scale the work, as by 0.1.")] = 1.0,
    report: Annotated[
        str | None,
        Option(metavar="FILE.html", help="Save a page with pictures. For a class, give a FOLDER."),
    ] = None,
    time_limit: shared.TimeLimit = None,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Test the paper's claims, or a reduction between any two problems.

    'mwtm-reduce problems' lists the problems. With --from or --to and no --reduction, the library's
    shortest chain is tested. The files that you name are run as your own code.

    \b
    Examples:
      mwtm-reduce audit
      mwtm-reduce audit --reduction mine.py:reduce --from e3sat --to clique
      mwtm-reduce audit --reduction mine.py:reduce --from max-sat --to max-cut --claim L
      mwtm-reduce audit --reduction submissions:reduce --to clique --report grades
    """
    deadline = Deadline(time_limit)  # it covers the imports, which take seconds on some systems
    from mwtm_reduce.audit import files
    from mwtm_reduce.audit.reduction import plan_for
    from mwtm_reduce.audit.settings import Settings, effort_for, named_conditions
    from mwtm_reduce.formats.files import require_writable
    from mwtm_reduce.runtime.workers.batch import Runner
    from mwtm_reduce.runtime.workers.group import available_cores

    is_paper = not (reduction or via) and source in (None, "e3sat") and target in (None, "mwtm")
    if maximize and not reduction:
        raise InputError("--max goes with --reduction; the paper's MAX reduction is always audited")
    if is_paper and (claim or assume or ensure):
        raise InputError("--claim, --assume and --ensure go with --reduction, or --from and --to")
    assumed = named_conditions(assume or (), "--assume")
    ensured = named_conditions(ensure or (), "--ensure")
    effort = effort_for(effort, thorough)
    settings = Settings(tuple(claim or ()), assumed, ensured, maximize, effort, seed)
    runner, codes = Runner(jobs or available_cores(), scheduler), list[Exit]()
    chains, is_class = files.find_reductions(reduction or [])
    subject = ", ".join(reduction or [])
    if is_paper:
        seconds = deadline.remaining()
        subject, results = _PAPER, _of_the_paper(settings, runner, seconds, quiet, codes)
    else:
        if not reduction:
            subject = " to ".join(plan_for(source, target, [], via or [], False).chain().problems)
            chains = {subject: []}
        results = files.audit_files(
            chains,
            lambda chain: plan_for(source, target, chain, via or [], maximize),
            settings,
            runner,
            deadline.remaining(),
        )
    is_folder = report and files.is_for_folder(report, is_class)
    if report and not is_folder:
        require_writable(report)
    done = {}
    with console.progress("auditing", quiet or is_paper, len(chains) if is_class else 0) as update:
        for name, result in results:
            if isinstance(result, InputError) and not is_class:
                raise result
            codes.append(_say(name, result, json, quiet or is_class))
            done[name] = result
            update(advance=1)
    if report:
        _save(report, bool(is_folder), subject, done)
    return worst(codes)


def _save(path: str, is_folder: bool, subject: str, results: dict[str, Result]) -> None:
    from mwtm_reduce.audit.page import audit_page, class_folder
    from mwtm_reduce.formats.files import write_folder, write_text

    if is_folder:
        write_folder(path, class_folder(subject, results))
    else:
        write_text(path, audit_page(subject, results))


def _of_the_paper(
    settings: Settings, runner: Runner, time_limit: float | None, quiet: bool, codes: list[Exit]
) -> Iterator[tuple[str, Result]]:
    from mwtm_reduce.audit.paper import driver

    with console.progress("auditing", quiet, len(driver.JOBS)) as update:

        def on_job(failure: str | None) -> None:
            update(advance=1)
            if failure:
                console.note(failure)
                codes.append(Exit.INTERNAL)

        try:
            report = driver.audit(settings, runner, time_limit, on_job)
        except Interrupted as stop:
            report = stop.partial
            codes.append(Exit.INTERRUPTED)
    yield _PAPER, report


def _say(name: str, result: Result, json: bool, is_brief: bool) -> Exit:
    from mwtm_reduce.audit.text import audit_text
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.output.wording import plain

    if isinstance(result, InputError):
        record = {"subject": name, "passed": None, "error": str(result)}
        console.say(dumps(record) if json else plain(f"{name}: ERROR, {result}"))
        return Exit.BAD_INPUT
    text = dumps({"subject": name, **result.record()}) if json else audit_text(result, name)
    console.say(text.partition("\n")[0] if is_brief else text)
    return _EXITS[result.passed]
