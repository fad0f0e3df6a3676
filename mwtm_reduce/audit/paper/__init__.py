"""The audit of the paper: its claims as properties, its errata, and broken reductions to catch."""
