"""From the library. `mwtm-reduce problems e3sat-to-3-colouring` shows its code."""

from mwtm_reduce import Reduction
from mwtm_reduce.reductions.textbook import e3sat_to_three_colouring


def reduce(formula):
    made = e3sat_to_three_colouring.reduce(formula)
    return Reduction(made.instance, 3, made.decoded)
