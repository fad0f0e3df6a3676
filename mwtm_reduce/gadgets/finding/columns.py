"""Fresh variables. Each is given by its column: its value in the witness of each assignment."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from mwtm_reduce.gadgets.families import Family
from mwtm_reduce.model.arrays import Bools, Ints


def with_columns(family: Family, witnesses: Ints, columns: Iterable[Ints]) -> Ints:
    """Add the columns that the family cannot already express, by negation or as constants."""
    kept = list(witnesses.T)
    for column in columns:
        if stand_in(family, np.transpose(kept), column) is None:
            kept.append(column)
    return np.transpose(kept)


def stand_in(family: Family, witnesses: Ints, column: Ints) -> tuple[int | None, int] | None:
    """A variable, or None for the constant 0, that has this column if the bit given is added."""
    for flip in (0, 1):
        if flip in family.constants and (column == flip).all():
            return None, flip
        same = np.flatnonzero((witnesses.T ^ flip == column).all(axis=1))
        if len(same) and (family.has_negation or not flip):
            return int(same[0]), flip
    return None


def every_column(rows: int) -> Iterator[Ints]:
    """Column number j has, in row r, bit r of j."""
    return (np.array(bits[::-1]) for bits in product((0, 1), repeat=rows))


def state_columns(source: Bools, satisfying: Ints, read: Ints) -> list[Ints]:
    """For each state that a decision diagram can be in once it has read some primary variables."""
    rest = np.moveaxis(source, read.tolist(), range(len(read)))[tuple(satisfying[:, read].T)]
    states = np.unique(rest.reshape(len(satisfying), -1), axis=0, return_inverse=True)[1].ravel()
    return [(states == state).astype(np.int64) for state in range(states.max() + 1)]


def random_column(source: Bools, witnesses: Ints, rng: np.random.Generator) -> Ints:
    """Most are small functions of other variables, as in the gadgets that people have found."""
    rows, variables = witnesses.shape
    kind = rng.choice(["any", "state", "threshold", "parity"], p=[0.25, 0.15, 0.5, 0.1])
    if kind == "any":
        return rng.integers(2, size=(rows,))
    if kind == "state":
        read = rng.permutation(source.ndim)[: rng.integers(1, source.ndim + 1)]
        states = state_columns(source, witnesses, read)
        column = states[rng.integers(len(states))]
    else:
        among = rng.choice([source.ndim, variables])
        inputs = witnesses[:, rng.permutation(among)[: rng.integers(1, source.ndim + 1) + 1]]
        if rng.integers(2):
            inputs = inputs ^ rng.integers(2, size=inputs.shape[1])
        count = inputs.sum(axis=1)
        column = count % 2 if kind == "parity" else count > rng.integers(inputs.shape[1])
    return column.astype(np.int64) ^ int(rng.integers(2))
