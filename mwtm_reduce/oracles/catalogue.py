"""The formula's engines. They are named, not imported, so that only a worker loads them."""

DECIDE = "mwtm_reduce.engines.sat:decide"
REFUTE = "mwtm_reduce.engines.sat:refute"
BY_CORES = "mwtm_reduce.engines.rc2:optimise"
BY_BRANCHING = "mwtm_reduce.engines.maxsat.engine:optimise"
MINIMAL_CORE = "mwtm_reduce.engines.minimal:minimal_core"
