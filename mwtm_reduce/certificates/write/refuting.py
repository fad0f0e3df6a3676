"""Making an LRAT proof: CaDiCaL's trace, cut down to what the empty clause needs and renumbered."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mwtm_reduce.errors import SolverError
from mwtm_reduce.formats.clause_proofs import from_varints, to_varints
from mwtm_reduce.oracles.tracing import trace
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.formula import Formula

_ADD = ord("a")


def refute(formula: Formula, guides: Iterable[list[int]] = ()) -> bytes:
    """Binary LRAT for an unsatisfiable formula."""
    if (formula.widths == 0).any():
        empty = int(formula.widths.argmin()) + 1
        return to_varints(np.array([_ADD, 2 * len(formula) + 2, 0, 2 * empty, 0]))
    numbers = from_varints(trace(formula, guides))
    starts, middles, ends = _additions(numbers).T
    ids = numbers[starts + 1] >> 1
    needed = np.zeros(int(ids.max()) + len(formula) + 1, dtype=bool)
    needed[ids[-1]] = True
    for number, middle, end in zip(*(a[::-1].tolist() for a in (ids, middles, ends)), strict=True):
        if needed[number]:
            needed[numbers[middle + 1 : end] >> 1] = True
    # It numbers clauses as they come, so those that it derives while loading lie among the given.
    renumbered, is_kept = np.zeros(len(needed), dtype=np.int64), needed[ids]
    given = np.delete(np.arange(len(needed)), np.append(0, ids))[: len(formula)]
    renumbered[given] = 1 + np.arange(len(formula))
    renumbered[ids[is_kept]] = len(formula) + 1 + np.arange(is_kept.sum())
    starts, middles, ends = starts[is_kept], middles[is_kept], ends[is_kept]
    hints = _ranges(middles + 1, ends)
    numbers[hints] = 2 * renumbered[numbers[hints] >> 1]
    numbers[starts + 1] = 2 * renumbered[ids[is_kept]]
    return to_varints(numbers[_ranges(starts, ends + 1)])


def _additions(numbers: Ints) -> Ints:
    """Where each added clause starts, and its two zeros, up to the empty clause."""
    zeros = np.flatnonzero(numbers == 0)
    openings = numbers[np.append(0, zeros[:-1] + 1)].tolist()
    found, start, runs = [], 0, zip(openings, zeros.tolist(), strict=True)
    for opening, end in runs:
        if opening == _ADD:
            middle, end = end, next(runs)[1]
            found.append((start, middle, end))
            if middle == start + 2:
                return np.array(found)
        start = end + 1
    raise SolverError("wrote a proof that does not reach the empty clause")


def _ranges(starts: Ints, stops: Ints) -> Ints:
    lengths = stops - starts
    shifts = np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
    return np.asarray(np.arange(lengths.sum()) + shifts)
