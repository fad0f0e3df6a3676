"""Whether what some of the library's reductions will make is within the limits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.reductions.textbook.link import Link
from mwtm_reduce.reductions.textbook.routes import output_sizes
from mwtm_reduce.reductions.textbook.sizes import Size, in_words, measure


def require_within_limits(links: Sequence[Link], case: Arguments) -> None:
    """The size of a model is only a guess, so the links after one are judged once it is built."""
    if not links:
        return
    sizes = output_sizes(links, measure(links[0].source, case))
    for link, size in zip(links, sizes, strict=True):
        for count, limit, what in _counts(link.target, size):
            if count > limit:
                raise InputError(
                    f"{link.name} would make about {in_words(link.target, size)}, which is past "
                    f"the limit of {limit:,} {what}"
                )
        if link.is_from_model:
            return


def _counts(problem: str, size: Size) -> Iterator[tuple[float, int, str]]:
    """Each count that has a limit, with the limit and its unit."""
    arguments = built_in(problem).arguments
    if {"formula", "circuit"}.intersection(arguments):
        yield size.n, limits.VARIABLES, "variables"
        yield size.m, limits.CLAUSES, "clauses or gates"
        yield size.length, limits.LITERALS, "literals"
    elif "graph" in arguments:
        yield size.n, limits.VERTICES, "vertices"
        yield size.m, limits.EDGES, "edges"
    elif {"sets", "triples"}.intersection(arguments):
        yield max(size.n, size.m), limits.SETS, "elements or sets"
        yield size.length, limits.NUMBERS, "members in all"
    elif "matrix" in arguments:
        yield size.n * size.m, limits.NUMBERS, "entries"
    elif "instance" in arguments:
        yield size.n, limits.NODES, "nodes"
    else:
        yield size.n, limits.NUMBERS, "numbers"
        yield size.m * math.log10(2), limits.DIGITS, "digits in a number"
        yield size.length * math.log10(2), limits.TEXT_BYTES, "digits in all"
