"""A cross-check as one self-contained HTML page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from itertools import islice

from mwtm_reduce.cross_check.report import CheckReport, Evidence
from mwtm_reduce.output.check_text import grounds, headline
from mwtm_reduce.output import markup
from mwtm_reduce.output.markup import paragraph
from mwtm_reduce.output.pictures import render
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.scene import instance_scene, reduction_scene
from mwtm_reduce.output.wording import clause_text, literal_text, numeral, plain
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.result import Result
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
_NORMALISED = (
    "Short clauses are padded with dummy variables, which seven more clauses force to be false. "
    "Long clauses are split into chains. This keeps satisfiability, and the tree is built on it."
)


def check_page(report: CheckReport, file: str) -> str:
    evidence = report.evidence
    solution = report.solution or evidence.mwtm
    sections = {
        "The formula": _clauses(evidence.formula, report.model),
        "Its normalisation": _normalisation(evidence),
        "The tree": _tree(solution.placement, evidence.reduction),
        "The solution": _solution(solution, evidence.reduction),
        "The extracted assignment": _assignment(report),
    }
    facts = [*grounds(report), *(("warning", text) for text in evidence.formula.warnings)]
    opening = paragraph(_METHOD) + markup.facts(facts)
    return markup.document(file, report.verdict.value, headline(report), opening, sections)


def _clauses(formula: Formula, model: Sequence[int] | None) -> str:
    true, weights = set(model or ()), formula.weights
    header = ["Clause", "Literals", *["Weight"] * (weights is not None)]

    def row(at: int, clause: list[int]) -> list[object]:
        cells: list[object] = [f"C{at + 1}", clause_text(clause)]
        if weights is not None:
            cells.append("hard" if weights[at] is None else weights[at])
        if model is not None:
            cells.append(
                next((f"true, by {literal_text(x)}" for x in clause if x in true), "false")
            )
        return cells

    header += ["Under the assignment"] * (model is not None)
    return markup.table(header, (row(*entry) for entry in enumerate(formula)), len(formula))


def _normalisation(evidence: Evidence) -> str:
    if evidence.maximize:
        return paragraph("None: padding and splitting would change the MaxSAT optimum.")
    if evidence.formula.is_e3:
        return paragraph("None is needed: every clause has exactly three literals.")
    reduction = evidence.reduction
    table = _clauses(reduction.encoded, None) if isinstance(reduction, ClauseTreeReduction) else ""
    return paragraph(_NORMALISED) + table


def _tree(placement: Ints | None, reduction: Reduction) -> str:
    if isinstance(reduction, ClauseTreeReduction):
        words, scene = paragraph(_TREE), reduction_scene(reduction, placement)
    else:
        words, scene = "", instance_scene(reduction.instance, placement)
    return words + markup.figure(render(scene, "svg"), "The tree")


def _solution(result: Result, reduction: Reduction) -> str:
    if result.weight is None:
        ruled_out = result.reached is False
        return paragraph("No solution reaches the target." if ruled_out else "None was found.")
    tasks, nodes = result.instance.tasks, result.instance.nodes
    rows = ((tasks[task], nodes[node], weight) for task, node, weight in result.pairs())
    if isinstance(reduction, ClauseTreeReduction):
        roles = Roles(reduction.encoded)
        rows = (
            (f"{roles.task(task)} ({tasks[task]})", f"{roles.node(node)} ({nodes[node]})", weight)
            for task, node, weight in result.pairs()
        )
    total = paragraph(f"Its total weight is {numeral(result.weight)}.")
    return total + markup.table(["Task", "Node", "Weight"], rows, len(tasks))


def _assignment(report: CheckReport) -> str:
    if report.model is None:
        return paragraph("There is none.")
    values = (f"x{abs(x)} = {'true' if x > 0 else 'false'}" for x in report.model[: 5 * markup.MOST_ROWS])
    rest = ", …" if len(report.model) > 5 * markup.MOST_ROWS else ""
    return paragraph(", ".join(values) + rest or "The formula has no variables.")
