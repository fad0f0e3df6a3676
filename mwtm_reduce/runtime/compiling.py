"""Plain loops, compiled by Numba. Loading it takes half a second, so only large work does that.

There are two ways to compile. ``compiled`` is for a solver's loops, whose answers are checked
afterwards. It checks no index, and changes private parts of Numba for speed. ``checked`` is for the
checker's loops, which are trusted. It checks every index, and uses Numba as it is documented.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any, TypeVar, cast

from mwtm_reduce.runtime.code_cache import CachedLoop
from mwtm_reduce.runtime.memory import collector_paused
from mwtm_reduce.runtime.workers.deadline import interruptibly

_Function = TypeVar("_Function", bound=Callable[..., Any])

# The loops allocate nothing. Without reference counts, passing them arrays costs nothing.
_UNCHECKED = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _numba() -> Any:
    with collector_paused():
        return import_module("numba")


@cache
def checked(function: _Function) -> _Function:
    """For a loop of the checker. An index out of range raises IndexError, as it does in Python."""
    loop = CachedLoop(_numba(), function, nogil=True, boundscheck=True)

    def run(*arguments: Any) -> Any:
        loop.prepare_for(arguments)
        return interruptibly(loop.dispatcher, *arguments)

    return cast(_Function, run)


@cache
def compiled(function: _Function) -> _Function:
    """For a solver's loop that Python calls."""
    loop = CachedLoop(_numba(), function, nogil=True, **_UNCHECKED)
    # Before it reads its cache, Numba loads its whole compiler, which takes twice as long as all
    # the rest. Loops that allocate nothing run without it. A Numba with no such method loads it.
    with suppress(AttributeError):
        loop.dispatcher._cache.load_overload = loop.dispatcher._cache._load_overload
    return cast(_Function, loop)


def helper(function: _Function, **options: bool) -> _Function:
    """For a function that only compiled loops call.

    It takes every whole number as 64 bits with a sign. So it is compiled once, whatever arrays its
    arguments come from, and signed and unsigned numbers do not mix, which would give a float.
    """
    numba = _numba()
    inner = numba.njit(no_cpython_wrapper=True, **_UNCHECKED, **options)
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


# Python takes about as long for so many bytes as the loop does to load from the cache.
_WORTH_COMPILING = {checked: 800_000, compiled: 400_000}


def runner(size: int, compiler: Any = checked) -> Callable[..., Any]:
    """What calls a loop over so many bytes. It compiles it, if that repays loading Numba."""
    if size < _WORTH_COMPILING[compiler]:
        return lambda loop, *arguments: loop(*_as_views(arguments))
    return lambda loop, *arguments: compiler(loop)(*arguments)


def _as_views(arguments: tuple[Any, ...]) -> Iterator[Any]:
    """As in the checker's ``interpreted``, which a solver may not import."""
    for argument in arguments:
        if isinstance(argument, tuple):
            yield type(argument)(*_as_views(argument))
        else:
            yield getattr(argument, "data", argument)
