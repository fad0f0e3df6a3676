"""From the library. `mwtm-reduce problems independent-set-to-vertex-cover` shows its code."""

from mwtm_reduce.reductions.textbook.independent_set_to_vertex_cover import reduce

__all__ = ["reduce"]
