"""``audit``."""

from __future__ import annotations

from typing import Annotated

from typer import Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, worst
from mwtm_reduce.errors import InputError, Interrupted


def audit(
    thorough: Annotated[bool, Option("--thorough", help="Larger sizes and more cases.")] = False,
    reduction: shared.Reduction = None,
    maximize: Annotated[bool, Option("--max", help="Your reduction is one for MaxSAT.")] = False,
    time_limit: Annotated[float, Option(min=0, metavar="SECONDS", help="For each job.")] = 600,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Test the paper's claims, or your own reduction.

    \b
    Examples:
      mwtm-reduce audit
      mwtm-reduce audit --reduction my_reduction.py:reduce
    """
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.reductions.custom import CustomReduction
    from mwtm_reduce.workers.batch import Runner
    from mwtm_reduce.workers.group import available_cores
    from mwtm_reduce.workflows.audit import driver, trial
    from mwtm_reduce.workflows.audit.report import Plan
    from mwtm_reduce.workflows.audit.text import audit_text

    if maximize and not reduction:
        raise InputError("--max goes with --reduction; the paper's MAX reduction is always audited")
    plan = Plan(thorough, seed, CustomReduction.named(reduction) if reduction else None, maximize)
    runner, codes = Runner(jobs or available_cores(), scheduler), []
    with console.progress("auditing", quiet, len(trial.pieces(plan))) as update:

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
    text = dumps(report.record()) if json else audit_text(report, reduction or "the paper")
    console.say(text.partition("\n")[0] if quiet else text)
    return worst(
        [*codes, {True: Exit.OK, False: Exit.NEGATIVE, None: Exit.UNDECIDED}[report.passed]]
    )
