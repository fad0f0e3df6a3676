"""The files in which people keep graphs, sets and numbers. Parsers return what a file says.

``problems/files/`` decides what that means for a problem.
"""
