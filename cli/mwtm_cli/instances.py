"""``generate``, ``convert`` and ``draw``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from mwtm_cli import chains, console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit
from mwtm_cli.reading import ReadingKeywords, reads_an_instance
from mwtm_reduce.errors import InputError, Interrupted

if TYPE_CHECKING:
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.model.instance import Instance
    from mwtm_reduce.output.pictures.picture import Picture
    from mwtm_reduce.reductions.reduction import Reduction
    from mwtm_reduce.workflows.any_problem.question import Question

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
    file: Annotated[
        str, Argument(metavar="FILE", help="A tree, a formula, or an instance of --from.")
    ],
    solution: Annotated[
        str | None,
        Argument(metavar="[SOLUTION]", help="Of what it is reduced to. Without one, it is solved."),
    ] = None,
    output: shared.Output = "-",
    format: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="svg, png, tikz, tex or dot; again, the file's format if it does not show.",
        ),
    ] = None,
    source: chains.Source = None,
    target: chains.Target = None,
    number: chains.Number = None,
    reduction: chains.Reductions = None,
    via: chains.Via = None,
    solve: Annotated[bool, Option(help="With --no-solve, mark no solution.")] = True,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For solving.")] = 10.0,
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    minimize: shared.Minimize = False,
    optional_tasks: shared.OptionalTasks = False,
    ignore_header: shared.IgnoreHeader = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Picture an instance or a reduction as SVG, PNG or TikZ, with a solution marked.

    \b
    Examples:
      mwtm-reduce draw formula.cnf -o reduction.svg
      mwtm-reduce draw formula.cnf --from e3sat --to 3-colouring -o slide.tikz
      mwtm-reduce draw org.csv solution.json -o org.png
    """
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.formats.options import flag_for
    from mwtm_reduce.output.pictures.picture import picture_format

    problems = chains.Problems(source, target, number, reduction, via)
    is_tree = problems.are_default(may_be_own=True)
    file_format, kind = _two_formats(format or [], is_tree)
    kind = picture_format(output, kind, is_tree)
    variant = {"minimize": minimize, "optional_tasks": optional_tasks}
    seconds = time_limit if solve else None
    if is_tree:
        options = FormulaOptions("strict" in reading, ignore_header, file_format, maximize)
        own = reduction[0] if reduction else None
        subject, is_as_read = _tree(file, options, reading, own, enforcement, quiet)
        if not is_as_read and any(variant.values()):
            raise InputError("--minimize and --optional-tasks do not apply to a formula")
        picture, code = _tree_picture(subject, solution, is_as_read, seconds, variant)
    else:
        of_trees = {flag_for(name): value for name, value in (variant | reading).items()}
        of_trees |= {"--strict": False, "--max": maximize, "--enforcement": enforcement != "paper"}
        chains.refuse_for_other_problems(of_trees)
        question = problems.question(file_format, "strict" in reading, ignore_header)
        picture, code = _chain_picture(question, file, solution, seconds, quiet)
    console.warn(picture.warnings, quiet)
    picture.save(output, kind)
    return code


def _two_formats(names: list[str], is_tree: bool) -> tuple[str | None, str | None]:
    """The file's and the picture's. A name that is neither's is refused as one of them."""
    from mwtm_reduce.formats import dimacs
    from mwtm_reduce.output.pictures.picture import KNOWN_FORMATS

    of_file = of_picture = None
    for name in names:
        if name.lower() in KNOWN_FORMATS or (is_tree and name.lower() not in dimacs.FORMATS):
            of_picture = name
        else:
            of_file = name
    return of_file, of_picture


def _tree(
    file: str,
    options: FormulaOptions,
    reading: ReadingKeywords,
    reduction: str | None,
    enforcement: str,
    quiet: bool,
) -> tuple[Instance | Reduction, bool]:
    """The file's tree or its formula's, and whether it is the file's."""
    from mwtm_reduce.formats.instances import read_instance_or_formula
    from mwtm_reduce.model.formula import Formula
    from mwtm_reduce.output import drawing
    from mwtm_reduce.reductions.custom import CustomReduction

    read = read_instance_or_formula(file, options, **reading)
    console.warn(read.warnings, quiet)
    if isinstance(read, Formula):
        custom = CustomReduction.named(reduction) if reduction else None
        return drawing.reduced(read, options.maximize, enforcement, custom), False
    if reduction:
        raise InputError("--reduction is for a formula, and this is an instance", file)
    return read, True


def _tree_picture(
    subject: Instance | Reduction,
    solution: str | None,
    is_as_read: bool,
    seconds: float | None,
    variant: dict[str, bool],
) -> tuple[Picture, Exit]:
    """With no ``seconds``, it is not solved."""
    from mwtm_reduce.certificates.verify.solution import read_placement
    from mwtm_reduce.output import drawing
    from mwtm_reduce.output.pictures.picture import Picture

    placement, code = None, Exit.OK
    if solution is not None:
        placement = read_placement(drawing.instance_of(subject), solution, is_as_read)
    elif seconds is not None:
        try:
            return drawing.solved_picture(subject, seconds, **variant), code
        except Interrupted as stop:
            placement, code = getattr(stop.partial, "placement", None), Exit.INTERRUPTED
    return Picture.of_tree(drawing.scene_of(subject, placement)), code


def _chain_picture(
    question: Question, file: str, solution: str | None, seconds: float | None, quiet: bool
) -> tuple[Picture, Exit]:
    from mwtm_reduce.output import chain_drawing
    from mwtm_reduce.workflows.any_problem.question import read_target_solution

    reduced, warnings = question.reduced(file)
    console.warn(warnings, quiet)
    found, code = None, Exit.OK
    if solution is not None:
        found = read_target_solution(reduced, solution)
    elif seconds is not None:
        try:
            return chain_drawing.solved_picture(question.plan, reduced, seconds), code
        except Interrupted:
            code = Exit.INTERRUPTED
    return chain_drawing.marked_picture(reduced, found), code
