"""Replays a dual solution of the gadget LP, which shows that no gadget has a smaller alpha.

Take any gadget, and some assignments r that satisfy the source. Each has a witness: values of the
fresh variables with which it reaches c. A variable's *column* lists its values in those witnesses.

**The lemma about columns** (Trevisan, Sorkin, Sudan and Williamson, 2000), which is assumed here:
variables that have the same column can be merged. The witnesses keep their weight, and no
assignment gains any. So it is enough to consider the primary variables, and one fresh variable for
each column.

The dual gives each witness a multiplier, Z in all. It also gives multipliers to some assignments to
all those variables: Y in all, of which U go to those that violate the source. Suppose that every
constraint of the family, on any of the variables, holds in no more of Z than of Y. Adding up a
gadget's constraints by their weights gives Z c <= Y c - U (c - s). So alpha >= U / (Y - Z). If
Y <= Z, there is no gadget.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mwtm_reduce.checker.faults import require

Bits = tuple[int, ...]


@dataclass(frozen=True)
class Dual:
    witnesses: Sequence[tuple[int, Bits]]
    """Each one's multiplier, and its values of the primary variables."""
    assignments: Sequence[tuple[int, Bits]]
    """Each one's multiplier, and its values of the primary variables and then the fresh ones.
    Fresh variable number j has, in witness number r, bit r of j."""


def least_alpha(
    satisfying: Collection[Bits], family: Iterable[Collection[Bits]], dual: Dual
) -> Fraction | float:
    """What the dual proves: infinity if no gadget exists. Raises ``FaultError`` if it fails.

    The source, and each constraint of the family, is given by the tuples that satisfy it.
    """
    primary, columns = len(next(iter(satisfying))), 2 ** len(dual.witnesses)
    for multiplier, bits in [*dual.witnesses, *dual.assignments]:
        require(
            type(multiplier) is int and multiplier >= 0, "a multiplier is negative or not whole"
        )
        require(set(bits) <= {0, 1}, "a value is neither 0 nor 1")
    for _, bits in dual.witnesses:
        require(bits in satisfying, "a witness does not satisfy the source")
    for _, bits in dual.assignments:
        require(len(bits) == primary + columns, "an assignment lacks one value for each variable")
    violating = sum(y for y, bits in dual.assignments if bits[:primary] not in satisfying)
    require(violating > 0, "no assignment that violates the source has a multiplier")

    # With the witnesses counted as negative, every constraint's balance must be 0 or more.
    rows = list(dual.assignments)
    for r, (multiplier, bits) in enumerate(dual.witnesses):
        rows.append((-multiplier, bits + tuple((j >> r) & 1 for j in range(columns))))
    require(sum(abs(multiplier) for multiplier, _ in rows) < 2**63, "the multipliers are too large")
    multipliers = np.array([multiplier for multiplier, _ in rows], dtype=np.int64)
    table = np.array([bits for _, bits in rows])
    for allowed in family:
        balances = sum(_balances(multipliers, table, pattern) for pattern in set(allowed))
        require(
            np.all(balances >= 0), "a constraint holds in more of the witnesses than of the rest"
        )
    excess = int(multipliers.sum())
    return Fraction(violating, excess) if excess > 0 else math.inf


def _balances(multipliers: NDArray[np.int64], table: NDArray[np.int64], pattern: Bits) -> Any:
    """For each tuple of variables, the multipliers' sum over the rows where it has the pattern."""
    operands: list[Any] = [multipliers, [0]]
    for axis, value in enumerate(pattern, 1):
        operands += [(table == value).astype(np.int64), [0, axis]]
    return np.einsum(*operands, list(range(1, len(pattern) + 1)))
