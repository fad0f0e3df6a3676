"""The formula's engines. They are named, not imported, so that only a worker loads them."""

DECIDE = "mwtm_reduce.solvers.sat.sat:decide"
REFUTE = "mwtm_reduce.solvers.sat.sat:refute"
BY_CORES = "mwtm_reduce.solvers.sat.rc2:optimise"
BY_BRANCHING = "mwtm_reduce.solvers.sat.maxsat.engine:optimise"
MINIMAL_CORE = "mwtm_reduce.solvers.sat.minimal:minimal_core"
