"""Starting the workers that a check will want, so that they load while the formula is read."""

import os
from contextlib import suppress

from mwtm_reduce.runtime.workers.worker import warm_up
from mwtm_reduce.solvers import catalogue as solvers
from mwtm_reduce.solvers.sat.oracle import catalogue as oracles

# From about here a formula has so many clauses that CaDiCaL leads on the tree.
_LARGE_BYTES, _PACKING = 30_000, 4


def warm_up_for(path: str, maximize: bool, solver: str, wants_proof: bool) -> None:
    """This is a guess. If it is wrong, a worker starts in vain."""
    maximize, size = maximize or ".wcnf" in path, 0
    with suppress(OSError, ValueError):
        size = os.path.getsize(path) * (_PACKING if path.endswith(("z", "z2", "lzma")) else 1)
    warm_up(oracles.BY_CORES if maximize else oracles.DECIDE)
    if maximize or solver != "auto" or size < _LARGE_BYTES:
        warm_up(solvers.SOLVERS["cpsat"])
    else:
        warm_up(solvers.BY_SAT_WITH_PROOF if wants_proof else solvers.BY_SAT)
