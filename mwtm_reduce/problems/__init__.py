"""The decision problems between which ``audit`` tests a reduction, one to a file.

``problem`` says what each must provide, and ``model`` is the SAT model that solves them all.
"""
