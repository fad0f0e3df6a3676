"""A cross-check as one self-contained HTML page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from itertools import islice

from mwtm_reduce.cross_check.report import CheckReport, Evidence
from mwtm_reduce.output.check_text import grounds, headline
from mwtm_reduce.output.pictures import render
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.scene import instance_scene, reduction_scene
from mwtm_reduce.output.wording import clause_text, literal_text, numeral, plain
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.result import Result
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.reduction import Reduction

_MOST_ROWS = 200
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
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(file)}: {report.verdict.value}</title>",
        f"<style>\n{files(__package__).joinpath('page.css').read_text()}</style>\n</head>\n<body>",
        f"<h1>{_text(file)}</h1>",
        f'<p id="verdict" class="{report.verdict.value}">{_text(headline(report))}</p>',
        _paragraph(_METHOD),
        "<table>",
        *(f"<tr><th>{_text(key)}</th><td>{_text(value)}</td></tr>" for key, value in facts),
        "</table>",
        *(f"<h2>{title}</h2>\n{body}" for title, body in sections.items()),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _text(value: object) -> str:
    return escape(plain(numeral(value)))


def _paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]], count: int) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    body = "".join(line("td", row) for row in islice(rows, _MOST_ROWS))
    rest = _paragraph(f"… and {count - _MOST_ROWS:,} more.") if count > _MOST_ROWS else ""
    table = f"<table>\n<thead>{line('th', header)}</thead>\n{body}</table>"
    return f'<div class="rows" tabindex="0">{table}</div>{rest}'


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
    return _table(header, (row(*entry) for entry in enumerate(formula)), len(formula))


def _normalisation(evidence: Evidence) -> str:
    if evidence.maximize:
        return _paragraph("None: padding and splitting would change the MaxSAT optimum.")
    if evidence.formula.is_e3:
        return _paragraph("None is needed: every clause has exactly three literals.")
    reduction = evidence.reduction
    table = _clauses(reduction.encoded, None) if isinstance(reduction, ClauseTreeReduction) else ""
    return _paragraph(_NORMALISED) + table


def _tree(placement: Ints | None, reduction: Reduction) -> str:
    if isinstance(reduction, ClauseTreeReduction):
        words, scene = _paragraph(_TREE), reduction_scene(reduction, placement)
    else:
        words, scene = "", instance_scene(reduction.instance, placement)
    svg = render(scene, "svg").decode()
    return f'{words}\n<figure aria-label="The tree">{svg[svg.index("<svg") :]}</figure>'


def _solution(result: Result, reduction: Reduction) -> str:
    if result.weight is None:
        ruled_out = result.reached is False
        return _paragraph("No solution reaches the target." if ruled_out else "None was found.")
    tasks, nodes = result.instance.tasks, result.instance.nodes
    rows = ((tasks[task], nodes[node], weight) for task, node, weight in result.pairs())
    if isinstance(reduction, ClauseTreeReduction):
        roles = Roles(reduction.encoded)
        rows = (
            (f"{roles.task(task)} ({tasks[task]})", f"{roles.node(node)} ({nodes[node]})", weight)
            for task, node, weight in result.pairs()
        )
    total = _paragraph(f"Its total weight is {numeral(result.weight)}.")
    return total + _table(["Task", "Node", "Weight"], rows, len(tasks))


def _assignment(report: CheckReport) -> str:
    if report.model is None:
        return _paragraph("There is none.")
    values = (f"x{abs(x)} = {'true' if x > 0 else 'false'}" for x in report.model[: 5 * _MOST_ROWS])
    rest = ", …" if len(report.model) > 5 * _MOST_ROWS else ""
    return _paragraph(", ".join(values) + rest or "The formula has no variables.")
