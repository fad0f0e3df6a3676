"""From formulas to MWTM instances, each with its map back."""
