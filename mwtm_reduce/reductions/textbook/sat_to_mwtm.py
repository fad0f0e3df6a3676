"""A tree with a node for each literal, and under it a leaf for each of its occurrences.

A variable's task takes the node of its false literal, which blocks the leaves below. A clause's
task needs a leaf of its own that is not blocked. Clauses first get three literals each.

This is the reduction of the paper that this project follows.
"""

from mwtm_reduce.reductions.e3sat import reduce_e3sat as reduce

__all__ = ["reduce"]
