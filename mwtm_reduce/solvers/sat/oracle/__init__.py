"""The formula's side of a check: answers about the user's own clauses."""
