"""Answers about the user's original formula, from python-sat."""

DECIDE = "mwtm_reduce.oracles.sat:decide"
OPTIMISE = "mwtm_reduce.oracles.maxsat:optimise"
