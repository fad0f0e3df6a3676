"""``draw``: an instance or a reduction, with any solution, as a picture file."""

from __future__ import annotations

from mwtm_reduce.formats.files import atomic, require_writable
from mwtm_reduce.formats.instances import format_for
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.output.pictures import FORMATS, render
from mwtm_reduce.output.scene import instance_scene, reduction_scene
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction


def draw(
    subject: Instance | ClauseTreeReduction,
    placement: Ints | None,
    path: PathLike,
    format: str | None = None,
) -> None:
    kind = picture_format(path, format)
    if isinstance(subject, Instance):
        scene = instance_scene(subject, placement)
    else:
        scene = reduction_scene(subject, placement)
    picture = render(scene, kind)
    with atomic(path) as file:
        file.write(picture)


def picture_format(path: PathLike, format: str | None) -> str:
    require_writable(path)
    return format_for(path, format, FORMATS)
