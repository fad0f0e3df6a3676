"""The audit of one reduction between any two problems.

``trial`` tries it on one case, ``stages`` chooses the cases, ``growth`` measures its output, and
``shrinking`` makes a counterexample small. ``api`` is the way in from Python, and ``files`` that
from a file or a folder.
"""
