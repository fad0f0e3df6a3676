"""Seeded random instances and formulas."""
