"""Matplotlib figures as bytes, with every label kept as plain text."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib import rc_context
from matplotlib.figure import Figure

_DPI = 130
_MOST_PIXELS = 12_000


@contextmanager
def plain_text() -> Iterator[None]:
    """Within this block ``$`` starts no mathematics, and SVG text is text, not outlines."""
    with rc_context({"text.parse_math": False, "text.usetex": False, "svg.fonttype": "none"}):  # noqa: SIM117
        with rc_context({"svg.hashsalt": "mwtm"}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            yield


def figure_bytes(figure: Figure, kind: str) -> bytes:
    stream = io.BytesIO()
    dpi = min(_DPI, _MOST_PIXELS / max(figure.get_size_inches()))
    blank = ("Date", "Creator", "Format", "Type") if kind == "svg" else ("Software",)
    figure.savefig(stream, format=kind, dpi=dpi, metadata=dict.fromkeys(blank), facecolor="white")
    return stream.getvalue()
