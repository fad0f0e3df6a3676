"""Engines take turns on the cores. Each runs in a worker, for one or more *sides* that wait for it.

A side gives each of its engines a *share* of the time. At 1 the engine always runs. Below that, it
runs for its share, and whenever a core would be idle. One that waits is paused by a signal, so it
needs no code for that. Without signals, all run at once.
"""

from __future__ import annotations

import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from mwtm_reduce.runtime.workers.group import WorkerGroup

_TURN_SECONDS = 0.04  # a turn must repay filling the processor's caches again


@dataclass(eq=False)
class Entrant:
    """An engine, whose ``function`` is called with ``arguments`` and a ``report`` callback."""

    name: str
    function: str
    arguments: tuple[Any, ...]
    cores: int = 1
    """How many it keeps busy."""
    is_shared: bool = False
    """Whether it serves more than one side."""

    def __str__(self) -> str:
        return self.name


@dataclass
class _Account:
    start_time: float
    shares: dict[Hashable, float] = field(default_factory=dict)
    """By side."""
    credit: float = 0.0
    """The seconds that the entrant is owed. It is negative if it has had more than its share."""

    @property
    def share(self) -> float:
        return max(self.shares.values())


class Race(WorkerGroup):
    """Its events have the ``Entrant`` as their key."""

    def __init__(self, cores: int) -> None:
        super().__init__()
        self._cores = cores
        self._accounts: dict[Entrant, _Account] = {}
        self._started: set[Entrant] = set()
        self._on_core: list[Entrant] = []
        self._last_turn = time.monotonic()

    def enter(self, entrant: Entrant, side: Hashable, share: float, delay: float = 0.0) -> None:
        """Set a side's share. If the entrant is new, it starts at its first turn after a delay."""
        start_time = time.monotonic() + delay
        account = self._accounts.setdefault(entrant, _Account(start_time))
        account.start_time = min(account.start_time, start_time)
        account.shares[side] = share
        if entrant not in self._started and share and not delay:
            self._take_turn()

    def has_started(self, entrant: Entrant) -> bool:
        return entrant in self._started

    def withdraw(self, entrant: Entrant, side: Hashable) -> None:
        """The entrant is stopped once no side waits for it."""
        if account := self._accounts.get(entrant):
            account.shares.pop(side, None)
            if not account.shares:
                del self._accounts[entrant]
                self._started.discard(entrant)
                self.stop(entrant)

    def _attend(self) -> float:
        until_next_turn = self._last_turn + _TURN_SECONDS - time.monotonic()
        has_lost_one = any(entrant not in self._running for entrant in self._on_core)
        if until_next_turn > 0 and self._on_core and not has_lost_one:
            return until_next_turn
        self._take_turn()
        return _TURN_SECONDS

    def _take_turn(self) -> None:
        now = time.monotonic()
        for entrant in self._started - set(self._running):  # it has ended
            self._accounts.pop(entrant, None)
        for entrant, account in self._accounts.items():
            used = 1 if entrant in self._on_core else 0
            credit = account.credit + (account.share - used) * (now - self._last_turn)
            # An idle core is a gift and no debt, and time that was not used is not saved up.
            account.credit = max(-_TURN_SECONDS, min(_TURN_SECONDS, credit))
        self._last_turn, self._on_core = now, self._next_on_core(now)
        for entrant in self._accounts:
            if entrant in self._started:
                self._running[entrant].pause(entrant not in self._on_core)
            elif entrant in self._on_core:
                self._started.add(entrant)
                self.start(entrant, entrant.function, *entrant.arguments, reports=True)

    def _next_on_core(self, now: float) -> list[Entrant]:
        accounts = self._accounts
        due = [e for e, account in accounts.items() if account.start_time <= now] or list(accounts)
        chosen = [e for e in due if accounts[e].share >= 1 or accounts[e].credit > 0]
        for entrant in sorted(due, key=lambda e: (not accounts[e].share, -accounts[e].credit)):
            if entrant not in chosen and sum(e.cores for e in chosen) < self._cores:
                chosen.append(entrant)
        return chosen
