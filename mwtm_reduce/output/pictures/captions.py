"""What is written around a drawing: its heading, its legend and its notes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from textwrap import wrap
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.output.pictures.colours import GREY, INK
from mwtm_reduce.output.pictures.sheet import (
    NORMAL,
    SMALL,
    Align,
    Box,
    Shape,
    Sheet,
    Text,
    beside,
    stacked,
    text_width,
)
from mwtm_reduce.output.wording import plain
from mwtm_reduce.problems.kinds.sets import shown_set

_LONGEST_NAME = 40  # characters
_NARROWEST = 170  # points: captions wrap at the drawing's width, or else at this


class TooLargeError(InputError):
    """A picture of it could not be read."""


def name_of(thing: Any) -> str:
    """A vertex, element or number on one line. A long one keeps its two ends."""
    if isinstance(thing, set | frozenset):
        text = shown_set(thing)
    elif isinstance(thing, tuple):
        text = f"({', '.join(map(name_of, thing))})"
    else:  # str refuses a very long int
        text = plain(str(Decimal(thing) if type(thing) is int else thing))
    half = _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[1 - half :]}"


def swatch(fill: str, outline: str = GREY, is_dashed: bool = False) -> Sheet:
    return Sheet.of([Box(0, 14 + 10j, fill, outline, is_dashed=is_dashed)])


def lines(
    texts: Iterable[str], size: int = NORMAL, colour: str = INK, align: Align = "center"
) -> Sheet:
    return Sheet.of(Text(1.5j * size * at, t, size, colour, align) for at, t in enumerate(texts))


def legend(keys: dict[str, Sheet], width: float) -> Sheet:
    """Each sample with what it means, in as many rows as the width needs."""
    rows: list[list[Sheet]] = [[]]
    for meaning, sample in keys.items():
        entry = beside([sample, lines([meaning], SMALL, align="left")], 5)
        if sum(other.size.real + 12 for other in rows[-1]) + entry.size.real > width:
            rows.append([])
        rows[-1].append(entry)
    return stacked((beside(row, 12) for row in rows), 4)


@dataclass
class Panel:
    """The drawing of one argument of an instance."""

    shapes: list[Shape]
    keys: dict[str, Sheet] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    """They say how to read it, and what it leaves out."""

    def captioned(self) -> Sheet:
        drawing = Sheet.of(self.shapes)
        width = max(drawing.size.real, _NARROWEST)
        characters = int(width / text_width("n", SMALL) * 1.15)  # prose has narrower letters too
        notes = [line for note in self.notes for line in wrap(note, characters)]
        return stacked([drawing, legend(self.keys, width), lines(notes, SMALL, GREY)], 9)
