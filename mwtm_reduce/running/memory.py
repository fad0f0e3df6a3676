"""Handing freed memory back to the system."""

import ctypes
import sys


def give_back() -> None:
    """glibc keeps freed arrays, which are most of a process after a large reduction."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
