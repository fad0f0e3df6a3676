"""From a file to a table of cells: its header, its numerals, and what is no data."""
