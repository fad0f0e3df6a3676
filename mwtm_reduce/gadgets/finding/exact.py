"""From the LP's floating-point answers to exact ones, which the checker then accepts or refuses."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from itertools import count

import numpy as np

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.gadget_dual import Dual
from mwtm_reduce.gadgets.duals import Bound, replayed
from mwtm_reduce.gadgets.finding.columns import every_column, stand_in
from mwtm_reduce.gadgets.finding.program import Program, Solution
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.gadgets.verify import GadgetReport, report_on
from mwtm_reduce.model.arrays import Floats

_DENOMINATORS = (10**3, 10**6)
"""The largest to try, in turn. Doubles do not tell apart fractions with much larger ones."""


def verified(bare: Gadget, program: Program, solution: Solution) -> GadgetReport | None:
    """The solution as a gadget for the source of ``bare``, if it is one."""
    unused = (name for number in count(1) if (name := f"y{number}") not in bare.primary)
    names = dict(enumerate(bare.primary)) | dict(
        zip(program.fresh_in(solution), unused, strict=False)
    )
    used = sorted(solution.used.tolist(), key=lambda at: program.candidates[at][0][::-1])
    for denominator in _DENOMINATORS:
        weights = zip(used, _fractions(solution.weights[used], denominator), strict=True)
        constraints = [program.constraint(at, names, weight) for at, weight in weights if weight]
        report = report_on(Gadget([*bare.source], constraints))
        if report.alpha and math.isclose(report.alpha, solution.alpha, rel_tol=1e-6):
            return report
    return None


def proven(bare: Gadget, program: Program, solution: Solution) -> Bound | None:
    """What the dual proves, if the program has a stand-in for every column."""
    primary, rows = program.primary, program.rows
    columns = []
    for column in every_column(len(program.witnesses)):
        found = stand_in(program.family, program.witnesses, column)
        assert found
        variable, flip = found
        columns.append(np.full(len(rows), flip) if variable is None else rows[:, variable] ^ flip)
    assignments = np.column_stack([rows[:, :primary], *columns]).tolist()
    witnesses = program.witnesses[:, :primary].tolist()
    for denominator in _DENOMINATORS:
        duals = _fractions(np.append(solution.witness_duals, solution.row_duals), denominator)
        scale = math.lcm(*(dual.denominator for dual in duals))
        pairs = [
            (int(dual * scale), tuple(bits))
            for dual, bits in zip(duals, witnesses + assignments, strict=True)
        ]
        dual = Dual(pairs[: len(witnesses)], [pair for pair in pairs[len(witnesses) :] if pair[0]])
        with suppress(FaultError):
            return replayed(bare, program.family, dual)
    return None


def _fractions(numbers: Floats, denominator: int) -> list[Fraction]:
    return [Fraction(number).limit_denominator(denominator) for number in numbers.tolist()]
