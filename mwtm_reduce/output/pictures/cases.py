"""An instance of any problem, alone or beside what a reduction makes of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Integral, Number
from textwrap import shorten, wrap
from typing import Any

import networkx as nx

from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.output.pictures import graphs, numbers, tables
from mwtm_reduce.output.pictures.captions import Panel, TooLargeError, lines, name_of
from mwtm_reduce.output.pictures.circuits import circuit_panel
from mwtm_reduce.output.pictures.colours import GREY
from mwtm_reduce.output.pictures.formulas import formula_panel
from mwtm_reduce.output.pictures.marks import Marks, marks_of
from mwtm_reduce.output.pictures.placing import placed_alike
from mwtm_reduce.output.pictures.sheet import (
    LARGE,
    SMALL,
    Line,
    Sheet,
    Text,
    arrowhead,
    beside,
    stacked,
)
from mwtm_reduce.output.pictures.tree_scene import instance_scene
from mwtm_reduce.output.pictures.trees import MARGIN, tree_sheet
from mwtm_reduce.output.wording import plain
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.kinds.circuits import Circuits
from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.graphs import Graphs
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind, Together
from mwtm_reduce.problems.kinds.matrices import Matrices
from mwtm_reduce.problems.kinds.numbers import Numbers
from mwtm_reduce.problems.kinds.sets import SetSystems, Triples
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import Reduced
from mwtm_reduce.reductions.digits import Digits

_MOST_LINES, _LONGEST_LINE, _LONGEST_SOLUTION = 40, 70, 300  # of what can only be shown as text

_Part = tuple[InstanceKind, Arguments]


def case_picture(problem: Problem, case: Arguments, solution: Any = None) -> Sheet | None:
    """For a page. None if it is no instance of the problem, or is too large to draw."""
    if instances.fault(problem, case):
        return None
    try:
        return Sheet.of(_case_sheet(problem, case, solution).shapes, MARGIN)
    except TooLargeError:
        return None


def require_readable(reduced: Reduced) -> None:
    """Everything but a graph can be cut."""
    for argument in (*reduced.given, *reduced.made):
        if isinstance(argument, nx.Graph):
            graphs.require_readable(argument)


def reduced_picture(reduced: Reduced, solution: Any, decoded: Any, remarks: Sequence[str]) -> Sheet:
    """``solution`` is the target's, and ``decoded`` the source's. Either may be None."""
    require_readable(reduced)
    chain = reduced.chain
    given, made = reduced.given, reduced.made
    if chain.steps and graphs.are_drawn_whole(given[0], made[0]):
        first, second = placed_alike(given[0], made[0])
        given, made = (first, *given[1:]), (second, *made[1:])
    sheets = [_case_sheet(chain.source, given, decoded)]
    if chain.steps:
        arrow = Sheet.of([Line((0, 36), thickness=2), arrowhead(44, 1, GREY, 11)])
        between = [f"via {name_of(name)}" for name in chain.problems[1:-1]]
        sheets.append(stacked([arrow, lines(between, SMALL, GREY)], 6))
        sheets.append(_case_sheet(chain.target, made, solution))
    under = lines(line for remark in remarks for line in wrap(plain(remark), _LONGEST_LINE))
    return Sheet.of(stacked([beside(sheets, 18), under], 14).shapes, MARGIN)


def _case_sheet(problem: Problem, case: Arguments, solution: Any) -> Sheet:
    panels = _panels(problem, case, solution)
    title = Sheet.of([Text(0, name_of(problem.name), LARGE, is_bold=True)])
    scalars = [
        f"{name} = {name_of(value)}"
        for name, value in zip(problem.arguments, case, strict=False)
        if isinstance(value, Number) and not (name == "total" and _are_digits(case[0], value))
    ]
    heading = stacked([title, lines([", ".join(scalars)] if scalars else [])], 3)
    return stacked([heading, beside((panel.captioned() for panel in panels), 24)], 12)


def _parts(problem: Problem, case: Arguments) -> Iterator[_Part]:
    """Each kind with its arguments. A problem that names none is judged by their types."""
    kind = problem.instance_kind
    if kind is None:
        for argument in case:
            is_several = isinstance(argument, tuple) and not _kind_of(argument)
            for own in argument if is_several else [argument]:
                if guess := _kind_of(own):
                    yield guess, (own,)
    elif isinstance(kind, Together):
        yield from kind.split(problem.data(case))
    else:
        yield kind, problem.data(case)


def _kind_of(argument: Any) -> InstanceKind | None:
    for own, kind in ((nx.Graph, Graphs()), (Formula, Formulas()), (Instance, Trees())):
        if isinstance(argument, own):
            return kind
    if isinstance(argument, list | tuple) and argument:
        if all(isinstance(item, Integral) for item in argument):
            return Numbers()
        if all(isinstance(item, set | frozenset) for item in argument):
            return SetSystems()
    return None


def _panels(problem: Problem, case: Arguments, solution: Any) -> list[Panel]:
    """A solution is marked on the first part that has its items, or else it is written out."""
    marks, panels = marks_of(problem, case, solution), []
    is_marked = solution is None
    for kind, data in _parts(problem, case):
        own = Marks()
        if not is_marked and _takes(problem, kind, data, marks):
            own, is_marked = marks, True
        elif isinstance(kind, Graphs) and callable(problem.labels):
            # The labels may be this graph's vertices, as those of a pattern's vertices are.
            images = {label: label for label in marks.labels.values()}
            own = replace(marks, items=images, labels=images).only_on(data[0])
        if panel := _panel(problem, case, (kind, data), own):
            panels.append(panel)
            if isinstance(kind, Graphs) and kind.name != "graph":
                panel.notes.insert(0, f"The {kind.name}.")
    if not panels:
        panels.append(_text_panel(instances.show(problem, case)))
    if not is_marked:
        panels[-1].notes.append(shorten(f"Solution: {plain(repr(solution))}", _LONGEST_SOLUTION))
    return panels


def _takes(problem: Problem, kind: InstanceKind, data: Arguments, marks: Marks) -> bool:
    if marks.items is None:
        return False
    match kind:
        case Graphs():
            return marks.are_on(data[0]) or marks.are_on(graphs.edges_of(data[0]))
        case Formulas():
            literals = [*marks.chosen, *marks.order]
            is_assignment = problem.solution == "assignment" or not problem.items
            return (
                is_assignment
                and not marks.labels
                and all(isinstance(x, Integral) for x in literals)
            )
        case Trees():
            return _placement(data[0], marks.labels) is not None
        case SetSystems() if problem.items:
            return marks.are_on(set(kind.universe(*data))) or marks.are_on(range(len(data[-1])))
        case SetSystems() | Triples() | Numbers() | Matrices() | Circuits():
            return marks.are_on(set(kind.items(*data)))
    return False


def _panel(problem: Problem, case: Arguments, part: _Part, marks: Marks) -> Panel | None:
    kind, data = part
    match kind:
        case Graphs():
            return graphs.graph_panel(data[0], marks, ringed=set(*data[1:]))
        case Formulas():
            literals = None if marks.items is None else [*marks.chosen, *marks.order]
            return formula_panel(data[0], literals)
        case Trees():
            scene = instance_scene(data[0], _placement(data[0], marks.labels))
            return Panel(list(tree_sheet(scene).shapes))
        case Circuits():
            return circuit_panel(data[0], marks)
        case SetSystems():
            universe = kind.universe(*data)
            of_elements = bool(problem.items) and marks.are_on(set(universe))
            return tables.sets_panel(universe, data[-1], marks, of_elements)
        case Triples():
            return tables.triples_panel(data[:3], data[3], marks)
        case Matrices():
            return tables.matrix_panel(data[0], data[1] if data[1:] else None, marks)
        case Numbers():
            total = dict(zip(problem.arguments, case, strict=False)).get("total")
            if not kind.fields and _are_digits(data[0], total):
                return numbers.digits_panel(data[0], total, marks)
            return numbers.numbers_panel(kind, data[0], marks)
    return None


def _are_digits(items: Any, total: Any) -> bool:
    """Whether it is a list of numbers to be set out digit by digit."""
    if not isinstance(items, list | tuple) or (total is None and not isinstance(items, Digits)):
        return False
    return all(isinstance(number, Integral) and int(number) >= 0 for number in [*items, total or 0])


def _placement(instance: Instance, nodes: Mapping[Any, Any]) -> Any:
    """None unless the tasks are on those nodes by the rules."""
    with suppress(InputError):
        placement = placement_of(instance, nodes)
        checked_weight(instance, placement, True)
        return placement if nodes else None
    return None


def _text_panel(text: str) -> Panel:
    rows = [row for line in text.splitlines() for row in wrap(plain(line), _LONGEST_LINE)]
    panel = Panel(list(lines(rows[:_MOST_LINES], align="left").shapes))
    if len(rows) > _MOST_LINES:
        panel.notes.append(f"These are the first {_MOST_LINES} of {len(rows):,} lines.")
    return panel
