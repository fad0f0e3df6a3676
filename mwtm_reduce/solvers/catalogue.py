"""The solvers by name. They are named, not imported, so only a worker pays for their libraries."""

SOLVERS = {
    "auto": "mwtm_reduce.solvers.auto.driver:solve",
    "cpsat": "mwtm_reduce.solvers.cpsat.search:solve",
    "boa": "mwtm_reduce.solvers.baselines.boa:solve",
}
SOLVER_LABELS = {"auto": "the default solver", "cpsat": "CP-SAT", "boa": "BOA"}
PROVE = "mwtm_reduce.solvers.auto.driver:prove"
SHRINK_CONFLICT = "mwtm_reduce.solvers.cpsat.conflict:shrink_conflict"
