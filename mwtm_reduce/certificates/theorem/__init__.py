"""``verify --coq``: a certificate's answer as a theorem, which the checkers in ``coq/`` prove.

``of_solve`` and ``of_check`` write it. Only the statement and ``Data.v``, which ``data`` makes,
must be right. The rest is evidence, which Coq checks.
"""
