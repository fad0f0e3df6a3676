"""The LP relaxation, which gives the best prices."""
