"""Engines that see only clauses, so that both sides of a check can use them.

* ``clauses``: what they are given, and what they report.
* ``python_sat``: CaDiCaL or another SAT solver, and RC2.
* ``tracing``, ``trimming``: CaDiCaL's LRAT proofs.
* ``maxsat``: this project's own branch and bound.
"""
