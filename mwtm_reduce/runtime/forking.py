"""A child of ``fork`` inherits locks without the threads that would release them."""

import functools
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import nullcontext
from types import FrameType
from typing import Any, TypeVar

_Value = TypeVar("_Value")

NO_FORK = threading.RLock()
"""While one thread holds this, a fork in another waits."""

_OUR_FOLDER = os.path.dirname(os.path.dirname(__file__)) + os.sep

_PATIENCE_SECONDS = 30
"""No import of ours takes this long, unless it is itself waiting for the thread that forks."""


def runs_under_us(frame: FrameType | None) -> bool:
    """Whether this frame, or one of those that called it, is this library's."""
    while frame and not frame.f_code.co_filename.startswith(_OUR_FOLDER):
        frame = frame.f_back
    return frame is not None


def _is_importing_for_us(frame: FrameType | None) -> bool:
    """Whether a thread's stack has an import in it that this library set off."""
    while frame and frame.f_code.co_filename != "<frozen importlib._bootstrap>":
        frame = frame.f_back
    return runs_under_us(frame)


def _before_fork() -> None:
    """Let other threads end their imports, since a child would wait for ever on such a module.

    We and NumPy load much on first use, so an import can begin anywhere.
    """
    me, give_up = threading.get_ident(), time.monotonic() + _PATIENCE_SECONDS
    NO_FORK.acquire()
    while time.monotonic() < give_up and any(
        _is_importing_for_us(top) for thread, top in sys._current_frames().items() if thread != me
    ):
        NO_FORK.release()
        time.sleep(0.005)
        NO_FORK.acquire()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=NO_FORK.release, after_in_child=NO_FORK.release
    )


class cached_property(functools.cached_property[_Value]):
    """Without the lock that Python 3.11 shares among all instances of a class."""

    def __init__(self, function: Callable[[Any], _Value]) -> None:
        super().__init__(function)
        self.lock = nullcontext()
