"""``audit``: a reduction, or a claim of the paper, tested on many cases.

* ``property``: what is tested, one case at a time. ``claims/`` has the six properties that a
  reduction can claim, and ``paper/`` those of the paper.
* ``runner``: the one runner. It tries a property on the cases that ``stages`` chooses, and
  ``shrinking`` makes a counterexample small.
* ``trial``: one call of a reduction or its decoder. ``growth`` measures their size and time on
  the inputs of ``families``, and ``diagnosis`` looks for the cause of a failure.
* ``findings`` and ``report``: the result. ``text``, ``page`` and ``replay`` show it.
* ``api`` is the way in from Python, and ``files`` that from a file or a folder.
"""
