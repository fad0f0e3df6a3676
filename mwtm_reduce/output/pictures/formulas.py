"""A formula, a clause to a line, with its true literals marked."""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import islice

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.output.pictures.captions import Panel, lines, swatch
from mwtm_reduce.output.pictures.colours import CHOSEN, FALSE, GREY
from mwtm_reduce.output.pictures.sheet import NORMAL, Box, Shape, Sheet, Text, beside, text_width
from mwtm_reduce.output.wording import literal_text, numeral

_MOST_CLAUSES, _CLAUSES_A_COLUMN = 150, 30  # five columns fill a slide
_MOST_LITERALS, _MOST_VALUES = 12, 60
_LINE, _OPERATOR = 19, 12


def formula_panel(formula: Formula, literals: Collection[int] | None) -> Panel:
    """``literals`` are the true ones. A variable that they omit is false."""
    clauses = list(islice(formula, _MOST_CLAUSES))
    true = set(literals or ())
    if literals is not None:
        shown = {abs(literal) for clause in clauses for literal in clause}
        true |= {-x for x in shown.union(range(1, _MOST_VALUES + 1)) if x not in true}
    is_false = [literals is not None and true.isdisjoint(clause) for clause in clauses]
    weights = ["hard" if w is None else numeral(w) for w in (formula.weights or ())[:_MOST_CLAUSES]]
    columns = []
    count = math.ceil(len(clauses) / _CLAUSES_A_COLUMN)
    for column in range(count):
        height = math.ceil(len(clauses) / count)
        own = range(len(clauses))[column * height : (column + 1) * height]
        names = (literal_text(x) for at in own for x in clauses[at][:_MOST_LITERALS])
        room = max((text_width(name, NORMAL) for name in names), default=0) + 6
        shapes: list[Shape] = []
        for at in own:
            ending = f"[{weights[at]}]" if weights else ""
            if at + 1 < len(formula):
                ending = f"{ending} ∧".strip()
            line = _clause(clauses[at], true, room, is_false[at], ending)
            name = Text(-8, f"C{at + 1}", colour=GREY, align="right")
            shapes += Sheet((name, *line), 0).at(1j * _LINE * at)
        columns.append(Sheet.of(shapes))
    drawing = beside(columns, 16, is_centred=False) if columns else lines(["no clauses"])
    panel = Panel(list(drawing.shapes))
    if literals is not None and formula.variables:
        panel.keys["true literal"] = swatch(CHOSEN)
        panel.notes.append(_values(formula.variables, true))
    if any(is_false):
        panel.keys["false clause"] = swatch(FALSE)
    if len(formula) > len(clauses):
        panel.notes.append(f"These are the first {len(clauses)} of {len(formula):,} clauses.")
    return panel


def _clause(
    clause: list[int], true: set[int], room: float, is_false: bool, ending: str
) -> list[Shape]:
    """From the origin to the right. Each literal gets the same room, so that they line up."""
    words = [(literal_text(literal), literal in true) for literal in clause[:_MOST_LITERALS]]
    if rest := clause[_MOST_LITERALS:]:
        words.append(("…", not true.isdisjoint(rest)))
    shapes: list[Shape] = [Text(0, "(")]
    x = 3.0
    for at, (word, is_true) in enumerate(words):
        if at:
            shapes.append(Text(x + _OPERATOR / 2, "\N{LOGICAL OR}"))
            x += _OPERATOR
        if is_true:
            shapes.append(Box(x + room / 2, complex(room - 2, 15), CHOSEN))
        shapes.append(Text(x + room / 2, word))
        x += room
    shapes.append(Text(x + 3, ")"))
    if ending:
        shapes.append(Text(x + 9, ending, align="left"))
    if is_false:
        shapes.insert(0, Box(x / 2 + 1.5, complex(x + 10, 15), FALSE))
    return shapes


def _values(variables: int, true: set[int]) -> str:
    shown = range(1, min(variables, _MOST_VALUES) + 1)
    text = "True: " + ", ".join(literal_text(x if x in true else -x) for x in shown)
    return text if variables == len(shown) else f"{text}, … ({variables:,} variables)"
