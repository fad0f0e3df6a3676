"""``experiment``."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit


def experiment(
    output: Annotated[
        str, Option("-o", "--output", metavar="FOLDER", help="Or the name of a .csv file.")
    ] = "experiment",
    families: Annotated[
        str, Option(metavar="LIST", help="Any of generate's, such as team,skills.")
    ] = "random,increasing,decreasing",
    nodes: Annotated[str, Option(metavar="LIST", help="Tree sizes.")] = "16,32,64,128",
    degrees: Annotated[str, Option(metavar="LIST", help="Mean numbers of children.")] = "1.5,2,2.5",
    ratios: Annotated[str, Option(metavar="LIST", help="Tasks per node.")] = "1/8,1/4,1/2",
    instances: Annotated[int, Option(min=1, max=100_000, metavar="N", help="In each cell.")] = 20,
    time_limit: Annotated[
        float, Option(min=0, metavar="SECONDS", help="For each method on each instance.")
    ] = 60,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    seed: shared.Seed = 0,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Run the paper's study of BOA against the exact ILP.

    The same command resumes a run that was stopped.

    \b
    Examples:
      mwtm-reduce experiment -o study
      mwtm-reduce experiment -o small --nodes 16,32 --families team,skills
    """
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.runtime.workers.batch import Runner
    from mwtm_reduce.runtime.workers.group import available_cores
    from mwtm_reduce.workflows.study.driver import run_study
    from mwtm_reduce.workflows.study.grid import ParameterGrid
    from mwtm_reduce.workflows.study.tables import claims_text

    grid = ParameterGrid.parse(families, nodes, degrees, ratios, instances, seed)
    path = Path(output) if output.lower().endswith(".csv") else Path(output, "results.csv")
    runner = Runner(jobs or available_cores(), scheduler)
    with console.progress("solving", quiet, len(grid.cells) * instances) as update:

        def on_row(failure: str | None) -> None:
            update(advance=1)
            if failure:
                console.note(failure)

        study = run_study(grid, path, runner, time_limit, on_row)
    headline = f"{path}: {study.done} of {study.planned} instances, {study.resumed} from before"
    if json:
        console.say(dumps({"file": str(path), **asdict(study)}))
    else:
        console.say(headline if quiet else f"{headline}\n\n{claims_text(study.families)}")
    if study.interrupted:
        return Exit.INTERRUPTED
    if any(figures["disagreements"] for figures in study.families.values()):
        return Exit.NEGATIVE
    return Exit.OK if study.done == study.planned else Exit.INTERNAL
