"""Instances kept in tables: CSV files and workbooks. docs/reference/tables.md has the rules."""
