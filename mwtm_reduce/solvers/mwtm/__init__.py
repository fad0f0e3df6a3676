"""Solvers. Each is a function ``(instance, goal, report) -> Outcome`` that maximises.

A solver sees only an instance, and reads no meaning into its names or its order.
"""
