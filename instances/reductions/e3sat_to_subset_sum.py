"""From the library. `mwtm-reduce problems e3sat-to-subset-sum` shows its code."""

from mwtm_reduce.reductions.textbook.e3sat_to_subset_sum import reduce

__all__ = ["reduce"]
