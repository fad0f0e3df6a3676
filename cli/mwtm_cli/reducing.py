"""``reduce`` and ``extract``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from mwtm_cli import chains, console
from mwtm_cli import options as shared
from mwtm_cli.exits import Exit

if TYPE_CHECKING:
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.reductions.chain import Reduced
    from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
    from mwtm_reduce.workflows.any_problem.question import Question

SourceFile = Annotated[
    str, Argument(metavar="FILE", help="A formula, or an instance of --from; - for stdin.")
]


def reduce(
    file: SourceFile,
    output: shared.Output = "-",
    source: chains.Source = None,
    target: chains.Target = None,
    number: chains.Number = None,
    reduction: chains.Reductions = None,
    via: chains.Via = None,
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    strict: shared.Strict = False,
    ignore_header: shared.IgnoreHeader = False,
    format: chains.Format = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Write a formula's MWTM instance, or what any reduction makes of a file.

    The suffix of the output chooses its format.

    \b
    Examples:
      mwtm-reduce reduce formula.cnf -o instance.json
      mwtm-reduce reduce graph.col --from colouring -k 4 --to sat -o graph.cnf
    """
    from mwtm_reduce.formats.dimacs import FormulaOptions
    from mwtm_reduce.formats.json_text import dumps

    problems = chains.Problems(source, target, number, reduction, via)
    if problems.are_default():
        reading = FormulaOptions(strict, ignore_header, format, maximize)
        record, text = _save_tree(_tree_of(file, reading, enforcement, quiet), output)
    else:
        _refuse_for_other_problems(maximize, enforcement)
        question = problems.question(format, strict, ignore_header)
        record, text = _save_reduced(question, file, output, quiet)
    summary = dumps(record) if json else text
    if output != "-" and (json or not quiet):
        console.say(summary)
    elif not quiet:
        console.note(summary)
    return Exit.OK


def _refuse_for_other_problems(maximize: bool, enforcement: str) -> None:
    chains.refuse_for_other_problems({"--max": maximize, "--enforcement": enforcement != "paper"})


def _tree_of(
    file: str, reading: FormulaOptions, enforcement: str, quiet: bool
) -> ClauseTreeReduction:
    from mwtm_reduce.formats.text import blaming, display_name
    from mwtm_reduce.reductions.choice import reduce_formula

    formula = reading.read(file)
    console.warn(formula.warnings, quiet)
    with blaming(display_name(file)):
        return reduce_formula(formula, reading.maximize, enforcement)


def _save_tree(reduction: ClauseTreeReduction, output: str) -> tuple[dict[str, Any], str]:
    from mwtm_reduce import write_instance

    instance, target = reduction.instance, reduction.target
    write_instance(instance, output, origin=f"mwtm-reduce reduce, target {target}")
    sizes = {"nodes": len(instance.nodes), "tasks": len(instance.tasks), "target": target}
    return sizes, "{nodes} nodes, {tasks} tasks, target {target}".format(**sizes)


def _save_reduced(
    question: Question, file: str, output: str, quiet: bool
) -> tuple[dict[str, Any], str]:
    from mwtm_reduce.formats.files import require_writable
    from mwtm_reduce.output.chain_text import reduced_record, reduced_text
    from mwtm_reduce.problems.files.api import require_writable_as, save_case

    require_writable(output, [file])
    require_writable_as(question.plan.target, output)
    reduced, warnings = question.reduced(file)
    console.warn(warnings, quiet)
    origin = f"mwtm-reduce reduce, through {', '.join(reduced.chain.problems)}"
    save_case(reduced.chain.target, reduced.made, output, origin)
    return reduced_record(reduced) | {"warnings": warnings}, reduced_text(reduced)


def extract(
    file: SourceFile,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="Of what reduce wrote; - for stdin.")
    ],
    output: shared.Output = "-",
    source: chains.Source = None,
    target: chains.Target = None,
    number: chains.Number = None,
    reduction: chains.Reductions = None,
    via: chains.Via = None,
    maximize: shared.Max = False,
    enforcement: shared.Enforcement = "paper",
    strict: shared.Strict = False,
    ignore_header: shared.IgnoreHeader = False,
    format: chains.Format = None,
    json: shared.Json = False,
    quiet: shared.Quiet = False,
) -> Exit:
    """Map a solution of what reduce wrote back to the file. Give the flags that reduce had.

    A truth assignment is printed as DIMACS v lines, and any other solution as JSON. It exits with
    1 if what comes back is no solution.

    \b
    Examples:
      mwtm-reduce extract formula.cnf solution.json
      mwtm-reduce extract graph.col model.txt --from colouring -k 4 --to sat
    """
    from mwtm_reduce.formats.dimacs import FormulaOptions

    problems = chains.Problems(source, target, number, reduction, via)
    if problems.are_default():
        reading = FormulaOptions(strict, ignore_header, format, maximize)
        tree = _tree_of(file, reading, enforcement, quiet)
        return _extract_model(tree, solution, output, maximize, json, quiet)
    _refuse_for_other_problems(maximize, enforcement)
    reduced, warnings = problems.question(format, strict, ignore_header).reduced(file)
    console.warn(warnings, quiet)
    return _extract_solution(reduced, solution, output, json, quiet)


def _extract_model(
    tree: ClauseTreeReduction, solution: str, output: str, maximize: bool, json: bool, quiet: bool
) -> Exit:
    from mwtm_reduce.certificates.verify.solution import read_placement
    from mwtm_reduce.formats.dimacs import format_model
    from mwtm_reduce.formats.files import write_text
    from mwtm_reduce.formats.json_text import dumps

    formula = tree.formula
    model = tree.model_for(read_placement(tree.instance, solution, optional_tasks=False))
    cost, false = formula.cost(model), len(formula.false_clauses(model))
    record = {"model": model, "false_clauses": false, "cost": cost}
    write_text(output, dumps(record) + "\n" if json else format_model(model))
    holds = cost is not None if maximize or formula.is_weighted else not false
    if not (quiet and holds):
        note = f"the assignment satisfies {len(formula) - false} of {len(formula)} clauses"
        if cost is None:
            note += "; it breaks a hard clause"
        elif cost:
            note += f"; cost {cost}"
        console.note(note)
    return Exit.OK if holds else Exit.NEGATIVE


def _extract_solution(reduced: Reduced, path: str, output: str, json: bool, quiet: bool) -> Exit:
    from mwtm_reduce.formats.files import write_text
    from mwtm_reduce.formats.json_text import dumps
    from mwtm_reduce.problems.files.solutions import as_json, format_solution
    from mwtm_reduce.reductions.chain import DecodingError
    from mwtm_reduce.workflows.any_problem.question import read_target_solution

    source, found = reduced.chain.source, read_target_solution(reduced, path)
    record: dict[str, Any] = dict.fromkeys(("answer", "solution"))
    record |= {"chain": reduced.chain.problems, "mismatches": []}
    try:
        solution = reduced.decoded(found)
    except DecodingError as error:
        if json:
            write_text(output, dumps(record | {"mismatches": [str(error)]}) + "\n")
        console.note(str(error))
        return Exit.NEGATIVE
    record |= {"answer": "yes", "solution": as_json(solution)}
    write_text(output, dumps(record) + "\n" if json else format_solution(source, solution))
    if not quiet:
        console.note(f"the solution passes the test of {source.name}")
    return Exit.OK
