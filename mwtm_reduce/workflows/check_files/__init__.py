"""``check`` on files: one job per file, alone or in a batch."""
