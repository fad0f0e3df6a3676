"""A cross-check as one self-contained HTML page."""

from __future__ import annotations

from collections.abc import Iterable

from mwtm_reduce.cross_check.report import CheckReport, Evidence
from mwtm_reduce.model.result import Result
from mwtm_reduce.output import explanation, markup
from mwtm_reduce.output.check_text import conflict_rows, grounds, headline
from mwtm_reduce.output.drawing import report_scene
from mwtm_reduce.output.markup import paragraph
from mwtm_reduce.output.pictures.formats import render
from mwtm_reduce.output.pictures.trees import tree_sheet
from mwtm_reduce.output.playground import playground
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.wording import clause_text, literal_text, numeral
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.reduction import Reduction

_METHOD = (
    "The formula was answered twice: directly, and through its reduction to Maximum Weight Tree "
    "Matching (MWTM), which gives every task its own node of a tree, with no chosen node above "
    "another, for the greatest total weight."
)
_TREE = (
    "Under the root, each variable has a node for each of its two literals, and under those hang "
    "the literal's occurrences in clauses. A variable's enforcement task takes the literal that is "
    "false, which blocks the occurrences below it. A clause's task earns its weight only on an "
    "occurrence in that clause, so only on a literal that is true."
)
_NORMALISED = "This keeps satisfiability, and the tree is built on the result."


def check_page(report: CheckReport, file: str) -> str:
    evidence = report.evidence
    reduction, solution = evidence.reduction, report.solution or evidence.mwtm
    about = paragraph(_TREE) if isinstance(reduction, ClauseTreeReduction) else ""
    tree = markup.figure(render(tree_sheet(report_scene(report)), "svg"), "The tree")
    sections = {
        "The formula": _clauses(report),
        "Its normalisation": _normalisation(evidence),
        "The tree": about + tree + playground(report),
        "The solution": _solution(solution, reduction) + _conflict(report),
        "The extracted assignment": _assignment(report),
    }
    facts = [*grounds(report), *(("warning", text) for text in evidence.formula.warnings)]
    opening = paragraph(_METHOD) + markup.facts(facts)
    return markup.document(file, report.verdict.value, headline(report), opening, sections)


def _clauses(report: CheckReport) -> str:
    formula, model = report.evidence.formula, report.model
    true, weights, core = set(model or ()), formula.weights, set(report.core or ())
    served = _served(report)

    def row(at: int, clause: list[int]) -> list[object]:
        cells: list[object] = [f"C{at + 1}", clause_text(clause)]
        if weights is not None:
            cells.append("hard" if weights[at] is None else weights[at])
        if model is not None:
            by = f", by {literal_text(served[at])}" if served.get(at) in true else ""
            cells.append("false" if true.isdisjoint(clause) else f"true{by}")
        if core:
            cells.append("in the conflict" if at + 1 in core else "")
        return cells

    optional = {"Weight": weights, "Under the assignment": model, "Conflict": core or None}
    header = ["Clause", "Literals", *(name for name, own in optional.items() if own is not None)]
    clauses: Iterable[tuple[int, list[int]]] = enumerate(formula)
    if core and len(formula) > markup.MOST_ROWS:
        clauses = sorted(clauses, key=lambda entry: entry[0] + 1 not in core)
    return markup.table(header, (row(*entry) for entry in clauses), len(formula))


def _served(report: CheckReport) -> dict[int, int]:
    """For each of the user's clauses, the literal on which the tree has its task."""
    reduction, solution = report.evidence.reduction, report.solution
    if not (solution and isinstance(reduction, ClauseTreeReduction)):
        return {}
    roles, origins = Roles(reduction), reduction.origins.tolist()
    return {
        origins[task]: roles.literal_at(node)
        for task, node, _ in solution.pairs()
        if roles.clause_at(node) == task and not roles.is_added(node)
    }


def _normalisation(evidence: Evidence) -> str:
    if evidence.maximize:
        return paragraph("None: padding and splitting would change the MaxSAT optimum.")
    if evidence.formula.is_e3:
        return paragraph("None is needed: every clause has exactly three literals.")
    if not isinstance(reduction := evidence.reduction, ClauseTreeReduction):
        return paragraph(f"Short clauses are padded, and long ones are split. {_NORMALISED}")
    roles = Roles(reduction)
    rows = (
        (
            roles.clause(at),
            clause_text(clause, name=roles.literal),
            "padding" if origin < 0 else f"C{origin + 1}",
        )
        for at, (clause, origin) in enumerate(
            zip(reduction.encoded, reduction.origins, strict=True)
        )
    )
    words = " ".join([*explanation.additions(reduction), _NORMALISED])
    return paragraph(words) + markup.table(
        ["Clause", "Literals", "From"], rows, len(reduction.encoded)
    )


def _conflict(report: CheckReport) -> str:
    return markup.facts(conflict_rows(report, report.conflict)) if report.conflict else ""


def _solution(result: Result, reduction: Reduction) -> str:
    if result.weight is None:
        ruled_out = result.reached is False
        return paragraph("No solution reaches the target." if ruled_out else "None was found.")
    tasks, nodes = result.instance.tasks, result.instance.nodes
    rows = ((tasks[task], nodes[node], weight) for task, node, weight in result.pairs())
    if isinstance(reduction, ClauseTreeReduction):
        roles = Roles(reduction)
        rows = (
            (f"{roles.task(task)} ({tasks[task]})", f"{roles.node(node)} ({nodes[node]})", weight)
            for task, node, weight in result.pairs()
        )
    total = paragraph(f"Its total weight is {numeral(result.weight)}.")
    return total + markup.table(["Task", "Node", "Weight"], rows, len(tasks))


def _assignment(report: CheckReport) -> str:
    if report.model is None:
        return paragraph("There is none.")
    values = (
        f"x{abs(x)} = {'true' if x > 0 else 'false'}" for x in report.model[: 5 * markup.MOST_ROWS]
    )
    rest = ", …" if len(report.model) > 5 * markup.MOST_ROWS else ""
    return paragraph(", ".join(values) + rest or "The formula has no variables.")
