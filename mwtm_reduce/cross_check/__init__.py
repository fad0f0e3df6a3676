"""``check``: both sides at work, the judge and the report."""
