"""All that a verdict rests on. It is given plain data, and works out everything else itself.

It imports nothing of the project but ``errors`` and ``limits``. So a slip in what a solver derives
from an instance, such as its leaves or its least weights, cannot make the checker agree with it.

What it is given:

* ``instance``: parents and weights. It uses ``tree``, ``weights`` and ``units``.
* ``formula``: clauses and their weights.
* ``claims``: what a solution file says.

What it can establish:

* ``solutions``: an assignment keeps the rules, and has a weight.
* ``prices``: task prices give a bound. It uses ``antichains``.
* ``search``: a tree of steps gives a tighter one. Each step is in ``subproblem``.
* ``ranking``: a tree of cases bounds all solutions but some that are listed.
* ``lrat`` and ``drat``: clauses are unsatisfiable.
* ``target``: the clauses that hold if every task can have its best weight.
* ``cores``: the clauses that hold if a MaxSAT formula has a cheaper assignment.
* ``branches``: a MaxSAT formula has no cheaper assignment.
* ``restriction``: the instance that pins and forbidden pairs leave.
* ``reduction``: an instance is the tree of a MaxSAT formula.

``judge`` sets the claims against those facts, forgives what ``tolerances`` allows, and writes
``findings``. ``what_if`` does that for each part of a file that has a restriction, and
``most_tasks`` where the number of tasks counts first. Weights are whole numbers of the instance's
``units``, and always to be maximised.
"""
