"""Heuristics that turn prices or an LP solution into a solution."""
