"""What ``draw`` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import atomic, require_writable
from mwtm_reduce.formats.instances import format_for
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.output.pictures.formats import FORMATS, render
from mwtm_reduce.output.pictures.sheet import Sheet
from mwtm_reduce.output.pictures.tree_scene import Scene
from mwtm_reduce.output.pictures.trees import as_dot, tree_sheet

KNOWN_FORMATS = (*FORMATS, "dot")


@dataclass(frozen=True, repr=False)
class Picture:
    sheet: Sheet
    summary: str
    warnings: tuple[str, ...] = ()
    scene: Scene | None = None
    """If it is a tree alone, which Graphviz can lay out too."""

    @classmethod
    def of_tree(cls, scene: Scene, warnings: tuple[str, ...] = ()) -> Self:
        return cls(tree_sheet(scene), scene.title[-1], warnings, scene)

    def __repr__(self) -> str:
        return f"<Picture: {self.summary}>"

    def _repr_svg_(self) -> str:
        return render(self.sheet, "svg").decode()

    def save(self, path: PathLike, format: str | None = None) -> None:
        kind = picture_format(path, format, is_tree=self.scene is not None)
        if kind == "dot" and self.scene:
            content = as_dot(self.scene).encode()
        else:
            content = render(self.sheet, kind)
        with atomic(path) as file:
            file.write(content)


def picture_format(path: PathLike, format: str | None, is_tree: bool) -> str:
    require_writable(path)
    kind = format_for(path, format, KNOWN_FORMATS)
    if kind == "dot" and not is_tree:
        raise InputError(f"DOT is only for a tree alone; use one of {', '.join(FORMATS)}")
    return kind
