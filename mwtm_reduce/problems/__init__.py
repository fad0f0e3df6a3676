"""The problems between which a reduction can go.

* ``problem``: what states one. To add a problem, write a file in ``catalogue/``, and name it in
  ``catalogue/__init__.py``.
* ``kinds/``: the kinds of instance and of solution, which hold all that problems share.
* ``instances``: how one is passed, measured and printed.
* ``cases``: the instances to test with: tiny, on the edge, smaller, larger and hard.
* ``answers``: its solutions, optima and counts, by its model and by enumeration.
* ``conditions``: restrictions of it, such as to planar graphs.
* ``modelling/``: models as clauses, and the search for their solutions.
* ``generators/``: what ``mwtm-reduce generate`` makes.
"""
