"""Gadgets: a reduction that replaces each constraint by a few is proven by one finite check.

``constraints``, ``syntax`` and ``gadget`` say what a gadget is, and ``verify`` makes the check.
``finding`` seeks the best gadget, and ``applying`` uses one as a reduction.
"""
