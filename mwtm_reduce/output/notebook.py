"""What a notebook shows for each of the library's objects. Large ones are cut short."""

from __future__ import annotations

from functools import singledispatch
from itertools import islice

from mwtm_reduce.cross_check.report import CheckReport
from mwtm_reduce.formats.solutions import place_in_tree
from mwtm_reduce.model.formula import HARD, Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.result import Result
from mwtm_reduce.output import check_text, explanation, markup, solve_text, what_if_text
from mwtm_reduce.output.wording import clause_text, literal_text, numeral, plain
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.reduction import Reduction

_ROWS, _COLUMNS, _LONGEST_NAME = 20, 10, 60


def as_html(thing: object) -> str:
    return markup.for_notebook(_shown(thing))


def _title(words: str) -> str:
    return f"<p><strong>{markup.text(plain(words, 400))}</strong></p>"


def _short(name: str) -> str:
    return plain(name, _LONGEST_NAME)


@singledispatch
def _shown(thing: object) -> str:
    return _title(repr(thing).strip("<>"))


@_shown.register
def _of_instance(instance: Instance) -> str:
    tasks, nodes, parents = instance.tasks[:_COLUMNS], instance.nodes, instance.tree.parent
    more = ["…"] if len(instance.tasks) > _COLUMNS else []

    def row(node: int) -> list[object]:
        weights = (instance.weight(nodes[node], task) for task in tasks)
        names = instance.shown(node), nodes[parents[node]] if parents[node] >= 0 else ""
        return [
            *map(_short, names),
            *("" if weight is None else weight for weight in weights),
            *more,
        ]

    header = ["node", "parent", *map(_short, tasks), *more]
    return _title(repr(instance).strip("<>")) + markup.table(
        header, map(row, range(len(nodes))), len(nodes), _ROWS
    )


@_shown.register
def _of_formula(formula: Formula) -> str:
    weights = [
        "hard" if w == HARD else formula.number(w) for w in formula.weight_array()[:_ROWS].tolist()
    ]
    width = 3 if formula.is_weighted else 2
    rows = ([f"C{at + 1}", clause_text(c), weights[at]][:width] for at, c in enumerate(formula))
    table = markup.table(["clause", "literals", "weight"][:width], rows, len(formula), _ROWS)
    return _title(repr(formula).strip("<>")) + table


@_shown.register
def _of_reduction(reduction: Reduction) -> str:
    title = _title(repr(reduction).strip("<>"))
    if isinstance(reduction, ClauseTreeReduction):
        lines = [*explanation.additions(reduction), explanation.target_sum(reduction)]
        return title + "".join(map(markup.paragraph, lines)) + _of_formula(reduction.formula)
    return title + (
        _of_instance(reduction.instance) if isinstance(reduction.instance, Instance) else ""
    )


@_shown.register
def _of_result(result: Result) -> str:
    instance, parts = result.instance, [_title(solve_text.solve_headline(result))]
    rows = (
        (
            _short(instance.tasks[task]),
            _short(instance.shown(node)),
            numeral(weight),
            plain(place_in_tree(instance.tree, node), 200),
        )
        for task, node, weight in result.pairs()
    )
    if result.assignment:
        parts.append(
            markup.table(
                ["task", "node", "weight", "place in the tree"], rows, len(result.assignment), _ROWS
            )
        )
    parts.append(markup.facts(solve_text.facts_of(result)))
    if result.why_not:
        parts.append(markup.paragraph(what_if_text.why_not_line(result.why_not)))
    if result.alternatives:
        header, *plans = what_if_text.alternative_rows(result, result.alternatives)
        parts.append(markup.paragraph(what_if_text.alternatives_line(result, result.alternatives)))
        parts.append(markup.table(header, plans, len(plans), _ROWS))
    return "".join(parts)


@_shown.register
def _of_report(report: CheckReport) -> str:
    rows = check_text.grounds(report)
    if report.model:
        shown = ", ".join(islice(map(literal_text, report.model), _ROWS))
        rows.append(("model", f"{shown}, …" if len(report.model) > _ROWS else shown))
    if report.conflict:
        rows += check_text.conflict_rows(report, report.conflict)
    return _title(check_text.headline(report)) + markup.facts(rows)
