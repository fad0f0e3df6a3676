"""Starting the workers that a check will want, so that they load while the formula is read."""

import os
from contextlib import suppress

from mwtm_reduce.runtime.workers.worker import warm_up
from mwtm_reduce.solvers import portfolio

_BYTES_PER_TASK = 12  # of DIMACS text, roughly
_PACKING = 6  # a packed file is about so many times smaller


def warm_up_for(path: str, maximize: bool, solver: str) -> None:
    """This is a guess. If it is wrong, a worker starts in vain."""
    maximize, size = maximize or ".wcnf" in path, 0
    with suppress(OSError, ValueError):
        size = os.path.getsize(path) * (_PACKING if path.endswith(("z", "z2", "lzma")) else 1)
    if maximize:
        on_tree = portfolio.for_optimum(has_long_weights=False)
    else:
        on_tree = portfolio.for_target(size // _BYTES_PER_TASK, portfolio.CADICAL.name)
    if solver != "auto":
        on_tree = portfolio.left_to_cp_sat(on_tree)
    for engine, role in (*portfolio.for_formula(maximize), *on_tree):
        if role is portfolio.Role.FIRST:
            warm_up(engine.function)
