"""Running work in other processes, under a deadline."""

from mwtm_reduce.errors import SolverError

READY = b"mwtm-reduce worker ready\n"
"""The line with which a worker's replies begin."""


class CrashError(SolverError):
    """A worker's process ended, or ran out of memory, in the middle of a call."""
