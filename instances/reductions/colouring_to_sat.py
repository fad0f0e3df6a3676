"""From the library. `mwtm-reduce problems colouring-to-sat` shows its code."""

from mwtm_reduce.reductions.textbook.colouring_to_sat import reduce

__all__ = ["reduce"]
