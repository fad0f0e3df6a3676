"""The problem's data: immutable, and validated on construction."""
