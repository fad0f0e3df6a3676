"""Among the gadgets of one alpha, one with few constraints and few fresh variables.

To find the very fewest is an integer program. This is the usual stand-in, reweighted L1: each round
makes the constraints that had little weight dear, until they drop out.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from mwtm_reduce.gadgets.finding.program import Program, Solution
from mwtm_reduce.model.arrays import Floats

_STARTS, _ROUNDS = 3, 3
_SOFTENING = 0.1
"""Added to a weight before it is inverted, so that an unused constraint can still come in."""


def without_spare_variables(program: Program, solution: Solution, alpha: Fraction) -> Solution:
    """Drop one fresh variable after another, as long as alpha stays."""
    costs = np.ones(len(program.candidates))
    for variable in reversed(range(program.primary, program.variables)):
        barring = np.where(program.mentions(variable), math.inf, costs)
        is_used = variable in program.fresh_in(solution)
        if found := program.cheapest(alpha, barring) if is_used else solution:
            solution, costs = found, barring
    return solution


def thinner(
    program: Program, solution: Solution, alpha: Fraction, rng: np.random.Generator
) -> Iterator[Solution]:
    """Solutions that may have fewer constraints: on the variables of this one, and on all."""
    needed = np.ones(len(program.candidates))
    for variable in set(range(program.primary, program.variables)) - {*program.fresh_in(solution)}:
        needed[program.mentions(variable)] = math.inf
    for _ in range(_STARTS):
        for base in (needed, np.ones(len(needed))):
            yield from _reweighted(program, alpha, base * rng.uniform(0.5, 1.5, len(base)))


def _reweighted(program: Program, alpha: Fraction, base: Floats) -> Iterator[Solution]:
    costs = base
    for _ in range(_ROUNDS):
        if not (solution := program.cheapest(alpha, costs)):
            return
        yield solution
        costs = base / (solution.weights + _SOFTENING)
