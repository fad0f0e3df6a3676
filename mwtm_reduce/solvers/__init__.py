"""Everything that searches.

* ``api``: ``solve``. ``run`` runs the engines once, and ``what_if`` again under restrictions.
* ``mwtm``: the solvers that see a tree.
* ``sat``: the engines that see clauses.
"""
