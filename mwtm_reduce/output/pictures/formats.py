"""A sheet as SVG or PNG, through Matplotlib, or as TikZ."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from mwtm_reduce.output.figures import figure_bytes, plain_text
from mwtm_reduce.output.pictures import tikz
from mwtm_reduce.output.pictures.sheet import Box, Line, Sheet, Text

FORMATS = ("svg", "png", "tikz", "tex")
_POINTS_PER_INCH = 72
_CURVE = [Path.CURVE4] * 3
_QUARTER_CIRCLE = (1, 1 + 0.5523j, 0.5523 + 1j, 1j)  # as a Bézier curve


def render(sheet: Sheet, kind: str) -> bytes:
    if kind == "tikz":
        return tikz.picture(sheet).encode()
    if kind == "tex":
        return tikz.document(sheet).encode()
    with plain_text():
        return figure_bytes(as_figure(sheet), kind)


def as_figure(sheet: Sheet) -> Figure:
    width, height = sheet.size.real, sheet.size.imag
    figure = Figure(figsize=(width / _POINTS_PER_INCH, height / _POINTS_PER_INCH))
    to_page = Affine2D().scale(1 / width, -1 / height).translate(0, 1) + figure.transFigure
    for order, shape in enumerate(sheet.shapes):
        if isinstance(shape, Text):
            artist = figure.text(
                shape.on_baseline.real,
                shape.on_baseline.imag,
                shape.text,
                size=shape.size,
                family=["sans-serif", *filter(None, map(_font_with, sorted(set(shape.text))))],
                color=shape.colour,
                weight="bold" if shape.is_bold else "normal",
                ha=shape.align,
                va="baseline",
                rotation=90 if shape.is_turned else 0,
                rotation_mode="anchor",
            )
            artist.set(transform=to_page, zorder=order)
        else:
            figure.add_artist(_patch(shape)).set(transform=to_page, zorder=order)
    return figure


@cache
def _font_with(character: str) -> str | None:
    """An installed font that has it, if the usual one has not."""
    if get_font(findfont(FontProperties(family=["sans-serif"]))).get_char_index(ord(character)):
        return None
    for font in fontManager.ttflist:
        # Matplotlib's "Last Resort" has a box for every character. A listed font may have gone.
        with suppress(OSError, RuntimeError):
            if "Last Resort" not in font.name and get_font(font.fname).get_char_index(
                ord(character)
            ):
                return str(font.name)
    return None


def _patch(shape: Box | Line) -> PathPatch:
    style = {"fc": shape.fill or "none", "lw": shape.thickness, "joinstyle": "round"}
    if isinstance(shape, Box):
        dashes = "--" if shape.is_dashed else "-"
        return PathPatch(_rounded(shape), ec=shape.outline or "none", ls=dashes, **style)
    points = [(point.real, point.imag) for point in shape.points]
    if shape.is_curve:
        path = Path(points, [Path.MOVETO, *_CURVE])
    else:
        path = Path([*points, points[0]], closed=True) if shape.fill else Path(points)
    return PathPatch(path, ec=shape.colour, **style)


def _rounded(box: Box) -> Path:
    """Matplotlib's own rounded corners are no arcs of a circle, so they would make no circle."""
    inner = box.size / 2 - complex(box.radius, box.radius)
    centres = inner, -inner.conjugate(), -inner, inner.conjugate()
    points = [
        box.place + centre + box.radius * 1j**turns * point
        for turns, centre in enumerate(centres)
        for point in _QUARTER_CIRCLE
    ]
    codes = [Path.MOVETO, *_CURVE, *[Path.LINETO, *_CURVE] * 3, Path.CLOSEPOLY]
    return Path([(point.real, point.imag) for point in (*points, points[0])], codes)
