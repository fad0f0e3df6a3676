"""The audit of one reduction between any two problems.

``trial`` tries it on one case, ``stages`` chooses the cases, and ``growth`` measures its output.
``api`` is the way in from Python, and ``files`` that from a file or a folder.
"""
