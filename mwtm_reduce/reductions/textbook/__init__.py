"""The library of textbook reductions.

* ``SOURCE_to_TARGET``: one reduction each, as the function ``reduce``. Its docstring gives the
  construction and where it comes from. To add one, write such a file and a row of ``table``.
* ``link``: what the library knows of a reduction without loading it.
* ``table``: all of them.
* ``routes``: the shortest chain from one problem to another.
* ``sizes`` and ``model_sizes``: for estimates of what a chain will make of an instance.
* ``parts`` and ``placing``: what the constructions share, and where their vertices are drawn.

Each is right on every instance of its source that meets its conditions. That includes degenerate
ones, such as a graph with no vertex or a negative k, since the link before it may return those.
"""
