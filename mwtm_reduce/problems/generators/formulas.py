"""Random E3-SAT formulas."""

from __future__ import annotations

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.generators.seeds import seeded

THRESHOLD = 4.26
"""The clauses per variable at which about half of all random formulas are satisfiable."""


def generate_formula(
    variables: int, clauses: int | None = None, *, planted: bool = False, seed: int = 0
) -> Formula:
    """Draw a random E3 formula: uniform clauses of three distinct variables.

    Args:
        variables: 3 or more.
        clauses: By default 4.26 for each variable, at which about half are satisfiable.
        planted: Draw only clauses that a hidden assignment satisfies.
        seed: The same seed gives the same formula.

    Returns:
        The formula.

    Raises:
        InputError: A size is out of range.

    Example:
        >>> generate_formula(20, seed=1)
        <Formula: 20 variables, 85 clauses>
    """
    if variables < 3 or (clauses or 0) < 0:
        raise InputError("an E3 formula needs 3 or more variables, and 0 or more clauses")
    limits.require_within(variables, limits.VARIABLES, "variables")
    count = round(THRESHOLD * variables) if clauses is None else clauses
    limits.require_within(count, limits.CLAUSES, "clauses")
    rng = seeded(seed)
    chosen = np.zeros((count, 3), dtype=np.int64)
    redraw = np.arange(count)
    while len(redraw):
        chosen[redraw] = drawn = rng.integers(1, variables + 1, (len(redraw), 3))
        redraw = redraw[(drawn == np.roll(drawn, 1, axis=1)).any(axis=1)]
    hidden = rng.choice((-1, 1), variables + 1)
    # Three bits say which literals agree with the hidden model. A planted clause has at least one.
    agreement = rng.integers(int(planted), 8, (count, 1)) >> np.arange(3) & 1
    literals = chosen * hidden[chosen] * (2 * agreement - 1)
    return Formula.from_arrays(literals.ravel(), np.full(count, 3), variables)
