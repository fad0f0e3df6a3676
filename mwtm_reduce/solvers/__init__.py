"""Everything that searches.

* ``api``: ``solve``. ``run`` runs the engines once, and ``what_if`` again under restrictions.
* ``portfolio``: which engines race on each question. ``side`` runs them, and keeps the best.
* ``mwtm``: the solvers that see a tree.
* ``sat``: the engines that see clauses.
"""
