"""Engines that see only clauses, so that both sides of a check can use them.

* ``clauses``: what they are given, and what they report.
* ``sat``, ``rc2``: python-sat's SAT solvers and its RC2, by way of ``python_sat``.
* ``tracing``, ``trimming``: CaDiCaL's LRAT proofs.
* ``maxsat``: this project's own branch and bound.
* ``oracle``: the formula's side of a check, which gives them a formula's clauses.
"""
