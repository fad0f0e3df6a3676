"""``generate``, ``convert`` and ``draw``."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit
from mwtm_cli.reading import ReadingKeywords, reads_an_instance
from mwtm_reduce.errors import InputError, Interrupted

_FAMILIES = (
    "random, increasing, decreasing, team, skills, rank-one, distance, ties, overlap or bids"
)
_FORMULAS = ("e3sat", "planted")
_Format = Annotated[str | None, Option(metavar="NAME", help="In place of the output's extension.")]


def generate(
    family: Annotated[
        str, Argument(metavar="FAMILY", help=f"{_FAMILIES}; for a formula, e3sat or planted.")
    ],
    output: shared.Output = "-",
    nodes: Annotated[int | None, Option(metavar="N", help="64 by default.")] = None,
    tasks: Annotated[
        int | None, Option(metavar="M", help="A quarter of the nodes by default, a tenth for bids.")
    ] = None,
    degree: Annotated[
        float | None, Option(metavar="D", help="Mean children; 2 by default, 3 for bids.")
    ] = None,
    variables: Annotated[int | None, Option(metavar="N", help="20 by default.")] = None,
    clauses: Annotated[int | None, Option(metavar="M", help="4.26 a variable by default.")] = None,
    format: _Format = None,
    seed: shared.Seed = 0,
) -> Exit:
    """Make a random instance or formula.

    The file records the command that makes it again.

    \b
    Examples:
      mwtm-reduce generate team --nodes 512 --tasks 128 --seed 1 -o team.json
      mwtm-reduce generate planted --variables 50 -o formula.cnf
    """
    import mwtm_reduce as mwtm
    from mwtm_reduce.problems.generators.instances import default_degree

    command = f"mwtm-reduce generate {family} --seed {seed}"
    if family in _FORMULAS:
        if (nodes, tasks, degree, format) != (None,) * 4:
            raise InputError("a formula takes --variables and --clauses, and is written as DIMACS")
        count = 20 if variables is None else variables
        formula = mwtm.generate_formula(count, clauses, planted=family == "planted", seed=seed)
        origin = f"{command} --variables {count} --clauses {len(formula)}"
        mwtm.write_formula(formula, output, comments=[origin])
        return Exit.OK
    if (variables, clauses) != (None, None):
        raise InputError("--variables and --clauses are for the formulas e3sat and planted")
    nodes = 64 if nodes is None else nodes
    tasks = nodes // (10 if family == "bids" else 4) if tasks is None else tasks
    degree = default_degree(family) if degree is None else degree
    instance = mwtm.generate_instance(family, nodes, tasks, degree=degree, seed=seed)
    origin = f"{command} --nodes {nodes} --tasks {tasks} --degree {degree}"
    mwtm.write_instance(instance, output, format=format, origin=origin)
    return Exit.OK


@reads_an_instance
def convert(
    reading: ReadingKeywords,
    file: shared.InstanceFile,
    destination: Annotated[str | None, Argument(metavar="[OUTPUT]", help="The same as -o.")] = None,
    output: shared.Output = "-",
    format: _Format = None,
    model: Annotated[str, Option(metavar="compact|paper", help="LP and MPS: the ILP.")] = "compact",
    negate: Annotated[
        bool, Option("--negate", help="LP and MPS: negate the objective, for CBC and GLPK.")
    ] = False,
    minimize: shared.Minimize = False,
    optional_tasks: shared.OptionalTasks = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Write an instance as JSON, CSV, NPZ, LP or MPS.

    \b
    Examples:
      mwtm-reduce convert org.csv -o org.json
      mwtm-reduce convert org.csv -o org.lp --model paper
    """
    from mwtm_reduce.formats import instance_npz, instances, mip_files

    output = destination or output
    kind = instances.format_for(output, format, instances.FORMATS + mip_files.FORMATS)
    variant = {"minimize": minimize, "optional_tasks": optional_tasks, "negate": negate}
    if kind not in mip_files.FORMATS and (any(variant.values()) or model != "compact"):
        raise InputError("--model, --negate, --minimize and --optional-tasks are for LP and MPS")
    instance = instances.read_instance(file, **reading)
    console.warn(instance.warnings, quiet)
    if kind in mip_files.FORMATS:
        mip_files.write_program(instance, output, kind, model=model, **variant)
        return Exit.OK
    if instance.infinities:
        console.warn(["every infinite weight is written as a forbidden pair"], quiet)
    if kind == "npz" and instance_npz.loses_names(instance):
        console.warn(["NPZ keeps no names: nodes become n0, n1, ... and tasks t0, t1, ..."], quiet)
    instances.write_instance(instance, output, format=kind)
    return Exit.OK


@reads_an_instance
def draw(
    reading: ReadingKeywords,
    file: Annotated[str, Argument(metavar="FILE", help="An instance or a formula.")],
    solution: Annotated[
        str | None, Argument(metavar="[SOLUTION]", help="Without one, it is solved first.")
    ] = None,
    output: shared.Output = "-",
    format: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="svg, png or dot; again, cnf or wcnf if there is no header."),
    ] = None,
    solve: Annotated[bool, Option(help="With --no-solve, draw the tree alone.")] = True,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For solving.")] = 10.0,
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    reduction: shared.Reduction = None,
    minimize: shared.Minimize = False,
    optional_tasks: shared.OptionalTasks = False,
    ignore_header: shared.IgnoreHeader = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Picture an instance or a reduction as SVG, PNG or DOT.

    \b
    Examples:
      mwtm-reduce draw formula.cnf -o reduction.svg
      mwtm-reduce draw org.csv solution.json -o org.png
    """
    import mwtm_reduce as mwtm
    from mwtm_reduce.certificates.verify.solution import read_placement
    from mwtm_reduce.formats import dimacs
    from mwtm_reduce.formats.instances import read_instance_or_formula
    from mwtm_reduce.output import drawing
    from mwtm_reduce.reductions.custom import CustomReduction

    kinds = {name.lower() in dimacs.FORMATS: name for name in format or ()}
    kind = drawing.picture_format(output, kinds.get(False))
    as_formula = dimacs.FormulaOptions(
        "strict" in reading, ignore_header, kinds.get(True), maximize
    )
    read = read_instance_or_formula(file, as_formula, **reading)
    console.warn(read.warnings, quiet)
    subject: mwtm.Instance | mwtm.Reduction
    if isinstance(read, mwtm.Formula):
        if minimize or optional_tasks:
            raise InputError("--minimize and --optional-tasks do not apply to a formula")
        custom = CustomReduction.named(reduction) if reduction else None
        subject = drawing.reduced(read, maximize, enforcement, custom)
    elif reduction:
        raise InputError("--reduction is for a formula, and this is an instance", file)
    else:
        subject = read
    placement, code, picture = None, Exit.OK, None
    if solution is not None:
        placement = read_placement(drawing.instance_of(subject), solution, subject is read)
    elif solve:
        try:
            picture = drawing.solved_picture(
                subject, time_limit, minimize=minimize, optional_tasks=optional_tasks
            )
            console.warn(picture.warnings, quiet)
        except Interrupted as stop:
            placement, code = getattr(stop.partial, "placement", None), Exit.INTERRUPTED
    (picture or drawing.Picture(drawing.scene_of(subject, placement))).save(output, kind)
    return code
