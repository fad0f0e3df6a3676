"""From the library. `mwtm-reduce problems e3sat-to-independent-set` shows its code."""

from mwtm_reduce.reductions.textbook.e3sat_to_independent_set import reduce

__all__ = ["reduce"]
