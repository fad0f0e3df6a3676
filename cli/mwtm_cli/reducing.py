"""``reduce`` and ``extract``."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from mwtm_cli import console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit


def reduce(
    file: shared.FormulaFile,
    output: shared.Output = "-",
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    strict: shared.Strict = False,
    ignore_header: shared.IgnoreHeader = False,
    format: shared.FormulaFormat = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Write a formula's MWTM instance, and name its target weight.

    \b
    Example:
      mwtm-reduce reduce formula.cnf -o instance.json
    """
    from mwtm_reduce import write_instance
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.formats.text import blaming, display_name
    from mwtm_reduce.reductions.choice import reduce_formula

    formula = FormulaOptions(strict, ignore_header, format, maximize).read(file)
    console.warn(formula.warnings, quiet)
    with blaming(display_name(file)):
        reduction = reduce_formula(formula, maximize, enforcement)
    instance, target = reduction.instance, reduction.target
    write_instance(instance, output, origin=f"mwtm-reduce reduce, target {target}")
    sizes = {"nodes": len(instance.nodes), "tasks": len(instance.tasks), "target": target}
    summary = (
        dumps(sizes) if json else "{nodes} nodes, {tasks} tasks, target {target}".format(**sizes)
    )
    if output != "-" and (json or not quiet):
        console.say(summary)
    elif not quiet:
        console.note(summary)
    return Exit.OK


def extract(
    file: shared.FormulaFile,
    solution: Annotated[str, Argument(metavar="SOLUTION", help="JSON or CSV; - for stdin.")],
    output: shared.Output = "-",
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    strict: shared.Strict = False,
    ignore_header: shared.IgnoreHeader = False,
    format: shared.FormulaFormat = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Map an MWTM solution back to a truth assignment.

    It prints DIMACS v lines, and exits with 1 if they leave false a clause that must hold.

    \b
    Example:
      mwtm-reduce extract formula.cnf solution.json
    """
    from mwtm_reduce.certificates.verify.solution import read_placement
    from mwtm_reduce.formats.dimacs import FormulaOptions, format_model
    from mwtm_reduce.formats.files import write_text
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.reductions.choice import reduce_formula

    formula = FormulaOptions(strict, ignore_header, format, maximize).read(file)
    console.warn(formula.warnings, quiet)
    reduction = reduce_formula(formula, maximize, enforcement)
    model = reduction.model_for(read_placement(reduction.instance, solution, optional_tasks=False))
    cost, false = formula.cost(model), len(formula.false_clauses(model))
    record = {"model": model, "false_clauses": false, "cost": cost}
    write_text(output, dumps(record) + "\n" if json else format_model(model))
    holds = cost is not None if maximize or formula.is_weighted else not false
    if not (quiet and holds):
        price = "; it breaks a hard clause" if cost is None else f"; cost {cost}" * bool(cost)
        kept = f"{len(formula) - false} of {len(formula)}"
        console.note(f"the assignment satisfies {kept} clauses{price}")
    return Exit.OK if holds else Exit.NEGATIVE
