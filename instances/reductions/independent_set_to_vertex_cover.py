"""A set is independent exactly when the other vertices touch every edge."""

from mwtm_reduce import Reduction


def reduce(graph, k):
    return Reduction(graph, len(graph) - k, lambda cover: set(graph) - cover)
