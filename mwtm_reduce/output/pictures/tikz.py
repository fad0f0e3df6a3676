"""A sheet as TikZ. It needs no package but ``tikz``, and no fonts but TeX's own."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from mwtm_reduce.output.pictures.captions import TooLargeError
from mwtm_reduce.output.pictures.sheet import Box, Line, Shape, Sheet, Text

_LONGEST_SIDE = 16_000  # points: TeX has no length above 16,384
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}

_OPENING = r"""% Drawn by mwtm-reduce. It needs \usepackage{tikz}.
\begin{tikzpicture}[x=1pt, y=-1pt, line join=round, inner sep=0pt, outer sep=0pt]
% \fitted{room}{size}{text} shrinks a text that is wider than the room that was left for it.
\def\fitted#1#2#3{\sbox0{\normalfont\sffamily\fontsize{#2}{#2}\selectfont#3}%
  \ifdim\wd0>#1pt\resizebox{#1pt}{!}{\usebox0}\else\usebox0\fi}
% \unusual{character}{code} is the character in LuaLaTeX and XeLaTeX, and its code in pdfLaTeX.
\def\unusual#1#2{\ifdefined\Umathchar#1\else[U+#2]\fi}"""

_DOCUMENT = r"""\documentclass{article}
\usepackage{tikz}
\begin{document}
%% The page is as large as the picture.
\hoffset=-1in \voffset=-1in
\ifdefined\pagewidth \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
\pdfpagewidth=%.1fpt \pdfpageheight=%.1fpt
\shipout\hbox{%%
%s}
\end{document}
"""

_SYMBOLS = {
    "¬": r"$\neg$",
    "\N{LOGICAL OR}": r"$\vee$",
    "∧": r"$\wedge$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "\N{MINUS SIGN}": "$-$",
    "→": r"$\to$",
    "●": r"$\bullet$",
    "…": r"\dots{}",
    " ": "\\ ",
    "-": "{-}",  # two would join into a dash
    "#": r"\#",
    "%": r"\%",
    "&": r"\&",
}
_ORDINARY = "!()*+,./:;=?@[]ßæÆøØœŒłŁ"
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"  # TeX's own


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character in _ORDINARY or (character.isascii() and character.isalnum()):
        return character
    if character.isascii():  # of the standard fonts, only the typewriter's has all of ASCII
        return rf"\texttt{{\symbol{{{ord(character)}}}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if character <= "ž" and letter.isascii() and marks and marks[0] in _ACCENTS:
        return character
    name = unicodedata.name(character, "")
    if "\N{GREEK SMALL LETTER ALPHA}" <= character <= "ω":
        word = name.split()[-1].lower().replace("lamda", "lambda")
        return "o" if word == "omicron" else f"$\\{word}$"
    return rf"\unusual{{{character}}}{{{ord(character):04X}}}"


def document(sheet: Sheet) -> str:
    return _DOCUMENT % (sheet.size.real, sheet.size.imag, picture(sheet))


def picture(sheet: Sheet) -> str:
    """One ``tikzpicture``, for a paper or a slide to input."""
    if max(sheet.size.real, sheet.size.imag) > _LONGEST_SIDE:
        raise TooLargeError("the picture is larger than a page of TeX can be; draw it as SVG")
    used = sorted({colour for shape in sheet.shapes for colour in _colours(shape) if colour})
    rows = [
        _OPENING,
        *(rf"\definecolor{{{_colour(own)}}}{{HTML}}{{{own[1:].upper()}}}" for own in used),
        rf"\useasboundingbox (0,0) rectangle {_point(sheet.size)};",
        *map(_command, sheet.shapes),
        "\\end{tikzpicture}%\n",
    ]
    return "\n".join(rows)


def _colours(shape: Shape) -> tuple[str | None, ...]:
    if isinstance(shape, Text):
        return (shape.colour,)
    return shape.fill, shape.outline if isinstance(shape, Box) else shape.colour


def _colour(code: str) -> str:
    return f"mwtm{code[1:]}"


def _point(point: complex) -> str:
    return f"({point.real:.1f},{point.imag:.1f})"


def _command(shape: Shape) -> str:
    if isinstance(shape, Text):
        style = f"anchor={_ANCHORS[shape.align]}, text={_colour(shape.colour)}"
        if shape.is_turned:
            style += ", rotate=90"
        text = rf"\textbf{{{escaped(shape.text)}}}" if shape.is_bold else escaped(shape.text)
        fitted = rf"\fitted{{{shape.width:.1f}}}{{{shape.size}}}{{{text}}}"
        return rf"\node[{style}] at {_point(shape.on_baseline)} {{{fitted}}};"
    return rf"\path[{', '.join(_style(shape))}] {_path(shape)};"


def _style(shape: Box | Line) -> Iterator[str]:
    fill, outline = _colours(shape)
    if fill:
        yield f"fill={_colour(fill)}"
    if outline:
        yield f"draw={_colour(outline)}, line width={shape.thickness}pt"
    if isinstance(shape, Box):
        yield f"rounded corners={shape.radius:.1f}pt"
        if shape.is_dashed:
            yield "dashed"


def _path(shape: Box | Line) -> str:
    if isinstance(shape, Box):
        corners = shape.place - shape.size / 2, shape.place + shape.size / 2
        return " rectangle ".join(map(_point, corners))
    points = list(map(_point, shape.points))
    if shape.is_curve:
        return "{} .. controls {} and {} .. {}".format(*points)
    return " -- ".join([*points, "cycle"] if shape.fill else points)
