"""A sheet as SVG or PNG, through Matplotlib, or as TikZ."""

from __future__ import annotations

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from mwtm_reduce.output.figures import figure_bytes, plain_text
from mwtm_reduce.output.pictures import tikz
from mwtm_reduce.output.pictures.sheet import Box, Line, Sheet, Text

FORMATS = ("svg", "png", "tikz", "tex")
_POINTS_PER_INCH = 72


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


def _patch(shape: Box | Line) -> Patch:
    fill = shape.fill or "none"
    if isinstance(shape, Box):
        return FancyBboxPatch(
            shape.bounds[:2],
            shape.size.real,
            shape.size.imag,
            f"round,pad=0,rounding_size={shape.radius}",
            fc=fill,
            ec=shape.outline or "none",
            lw=shape.thickness,
            ls="--" if shape.is_dashed else "-",
        )
    points = [(point.real, point.imag) for point in shape.points]
    if shape.is_curve:
        path = Path(points, [Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4])
    else:
        path = Path([*points, points[0]], closed=True) if shape.fill else Path(points)
    return PathPatch(path, fc=fill, ec=shape.colour, lw=shape.thickness, joinstyle="round")
