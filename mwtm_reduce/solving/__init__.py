"""``solve`` is in ``api``. ``run`` runs a solver once, and ``why_not`` and ``ranking`` again."""
