"""Answers about the user's original formula, from python-sat."""
