"""A problem's instance as clauses, and the search for their solutions.

``model`` is what a problem writes to, with the help of ``sums`` and ``graphs``, or through
``from_cpmpy``. ``search`` solves it.
"""
