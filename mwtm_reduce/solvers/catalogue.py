"""The solvers by name. They are named, not imported, so only a worker pays for their libraries."""

SOLVERS = {
    "auto": "mwtm_reduce.solvers.mwtm.auto.driver:solve",
    "cpsat": "mwtm_reduce.solvers.mwtm.cpsat.search:solve",
    "boa": "mwtm_reduce.solvers.mwtm.baselines.boa:solve",
}
SOLVER_LABELS = {"auto": "the default solver", "cpsat": "CP-SAT", "boa": "BOA"}
BY_SAT = "mwtm_reduce.solvers.mwtm.clausal.sat:solve"
BY_SAT_WITH_PROOF = "mwtm_reduce.solvers.mwtm.clausal.sat:solve_with_proof"
BY_BRANCHING = "mwtm_reduce.solvers.mwtm.clausal.maxsat:by_branching"
BY_CORES = "mwtm_reduce.solvers.mwtm.clausal.maxsat:by_cores"
PROVE = "mwtm_reduce.solvers.mwtm.auto.driver:prove"
SHRINK_CONFLICT = "mwtm_reduce.solvers.mwtm.cpsat.conflict:shrink_conflict"
