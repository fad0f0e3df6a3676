"""``draw``: an instance, a formula or an answer, as a picture."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mwtm_reduce.cross_check.explaining import explained
from mwtm_reduce.cross_check.report import CheckReport
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import atomic, require_writable
from mwtm_reduce.formats.instances import format_for
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import placement_of
from mwtm_reduce.model.result import Result
from mwtm_reduce.output.pictures.formats import FORMATS, render
from mwtm_reduce.output.pictures.tree_scene import Scene, instance_scene, reduction_scene
from mwtm_reduce.output.pictures.trees import as_dot, tree_sheet
from mwtm_reduce.output.solve_text import solve_headline
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.api import solve
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict, find_conflict


@dataclass(frozen=True, repr=False)
class Picture:
    scene: Scene
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Picture: {self.scene.title[-1]}>"

    def _repr_svg_(self) -> str:
        return tree_sheet(self.scene).svg().decode()

    def save(self, path: PathLike, format: str | None = None) -> None:
        kind = picture_format(path, format)
        picture = (
            as_dot(self.scene).encode() if kind == "dot" else render(tree_sheet(self.scene), kind)
        )
        with atomic(path) as file:
            file.write(picture)


def draw(
    subject: Instance | Result | Formula | Reduction | CheckReport,
    path: PathLike | None = None,
    *,
    solution: Result | Mapping[str, str] | None = None,
    format: str | None = None,
    reduction: Callable[[Formula], Reduction] | None = None,
    time_limit: float | None = 10.0,
) -> Picture:
    """Picture a tree, with a solution or a conflict marked on it.

    Args:
        subject: An instance or a reduction is drawn as it is, and a result or a check's report with
            what it found. A formula is reduced and solved first.
        path: A file to save it in, as SVG, PNG or DOT.
        solution: One to mark: a ``Result``, or ``{task: node}``.
        format: "svg", "png" or "dot", in place of the file's extension.
        reduction: For a formula, a function to use in place of the paper's reduction.
        time_limit: Seconds to solve a formula, or to find its conflict.

    Returns:
        A picture, which a notebook shows. Its ``save(path)`` writes it.

    Raises:
        InputError: The solution breaks a rule, or the file cannot be written.

    Example:
        >>> draw(Formula([[1, 2], [-1]]), "formula.svg")
        <Picture: weight 14 of target 14, with ¬x1, x2>
    """
    if isinstance(subject, CheckReport):
        picture = Picture(
            report_scene(subject if subject.conflict else explained(subject, Deadline(time_limit)))
        )
    elif isinstance(subject, Result):
        picture = Picture(instance_scene(subject.instance, subject.placement))
    elif isinstance(subject, Formula) and solution is None:
        picture = solved_picture(reduced(subject, custom=reduction), time_limit)
    else:
        tree = reduced(subject, custom=reduction) if isinstance(subject, Formula) else subject
        pairs = solution.assignment if isinstance(solution, Result) else solution
        picture = Picture(scene_of(tree, placement_of(instance_of(tree), pairs) if pairs else None))
    if path is not None:
        picture.save(path, format)
    return picture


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
        raise InputError(f"a {type(instance).__name__} cannot be drawn as a tree")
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
            return Picture(scene_of(subject, None, conflict))
    result = solve(instance_of(subject), time_limit=deadline.remaining(), **variant)
    warnings = () if result.status == "optimal" else (solve_headline(result),)
    return Picture(scene_of(subject, result.placement), warnings)


def picture_format(path: PathLike, format: str | None) -> str:
    require_writable(path)
    return format_for(path, format, (*FORMATS, "dot"))
