"""Instances kept in tables: CSV files and workbooks. docs/reference/tables.md has the rules.

``reader.py`` takes a table through three folders. ``sheet/`` finds its cells and its header.
``tree/`` finds the tree, whose shape is decided in ``tree/shapes.py``. ``weights/`` finds the
weights, and ``weights/layouts.py`` decides whether they have a row per pair or a column per task.
"""
