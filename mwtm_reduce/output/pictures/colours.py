"""The colours of every picture. Fills are pale, so that dark text can be read on them."""

from __future__ import annotations

from colorsys import hls_to_rgb
from itertools import count

WHITE, INK, GREY, PALE = "#ffffff", "#1f2328", "#57606a", "#eef1f4"
CHOSEN, CHOSEN_LINE, FALSE = "#a6e3b4", "#12803a", "#ffd0cc"

_FILLS = ("#a8d1ff", "#ffb8a8", CHOSEN, "#ffe880", "#d5b8ff", "#8fe8e4", "#ffc2e6", "#d2bc96")
EASILY_TOLD_APART = len(_FILLS)
_GOLDEN_TURN = 0.381966  # each new hue falls in the widest gap between the earlier ones


def fills(wanted: int) -> list[str]:
    """So many, all different."""
    found = dict.fromkeys(_FILLS[:wanted])
    for at in count():
        if len(found) == wanted:
            break
        parts = hls_to_rgb(at * _GOLDEN_TURN % 1, 0.62 + 0.04 * (at % 7), 0.45 + 0.1 * (at % 5))
        found["#" + bytes(round(255 * part) for part in parts).hex()] = None
    return list(found)
