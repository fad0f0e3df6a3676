"""``experiment``: the paper's study of BOA against the exact ILP."""
