"""The tree of a small formula as buttons. ``playground.js`` moves the tasks as variables flip.

It is hidden until the script runs, and in print, since the picture above it says the same.
"""

from __future__ import annotations

from mwtm_reduce.cross_check.report import CheckReport
from mwtm_reduce.output import markup
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction

_MOST_VARIABLES, _MOST_LITERALS = 20, 300  # about two screens
_HOW = (
    "Click a variable, or press its number, to flip it. Its task moves to the literal that is now "
    "false, and blocks the occurrences below. A clause with none left earns nothing."
)


_FRAME = """<div id="playground" data-decimals="{decimals}" hidden>
<h3>Try an assignment</h3>{how}
<p class="score" aria-live="polite">Total: <output id="total"></output> of {target}.
<span id="missed"></span></p>
<div class="variables">{variables}</div></div>
<script>
{script}</script>"""
_VARIABLE = """<div class="variable {kind}">
<button type="button" data-variable="{x}" aria-pressed="{value}"{disabled}>{name} <span></span>\
</button><div class="sides"><div>{positive}</div><div>{negative}</div></div></div>"""


def playground(report: CheckReport) -> str:
    reduction = report.evidence.reduction
    if not isinstance(reduction, ClauseTreeReduction):
        return ""
    own, encoded = reduction.formula.variables, reduction.encoded
    if not (0 < own <= _MOST_VARIABLES and len(encoded.literals) <= _MOST_LITERALS):
        return ""
    roles, boxes, true = Roles(reduction), _boxes(reduction, report), set(report.model or ())
    variables = (
        _VARIABLE.format(
            kind="own" if x <= own else "dummy" if x in reduction.dummies else "link",
            x=x,
            value=str(x in true).lower(),
            disabled=" disabled" if x > own else "",
            name=roles.literal(x),
            positive=boxes[x],
            negative=boxes[-x],
        )
        for x in range(1, encoded.variables + 1)
    )
    return _FRAME.format(
        decimals=reduction.instance.decimals,
        how=markup.paragraph(_HOW),
        target=markup.text(reduction.target),
        variables="\n".join(variables),
        script=markup.asset("playground.js"),
    )


def _boxes(reduction: ClauseTreeReduction, report: CheckReport) -> dict[int, str]:
    """For each literal, its node and those below. Each box knows the task that earns on it."""
    instance, roles, clauses = reduction.instance, Roles(reduction), len(reduction.encoded)
    earnings = instance.exact(instance.weights.best()).tolist()
    placed = {node for _, node, _ in report.solution.pairs()} if report.solution else set()
    boxes: dict[int, str] = {}
    for node in range(1, roles.first_occurrence + len(reduction.encoded.literals)):
        literal, clause = roles.literal_at(node), roles.clause_at(node)
        task = clauses + abs(literal) - 1 if clause is None else clause
        facts = {
            "order": node,
            "node": instance.nodes[node],
            "task": instance.tasks[task],
            "name": roles.task(task),
            "literal": literal,
            "earns": earnings[task],
        }
        data = "".join(f' data-{key}="{markup.text(value)}"' for key, value in facts.items())
        if node in placed:
            data += " data-preferred"
        kind, name = "literal" if clause is None else "occurrence", markup.text(roles.node(node))
        box = f'<div class="{kind}"{data}>{name}<small></small></div>'
        boxes[literal] = boxes.get(literal, "") + box
    return boxes
