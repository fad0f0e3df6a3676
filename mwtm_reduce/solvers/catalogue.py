"""The solvers by name. They are named, not imported, so only a worker pays for their libraries."""

from mwtm_reduce.running.worker import Worker

SOLVERS = {
    "auto": "mwtm_reduce.solvers.auto.driver:solve",
    "cpsat": "mwtm_reduce.solvers.cpsat.search:solve",
    "boa": "mwtm_reduce.solvers.boa:solve",
}
SOLVER_LABELS = {"auto": "the default solver", "cpsat": "CP-SAT", "boa": "BOA"}


def warm_up(solver: str) -> None:
    """Start a solver's process now, to load its libraries while the caller loads its own."""
    if solver in SOLVERS:
        worker = Worker.hire(SOLVERS[solver])
        worker.widen()
        worker.release()
