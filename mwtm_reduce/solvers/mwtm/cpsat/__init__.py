"""MWTM on OR-Tools CP-SAT."""
