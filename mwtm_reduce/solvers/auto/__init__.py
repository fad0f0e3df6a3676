"""The default solver: task prices for the bound, rounding and local search, then branching."""
