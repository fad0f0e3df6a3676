"""Instances as linear programs, for the solvers and for export."""
