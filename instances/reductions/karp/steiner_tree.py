"""Exact cover to Steiner tree, from Karp's Reducibility among combinatorial problems (1972).

A root is joined to each set at the cost of its size, and each set to its elements for nothing. The
root and the elements are the terminals, and the budget is the number of elements. But a tree can
pass through an element into a second set, and never pay for it, as Václav Blažej notes. The sets
{1, 2} and {2, 3} have no exact cover, but have such a tree.

The correction puts a toll on each edge at an element, so that no tree can afford two of those.

    mwtm-reduce audit --from exact-cover --to steiner-tree --reduction steiner_tree.py:published
    mwtm-reduce audit --from exact-cover --to steiner-tree --reduction steiner_tree.py:corrected
"""

from mwtm_reduce.reductions.textbook.exact_cover_to_steiner_tree import with_toll


def published(universe, sets):
    return with_toll(universe, sets, toll=0)


def corrected(universe, sets):
    return with_toll(universe, sets, toll=len(universe) + 1)
