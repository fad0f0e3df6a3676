"""All that a verdict rests on. It works in whole numbers, and shares no code with a solver.

* ``solutions``: an assignment keeps the rules, and has a weight.
* ``prices``: task prices give a bound. It uses ``antichains``.
* ``search``: a tree of steps gives a tighter one. Each step is in ``subproblem``.
* ``lrat`` and ``drat``: clauses are unsatisfiable.
* ``target``: the clauses that hold if an instance reaches its target.
* ``cores``: the clauses that hold if a MaxSAT formula has a cheaper assignment.

Weights are units, as ``problem.units`` defines them, and always to be maximised.
docs/formats.md describes each kind of proof.
"""
