"""Instances kept in tables: CSV files and workbooks. docs/tables.md states the rules."""
