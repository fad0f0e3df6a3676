"""A subtree of the search as data, and the job that searches some subtrees for a short while.

A job that runs out of time hands back the parts that it has closed, each with its proof, and the
subtrees that are still open. So the work divides itself, with no guess at where it lies.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.solvers.sat.clauses import HARD, WeightedClauses
from mwtm_reduce.solvers.sat.maxsat import state
from mwtm_reduce.solvers.sat.maxsat.branching import FINISHED, search
from mwtm_reduce.solvers.sat.maxsat.state import FALSE, IS_FALSE, IS_OPEN, IS_TRUE, TRUE, State

# Between two looks at the clock, nodes times clauses come to this: about two milliseconds of work.
_CLAUSES_PER_LOOK = 100_000
_LIGHT_SHARE = 0.4  # of the mean weight of a soft clause; up to that, a clause is light
_RESUME = -1
_of_this_thread = threading.local()  # a state is slow to allocate, so each thread keeps one


class Path(NamedTuple):
    """The way from the root to a subtree."""

    cube: tuple[int, ...] = ()
    """The literal that each branch makes true."""
    steps: tuple[bytes, ...] = ()
    """The steps of the proof that come just before each branch."""

    def below(self, steps: bytes, literal: int) -> Path:
        return Path((*self.cube, literal), (*self.steps, steps))

    def proof(self, start: int = 0) -> bytes:
        """The steps that lead down it, from a depth on."""
        pairs = zip(self.steps[start:], self.cube[start:], strict=True)
        return b"".join(steps + _branch_step(literal) for steps, literal in pairs)


class Subtree(NamedTuple):
    """One that is still to be searched, with the clauses that are open at its parent."""

    path: Path
    literals: Ints
    """Three for each clause, as the search keeps them."""
    numbers: Ints
    weights: Ints
    numbered: int
    cost: int

    @classmethod
    def whole(cls, clauses: WeightedClauses) -> Subtree:
        starts, codes, weights = clauses.coded()
        numbers = np.flatnonzero(weights)
        places, ends = starts[numbers, None] + np.arange(3), starts[numbers + 1, None]
        literals = np.append(codes, FALSE)[np.where(places < ends, places, -1)]
        literals[np.diff(starts)[numbers] > 3, 2] = state.LONG
        weights = np.where(weights == HARD, state.UNLIMITED, weights)
        return cls(Path(), literals, numbers, weights[numbers], len(weights), 0)


class Closed(NamedTuple):
    """A subtree in which no assignment costs less than the bound, with the steps that show it."""

    path: Path
    steps: bytes


@dataclass(frozen=True)
class Task:
    clauses: WeightedClauses
    subtrees: list[Subtree]
    """They are searched from the last."""
    bound: int
    """The aim is to show that no assignment costs less."""
    seconds: float
    probing_reach: float
    writes_proof: bool = False


@dataclass
class Searched:
    bound: int
    """The task's, or the cost of ``values``."""
    probing_reach: float
    values: Bools | None = None
    """An assignment that costs less than the task's bound."""
    closed: list[Closed] = field(default_factory=list)
    still_open: list[Subtree] = field(default_factory=list)
    nodes: int = 0


def search_subtrees(task: Task) -> Searched:
    """It visits at least one node, however short the time is."""
    s, nodes = _loaded_state(task.clauses)
    s.limit, s.nodes, s.probing_reach = task.bound - 1, 0, task.probing_reach
    nodes_per_look = 1 + _CLAUSES_PER_LOOK // (1 + len(task.clauses.widths))
    end = time.thread_time() + task.seconds
    result = Searched(task.bound, task.probing_reach, still_open=list(task.subtrees))
    is_due = False
    while result.still_open and not is_due:
        subtree = result.still_open.pop()
        _start(s, nodes, subtree, task.writes_proof)
        while s.depth != FINISHED and not is_due:
            search(s, nodes, _RESUME, nodes_per_look)
            is_due = time.thread_time() >= end or s.written > state.PROOF_BYTES
        _hand_back(s, nodes, subtree.path, result)
    result.bound, result.nodes = int(s.limit) + 1, int(s.nodes)
    result.probing_reach = float(s.probing_reach)
    if result.bound < task.bound:
        result.values = s.best[2 : s.literal_count : 2] == 1
    return result


def _loaded_state(clauses: WeightedClauses) -> tuple[State, Any]:
    """With the array for the nodes on its path."""
    if not hasattr(_of_this_thread, "state"):
        _of_this_thread.state = np.zeros(1, dtype=state.STATE).view(np.recarray)[0]
    s, (starts, codes, weights) = _of_this_thread.state, clauses.coded()
    s.literal_count = 2 * clauses.variables + 2
    s.given_starts[: len(starts)], s.given_literals[: len(codes)] = starts, codes
    soft = weights[weights > 0]
    light = int(_LIGHT_SHARE * soft.mean()) if len(soft) else 0
    s.light = light if (soft <= light).any() else 0
    return s, np.zeros(clauses.variables + 3, dtype=state.NODE)


def _start(s: State, nodes: Any, subtree: Subtree, writes_proof: bool) -> None:
    """The subtree's parent goes to depth 0, with no other child left.

    The whole search is the one child of a parent, in which TRUE is made true.
    """
    size, cube = len(subtree.numbers), np.array([TRUE, *subtree.path.cube])
    s.words, s.written = state.words_for(size), 0 if writes_proof else -1
    s.value[: s.literal_count] = IS_OPEN
    s.value[cube], s.value[cube ^ 1] = IS_TRUE, IS_FALSE
    s.literals[:size, :3], s.number[:size] = subtree.literals, subtree.numbers
    s.weight[:size] = subtree.weights
    nodes[0] = 0
    parent = nodes[0]
    parent["numbered"], parent["cost"] = subtree.numbered, subtree.cost
    parent["literal"], parent["is_second"] = cube[-1], True
    search(s, nodes, size, 0)


def _hand_back(s: State, nodes: Any, path: Path, result: Searched) -> None:
    """Cut the subtree along the search's path. Each child beside that is closed or untouched."""
    proof = s.proof[: max(0, s.written)]
    if s.depth == FINISHED:
        result.closed.append(Closed(path, proof.tobytes()))
        return
    for depth in range(1, s.depth + 1):
        node = nodes[depth]
        steps = proof[nodes[depth - 1]["child_at"] : node["steps_end"]].tobytes()
        literal = int(node["literal"])
        beside, path = path.below(steps, literal ^ 1), path.below(steps, literal)
        if node["is_second"]:
            first_child = proof[node["first_child_at"] : node["child_at"]]
            result.closed.append(Closed(beside, first_child.tobytes()))
        else:
            result.still_open.append(_child_of(s, nodes, depth, beside))
    result.still_open.append(_child_of(s, nodes, int(s.depth), path))


def _child_of(s: State, nodes: Any, depth: int, path: Path) -> Subtree:
    """The first entry of the log for a slot, after that node, has what the slot held there."""
    node, size = nodes[depth], 64 * s.words
    literals, numbers = s.literals[:size, :3].copy(), s.number[:size].copy()
    weights = s.weight[:size].copy()
    changed, entries = np.unique(s.logged_slot[node["logged"] : s.logged], return_index=True)
    entries += node["logged"]
    literals[changed], numbers[changed] = s.logged_literals[entries, :3], s.logged_number[entries]
    weights[changed] = s.logged_weight[entries]
    row = s.is_open[depth, : s.words].astype("<i8").view(np.uint8)
    slots = np.flatnonzero(np.unpackbits(row, bitorder="little"))
    clauses = literals[slots], numbers[slots], weights[slots]
    return Subtree(path, *clauses, int(node["numbered"]), int(node["cost"]))


def joined(parts: Iterable[Closed]) -> Iterator[bytes]:
    """The proof of the whole search, from those of subtrees that together are all of it."""
    before: tuple[int, ...] = ()
    for path, steps in sorted(parts, key=lambda part: part.path.cube):
        # The branch at which this path leaves the one before is in the proof already.
        pairs = enumerate(zip(path.cube, before, strict=False))
        parting = next((depth for depth, (one, other) in pairs if one != other), -1)
        yield path.proof(parting + 1)
        yield steps
        before = path.cube


def _branch_step(literal: int) -> bytes:
    """A literal has at most 14 bits, which are written seven to a byte."""
    if literal < 128:
        return bytes([state.BRANCH, literal])
    return bytes([state.BRANCH, literal & 127 | 128, literal >> 7])
