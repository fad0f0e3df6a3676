"""What a certificate folder holds. Both its writer and its checker go by this."""

from __future__ import annotations

from mwtm_reduce.certificates.encoding import encode_target
from mwtm_reduce.problem.formula import HARD, Formula
from mwtm_reduce.reductions.reduction import Reduction

FORMAT = "mwtm-certificate"
MANIFEST = "certificate.json"
INSTANCE = "instance.json"
SOLUTION = "solution.json"
FILES = (
    *(MANIFEST, INSTANCE, SOLUTION, "formula.wcnf"),
    *(f"{stem}.{kind}" for stem in ("formula", "mwtm", "hard") for kind in ("cnf", "drat")),
)


def formula_name(weighted: bool) -> str:
    return "formula.wcnf" if weighted else "formula.cnf"


def to_refute(formula: Formula, reduction: Reduction, maximize: bool) -> dict[str, Formula]:
    """What must have a proof when there is no assignment, by the stem of its two files."""
    if not maximize:
        return {"formula": formula, "mwtm": encode_target(reduction.instance, reduction.target)}
    weighted = zip(formula, formula.weight_array(), strict=True)
    return {"hard": Formula((c for c, weight in weighted if weight == HARD), formula.variables)}
