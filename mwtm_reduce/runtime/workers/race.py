"""Engines take turns on the cores, and the first answer counts.

They race in *sides*, each of which needs its own answer. Every side has a core, and any other core
goes to whoever waits. Within a side, the engine that has come furthest gets most of the time. One
that waits is paused by a signal, so it needs no code for that. Without signals, all run at once.
"""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from typing import Any

from mwtm_reduce.runtime.workers.group import WorkerGroup

MOMENT = 0.5
"""Seconds that a side's first engine searches alone. Most small inputs need no more."""
_TRAILING_SHARE = 0.1  # against 1 for the leader, which a rival so slows by a tenth at most
_STARTING_SHARE = 2.0  # an engine shows nothing of its worth until it has loaded
_TURN_SECONDS = 0.04  # a turn must repay filling the processor's caches again
_MOST_CREDIT = 0.2  # seconds that an engine can be owed
_STARTING = ("starting", "loading", "building", "compiling")


@dataclass(eq=False)
class Entrant:
    """An engine, whose ``function`` is called with ``arguments`` and a ``report`` callback."""

    side: str
    name: str
    function: str
    arguments: tuple[Any, ...]
    rank: int = 0
    """Of those that have come equally far, the highest leads."""
    is_reserve: bool = False
    """Whether it gets only a core that would be idle."""
    progress: Any = None
    """How far it has come. None while it starts, for which it gets the greatest share."""
    start_time: float = 0.0
    charged: float = field(default=0.0, init=False)
    """The seconds that it has run, each divided by its share at the time."""

    def __str__(self) -> str:
        return self.name

    def note(self, stage: str, progress: Any) -> None:
        if not stage.startswith(_STARTING):
            self.progress = progress


class Race(WorkerGroup):
    """Its events have the ``Entrant`` as their key."""

    def __init__(self, cores: int) -> None:
        super().__init__()
        self._cores = cores
        self._waiting: list[Entrant] = []
        self._on_core: list[Entrant] = []
        self._last_turn = time.monotonic()

    def enter(self, entrant: Entrant, delay: float = 0.0) -> None:
        """It starts at its first turn after the delay, or sooner if its side has no other."""
        entrant.start_time = time.monotonic() + delay
        self._waiting.append(entrant)
        self._attend()

    def end(self, side: str, but: Entrant | None = None) -> None:
        for entrant in self._entrants():
            if entrant.side == side and entrant is not but:
                self.stop(entrant)
        self._waiting = [e for e in self._waiting if e.side != side or e is but]

    def is_running(self, side: str) -> bool:
        return any(entrant.side == side for entrant in self._entrants() + self._waiting)

    def _entrants(self) -> list[Entrant]:
        return [key for key in self._running if isinstance(key, Entrant)]

    def _attend(self) -> float:
        now, started = time.monotonic(), self._entrants()
        busy = {entrant.side for entrant in started}
        due = [e for e in self._waiting if e.start_time <= now or e.side not in busy]
        is_unchanged = set(self._on_core) <= set(started) and {e.side for e in due} <= busy
        if is_unchanged and now < self._last_turn + _TURN_SECONDS:
            return self._last_turn + _TURN_SECONDS - now
        for entrant in self._on_core:
            entrant.charged += (now - self._last_turn) / _share(entrant, started)
        self._last_turn = now
        self._on_core = self._next_turn(started, due)
        for entrant in started:
            self._running[entrant].pause(entrant not in self._on_core)
        for entrant in set(self._on_core) - set(started):
            self._waiting.remove(entrant)
            self.start(entrant, entrant.function, *entrant.arguments, reports=True)
        return _TURN_SECONDS

    def _next_turn(self, started: list[Entrant], due: list[Entrant]) -> list[Entrant]:
        for entrant in started + due:
            rivals = [e.charged for e in started if e.side == entrant.side and e is not entrant]
            if entrant in due:
                entrant.charged = min(rivals, default=0.0)
            elif rivals:
                most_owed = _MOST_CREDIT + _TURN_SECONDS / _TRAILING_SHARE
                entrant.charged = max(entrant.charged, min(rivals) - most_owed)
        in_order = sorted(due + started, key=lambda entrant: (entrant.is_reserve, entrant.charged))
        firsts = list({entrant.side: entrant for entrant in reversed(in_order)}.values())
        others = [entrant for entrant in in_order if entrant not in firsts]
        return firsts + others[: max(0, self._cores - len(firsts))]


def _share(entrant: Entrant, entrants: list[Entrant]) -> float:
    rivals = [e for e in entrants if e.side == entrant.side and e.progress is not None]
    if entrant not in rivals:
        return _STARTING_SHARE
    return 1.0 if entrant is max(rivals, key=lambda e: (e.progress, e.rank)) else _TRAILING_SHARE
