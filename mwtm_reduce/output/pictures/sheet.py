"""A picture as a list of shapes, in the order in which they are painted.

Lengths are in points. A place is a complex number x + yj, with y downwards.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple, Self

from rich.cells import cell_len

from mwtm_reduce.output.pictures.colours import GREY, INK

SMALL, NORMAL, LARGE = 8, 10, 12
"""Sizes of text. TeX's standard fonts come in each."""

Align = Literal["left", "center", "right"]
_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}
_LINE_HEIGHT, _BASELINE, _BOLD_WIDTH = 1.2, 0.35, 1.15  # as multiples of the size, or plain width


def text_width(text: str, size: float) -> float:
    """Room for it in DejaVu Sans, which is wider than the fonts that may stand in for it."""
    return size * sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in " !'(),-./:;I[]fijlrt|":
        return 0.4
    if character in "%@MWmw…" or (character.isupper() and not character.isascii()):
        return 1.0
    if character.isascii() and (character.islower() or character.isdigit()):
        return 0.64
    return 0.8 * cell_len(character)


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: complex, size: complex) -> Self:
        first, last = centre - size / 2, centre + size / 2
        return cls(first.real, first.imag, last.real, last.imag)

    def meets(self, other: Bounds, gap: float = 0) -> bool:
        across = self.left < other.right + gap and other.left < self.right + gap
        return across and self.top < other.bottom + gap and other.top < self.bottom + gap


@dataclass(frozen=True)
class Text:
    """One line. Its place is halfway up it, and at the left, centre or right."""

    place: complex
    text: str
    size: int = NORMAL
    colour: str = INK
    align: Align = "center"
    is_bold: bool = False
    is_turned: bool = False
    """Whether it is read upwards."""

    @property
    def width(self) -> float:
        return text_width(self.text, self.size) * (_BOLD_WIDTH if self.is_bold else 1)

    @property
    def _direction(self) -> complex:
        return -1j if self.is_turned else 1

    @property
    def on_baseline(self) -> complex:
        return self.place + 1j * self._direction * _BASELINE * self.size

    @property
    def bounds(self) -> Bounds:
        centre = self.place + self._direction * self.width * (0.5 - _SHARE_BEFORE[self.align])
        height = _LINE_HEIGHT * self.size
        size = complex(height, self.width) if self.is_turned else complex(self.width, height)
        return Bounds.around(centre, size)


@dataclass(frozen=True)
class Box:
    """A rectangle around its place. With corners round enough, it is a circle."""

    place: complex
    size: complex
    fill: str | None
    outline: str | None = None
    radius: float = 3
    thickness: float = 0.8
    is_dashed: bool = False

    @property
    def bounds(self) -> Bounds:
        return Bounds.around(self.place, self.size)


@dataclass(frozen=True)
class Line:
    """With a fill, it is a polygon."""

    points: tuple[complex, ...]
    colour: str = GREY
    thickness: float = 0.8
    fill: str | None = None
    is_curve: bool = False
    """Whether its four points are those of a cubic Bézier curve."""

    @property
    def bounds(self) -> Bounds:
        points = self.along(9) if self.is_curve else self.points
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return Bounds(min(xs), min(ys), max(xs), max(ys))

    def at(self, share: float) -> complex:
        """The point that is so far along a straight line or a curve, by de Casteljau's rule."""
        points = self.points
        while len(points) > 1:
            points = tuple(a + share * (b - a) for a, b in pairwise(points))
        return points[0]

    def along(self, count: int) -> list[complex]:
        return [self.at(step / (count - 1)) for step in range(count)]


Shape = Text | Box | Line


def arrowhead(tip: complex, direction: complex, colour: str, length: float = 5.5) -> Line:
    back = -length * direction / abs(direction)
    return Line((tip, tip + back * (1 + 0.36j), tip + back * (1 - 0.36j)), colour, 0.5, colour)


def _moved(shape: Shape, step: complex) -> Shape:
    if isinstance(shape, Line):
        return replace(shape, points=tuple(complex(point + step) for point in shape.points))
    return replace(shape, place=complex(shape.place + step))


@dataclass(frozen=True)
class Sheet:
    """Shapes between the origin and the corner ``size``. It holds none of a user's objects."""

    shapes: tuple[Shape, ...]
    size: complex

    @classmethod
    def of(cls, shapes: Iterable[Shape], margin: float = 0) -> Self:
        listed = list(shapes)
        bounds = [shape.bounds for shape in listed] or [Bounds(0, 0, 0, 0)]
        lefts, tops, rights, bottoms = zip(*bounds, strict=True)
        first = complex(min(lefts) - margin, min(tops) - margin)
        last = complex(max(rights) + margin, max(bottoms) + margin)
        return cls(tuple(_moved(shape, -first) for shape in listed), last - first)

    def at(self, corner: complex) -> list[Shape]:
        return [_moved(shape, corner) for shape in self.shapes]


def stacked(sheets: Iterable[Sheet], gap: float, align: Align = "center") -> Sheet:
    """One under another. Those that are empty take no room."""
    shapes, top = [], 0.0
    for sheet in sheets:
        if sheet.shapes:
            shapes += sheet.at(complex(-sheet.size.real * _SHARE_BEFORE[align], top))
            top += sheet.size.imag + gap
    return Sheet.of(shapes)


def beside(sheets: Iterable[Sheet], gap: float, is_centred: bool = True) -> Sheet:
    """From left to right, with their middles level, or else their tops."""
    shapes, left = [], 0.0
    for sheet in sheets:
        if sheet.shapes:
            shapes += sheet.at(complex(left, -sheet.size.imag / 2 if is_centred else 0))
            left += sheet.size.real + gap
    return Sheet.of(shapes)
