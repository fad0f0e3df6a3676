"""Instances that can be written as clauses, from the instance alone, for any engine to solve.

* ``covering``: the clauses. ``folding`` shortens them.
* ``windows``: which solutions to search, and what an engine's answer means for the instance.
* ``sat``, ``maxsat``: the engines other than CP-SAT.
"""
