"""Plain loops, compiled by Numba. Loading it takes half a second, so only large work does that.

Compiled code is cached beside its module, or else in the user's cache folder. Where neither can be
written, it is compiled anew in each process. Numba notices a change only in a function's own file,
so after editing a loop that another file calls, delete the ``__pycache__`` beside them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any, TypeVar, cast

from mwtm_reduce.runtime.memory import collector_paused

_Function = TypeVar("_Function", bound=Callable[..., Any])

COMPILING = "compiling, which is done only once"
"""The stage that a waiting user is shown."""
_WORTH_COMPILING = 400_000  # Python takes about as long for this many bytes as Numba does to load

# The loops allocate nothing. Without reference counts, passing them arrays costs nothing.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}


def _numba() -> Any:
    with collector_paused():
        return import_module("numba")


@cache
def compiled(function: _Function) -> _Function:
    """For a loop that Python calls."""
    njit = _numba().njit
    try:
        jitted = njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    except RuntimeError:  # there is no folder for the cache
        jitted = njit(nogil=True, **_OPTIONS)(function)
    # Before it reads its cache, Numba loads its whole compiler, which takes twice as long as all
    # the rest. Loops that allocate nothing run without it. A Numba with no such method loads it.
    with suppress(AttributeError):
        jitted._cache.load_overload = jitted._cache._load_overload
    return cast(_Function, jitted)


def helper(function: _Function, **options: bool) -> _Function:
    """For a function that only compiled loops call.

    It takes every whole number as 64 bits with a sign. So it is compiled once, whatever arrays its
    arguments come from, and signed and unsigned numbers do not mix, which would give a float.
    """
    numba = _numba()
    inner = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS, **options)
    dispatcher = inner(function)
    by_types = dispatcher.get_call_template

    def by_wide_types(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        wide = [numba.int64 if isinstance(t, numba.types.Integer) else t for t in arguments]
        return by_types(wide, keywords)

    dispatcher.get_call_template = by_wide_types
    return cast(_Function, dispatcher)


def inlined(function: _Function) -> _Function:
    """For a helper that is called so often that the call itself would count."""
    return helper(function, forceinline=True)


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call ``announce`` whenever a function is not found in the cache."""
    events = _numba().core.event
    methods = {"on_start": lambda *_: announce(), "on_end": lambda *_: None}
    with events.install_listener("numba:compile", type("Announcer", (events.Listener,), methods)()):
        yield


def runner(size: int) -> Callable[..., Any]:
    """What calls a loop over so many bytes. It compiles it, if that repays loading Numba."""

    def run(loop: Callable[..., Any], *arguments: Any) -> Any:
        if size >= _WORTH_COMPILING:
            return compiled(loop)(*arguments)
        return loop(*(getattr(argument, "data", argument) for argument in arguments))

    return run
