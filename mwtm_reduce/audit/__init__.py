"""``audit``: the paper's claims, or a user's reduction, tested on many small cases."""
