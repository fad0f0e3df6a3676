"""``check`` between any two problems: solve both ends of a chain, decode, and compare.

* ``race``: the check itself.
* ``sides``: each end's engines in the race. ``engines`` is what their workers run.
* ``judge``: the verdict, from what the sides found.
* ``reproducer``: a small instance on which a mismatch still occurs.
"""
