"""Running work in other processes, under a deadline."""

READY = b"mwtm-reduce worker ready\n"
"""The line with which a worker's replies begin."""
