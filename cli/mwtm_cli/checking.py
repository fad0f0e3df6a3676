"""``check``."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from mwtm_cli import chains, console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit, complain, worst
from mwtm_reduce.errors import InputError
from mwtm_reduce.runtime.workers.deadline import Deadline

if TYPE_CHECKING:
    from mwtm_reduce.workflows.check_files.job import Checked
    from mwtm_reduce.workflows.check_files.saving import Saver

_CODES = {"agree": Exit.OK, "mismatch": Exit.NEGATIVE, "undecided": Exit.UNDECIDED}


def check(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="Formulas or other instances, folders, or -.")
    ],
    source: chains.Source = None,
    target: chains.Target = None,
    number: chains.Number = None,
    reduction: chains.Reductions = None,
    via: chains.Via = None,
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="For each file.")] = None,
    sat_solver: Annotated[
        str | None, Option(metavar="NAME", help="A python-sat solver, such as glucose4.")
    ] = None,
    solver: Annotated[
        str, Option(metavar="auto|cpsat", help="With cpsat, no engine races CP-SAT on the tree.")
    ] = "auto",
    boa: Annotated[
        bool | None, Option("--boa/--no-boa", help="Run BOA too. By default, up to 1,000 nodes.")
    ] = None,
    explain: Annotated[
        bool, Option("--explain", help="Name a minimal set of clauses that cannot all hold.")
    ] = False,
    certificate: shared.Certificate = None,
    report: Annotated[str | None, Option(metavar="FILE.html", help="Save a page.")] = None,
    strict: shared.Strict = False,
    ignore_header: shared.IgnoreHeader = False,
    format: chains.Format = None,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Reduce a formula or another instance, solve both, and compare.

    \b
    Examples:
      mwtm-reduce check formula.cnf
      mwtm-reduce check formula.cnf --max --time-limit 20
      mwtm-reduce check formula.cnf --certificate proof --report formula.html
      mwtm-reduce check graph.col --from colouring -k 4 --to sat
      mwtm-reduce check formulas/ --jobs 4 --json
      mwtm-reduce check hard.wcnf --scheduler tcp://HOST:8786
    """
    deadline = Deadline(time_limit)
    problems = chains.Problems(source, target, number, reduction, via)
    is_default = problems.are_default(may_be_own=True)
    if is_default and len(files) == 1 and not (scheduler or os.path.isdir(files[0])):
        from mwtm_reduce.workflows.check_files.warming import warm_up_for

        warm_up_for(files[0], maximize, solver)
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.output.check_text import stages_text
    from mwtm_reduce.reductions.custom import CustomReduction
    from mwtm_reduce.runtime.workers.batch import Runner
    from mwtm_reduce.runtime.workers.group import available_cores
    from mwtm_reduce.workflows.check_files.batch import check_file, check_files, find_files
    from mwtm_reduce.workflows.check_files.job import Options
    from mwtm_reduce.workflows.check_files.saving import Saver

    if reduction and certificate:
        raise InputError("a certificate covers the paper's reduction, not one from --reduction")
    if is_default:
        custom = CustomReduction.named(reduction[0]) if reduction else None
        reading = FormulaOptions(strict, ignore_header, format, maximize)
        options = Options(
            *(maximize, time_limit, sat_solver, boa, seed, reading, enforcement, custom),
            certificate=certificate is not None,
            page=report is not None,
            solver=solver,
            explain=explain,
        )
    else:
        chains.refuse_for_other_problems(
            {"--max": maximize, "--enforcement": enforcement != "paper", "--boa": boa}
            | {"--solver": solver != "auto", "--explain": explain}
            | {"--certificate": certificate}
        )
        question = problems.question(format, strict, ignore_header)
        options = Options(
            time_limit=time_limit,
            sat_solver=sat_solver,
            seed=seed,
            page=report is not None,
            question=question,
        )
    paths = find_files(files, options)
    is_batch = len(paths) > 1 or paths != files
    saver = Saver(certificate, report, is_batch)
    if not is_batch and (not scheduler or options.looks_like_maxsat(paths[0])):
        options = replace(options, threads=jobs, scheduler=scheduler)
        with console.progress("reading", quiet) as update:
            checked = check_file(
                paths[0], options, deadline, lambda stages: update(description=stages_text(stages))
            )
        return _show(checked, saver, json, quiet)

    # Each check runs two solvers side by side.
    runner = Runner(jobs or max(1, available_cores() // 2), scheduler)
    cores_per_file = available_cores() // min(runner.jobs, len(paths))
    options = replace(options, threads=2 if scheduler else max(1, cores_per_file))
    codes, verdicts = [], Counter[str]()
    try:
        with console.progress("checking", quiet, len(paths)) as update:
            for checked in check_files(paths, options, runner):
                codes.append(_show(checked, saver, json, quiet))
                verdicts[checked.record["verdict"]] += 1
                update(advance=1)
    finally:
        if not quiet and verdicts:
            counts = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in (*_CODES, "error"))
            console.note(f"checked {verdicts.total()} of {len(paths)} files: {counts}")
    return worst(codes)


def _show(checked: Checked, saver: Saver, json: bool, quiet: bool) -> Exit:
    from mwtm_reduce.formats.json_text import dumps

    record = checked.record
    codes = [complain(checked.error) if checked.error else _CODES[record["verdict"]]]
    saved = {}
    try:
        for kind, path in saver.save(checked):
            saved[kind] = path
    except InputError as error:
        codes.append(complain(error))
    console.warn(record["warnings"], quiet)
    if json:
        console.say(dumps(record | saved))
    elif checked.text:
        brief = quiet or (saver.is_batch and record["verdict"] != "mismatch")
        console.say(checked.text.partition("\n")[0] if brief else checked.text)
    for kind, path in saved.items():
        if kind == "reproducer" or not (quiet or json or saver.is_batch):
            console.note(f"saved the {kind}: {path}")
    if checked.incomplete and (saver.certificate or saver.page):
        console.note(f"{record['file']}: time ran out before its proof or report was made")
        codes.append(Exit.UNDECIDED)
    return Exit.INTERRUPTED if checked.interrupted else worst(codes)
