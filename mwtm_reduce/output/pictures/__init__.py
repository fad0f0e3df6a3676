"""Pictures. Each is laid out once, as a ``Sheet`` of shapes, from which every format is written.

* ``sheet``, ``captions``, ``colours``: the shapes, what is written around them, and their colours.
* ``picture``, ``formats``: a sheet as SVG or PNG, and through ``tikz`` as TikZ.
* ``cases``: an instance of any problem, alone or beside what a reduction makes of it.
* ``marks``: what a solution does to each item.
* ``graphs``, with ``placing`` and ``routing``; ``circuits``; ``formulas``; ``tables`` and
  ``numbers``, on a ``grid``; ``trees``, with ``tree_scene`` and ``folding``: the picture of each
  kind of instance.
"""
