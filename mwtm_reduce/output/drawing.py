"""``draw``: an instance, a formula or an answer, as a picture."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.cross_check.report import CheckReport
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import placement_of
from mwtm_reduce.model.result import Result
from mwtm_reduce.output import chain_drawing
from mwtm_reduce.output.pictures.picture import Picture
from mwtm_reduce.output.pictures.tree_scene import Scene, instance_scene, reduction_scene
from mwtm_reduce.output.solve_text import solve_headline
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import checked_case
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.api import solve
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict, find_conflict

_Reduction = str | Callable[..., Any]


def draw(
    subject: Any,
    path: PathLike | None = None,
    *,
    solution: Any = None,
    format: str | None = None,
    reduction: _Reduction | Sequence[_Reduction] | None = None,
    time_limit: float | None = 10.0,
    source: str | Problem | None = None,
    target: str | Problem | None = None,
    via: str | Problem | Sequence[str | Problem] = (),
) -> Picture:
    """Picture a tree, or any instance beside what a reduction makes of it, with a solution marked.

    Args:
        subject: An ``Instance`` or a reduction to one is drawn as it is, and a result or a check's
            report with what it found. A formula is reduced and solved first, and so is a case of
            the problem ``source``.
        path: A file to save it in, as SVG, PNG, TikZ or, for a tree, DOT.
        solution: One to mark: a ``Result``, ``{task: node}``, or a solution of ``target``.
        format: "svg", "png", "tikz", "tex" or "dot", in place of the file's extension.
        reduction: A function to use in place of the library's reduction, or as for ``reduce_case``.
        time_limit: Seconds to solve it, or to find a formula's conflict.
        source, target, via: As for ``reduce_case``. By default they are "sat" and "mwtm". If they
            are the same problem, the instance is drawn alone.

    Returns:
        A picture, which a notebook shows. Its ``save(path)`` writes it.

    Raises:
        InputError: The solution breaks a rule, a graph is too large to draw, or the file cannot
            be written.

    Example:
        >>> draw(Formula([[1, 2], [-1]]), "formula.svg")
        <Picture: weight 14 of target 14, with ¬x1, x2>
        >>> draw(Formula([[1, 2, 3]]), "sums.tikz", source="e3sat", target="subset-sum")
        <Picture: e3sat to subset-sum>
    """
    if source or target or via or not (reduction is None or callable(reduction)):
        plan = Plan.named(source, target, reduction or (), via)
        case = checked_case(plan.source, subject)
        made = plan.chain(case).apply(case)
        if solution is None:
            picture = chain_drawing.solved_picture(plan, made, time_limit)
        else:
            picture = chain_drawing.marked_picture(made, solution)
    elif isinstance(subject, CaseReport):
        picture = chain_drawing.report_picture(subject)
    else:
        picture = _tree_picture(subject, solution, reduction, time_limit)
    if path is not None:
        picture.save(path, format)
    return picture


def _tree_picture(
    subject: Any, solution: Any, custom: Callable[..., Any] | None, time_limit: float | None
) -> Picture:
    if isinstance(subject, CheckReport):
        report = subject if subject.conflict else explained(subject, Deadline(time_limit))
        return Picture.of_tree(report_scene(report))
    if isinstance(subject, Result):
        return Picture.of_tree(instance_scene(subject.instance, subject.placement))
    if isinstance(subject, Formula):
        subject = reduced(subject, custom=custom)
        if solution is None:
            return solved_picture(subject, time_limit)
    pairs = solution.assignment if isinstance(solution, Result) else solution
    placement = placement_of(instance_of(subject), pairs) if pairs else None
    return Picture.of_tree(scene_of(subject, placement))


def reduced(
    formula: Formula,
    maximize: bool = False,
    enforcement: str = "paper",
    custom: Callable[[Formula], Reduction] | None = None,
) -> Reduction:
    if custom is None:
        return reduce_formula(formula, maximize, enforcement)
    return custom(formula if maximize or formula.is_weighted else normalise(formula))


def instance_of(subject: Any) -> Instance:
    instance = subject.instance if isinstance(subject, Reduction) else subject
    if not isinstance(instance, Instance):
        advice = "to draw another problem, give its case with source and target"
        raise InputError(f"a {type(instance).__name__} cannot be drawn as a tree; {advice}")
    return instance


def scene_of(
    subject: Instance | Reduction, placement: Ints | None, conflict: Conflict | None = None
) -> Scene:
    if isinstance(subject, ClauseTreeReduction):
        return reduction_scene(subject, placement, conflict)
    scene = instance_scene(instance_of(subject), placement)
    if isinstance(subject, Reduction):
        return replace(scene, title=[f"{scene.title[0]}, target {subject.target}"])
    return scene


def report_scene(report: CheckReport) -> Scene:
    """A conflict says more than a solution that falls short, unless that is a MaxSAT optimum."""
    solution = report.solution or (None if report.conflict else report.evidence.mwtm)
    conflict = None if solution else report.conflict
    return scene_of(report.evidence.reduction, solution.placement if solution else None, conflict)


def solved_picture(
    subject: Instance | Reduction, time_limit: float | None, **variant: Any
) -> Picture:
    """With its best solution, or with the conflict among the clauses that must hold."""
    deadline = Deadline(time_limit)
    if isinstance(subject, ClauseTreeReduction):
        is_sat = not subject.has_dummy_nodes and not subject.formula.is_weighted
        if conflict := find_conflict(
            subject.formula, Deadline(deadline.remaining() / 2), not is_sat
        ):
            return Picture.of_tree(scene_of(subject, None, conflict))
    result = solve(instance_of(subject), time_limit=deadline.remaining(), **variant)
    warnings = () if result.status == "optimal" else (solve_headline(result),)
    return Picture.of_tree(scene_of(subject, result.placement), warnings)
