"""Instances and solutions in files. A problem's kind says which formats it has.

* ``api``: reading and writing in any of them, with the table from kinds to formats.
* ``stored``: our own JSON, which holds an instance of any problem.
* ``graphs``, ``sets`` and ``numbers``: what other people's files mean for a problem.
* ``solutions``: what an outside solver wrote.
"""
