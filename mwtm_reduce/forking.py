"""A child of ``fork`` inherits locks without the threads that would release them."""

import functools
import os
import threading
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

_Value = TypeVar("_Value")

NO_FORK = threading.RLock()
"""While one thread holds this, a fork in another waits."""

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=NO_FORK.acquire, after_in_parent=NO_FORK.release, after_in_child=NO_FORK.release
    )


class cached_property(functools.cached_property[_Value]):
    """Without the lock that Python 3.11 shares among all instances of a class."""

    def __init__(self, function: Callable[[Any], _Value]) -> None:
        super().__init__(function)
        self.lock = nullcontext()
