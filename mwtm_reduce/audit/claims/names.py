"""The claims by the names that ``--claim`` gives them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from mwtm_reduce.audit.claims.answer import Answer
from mwtm_reduce.audit.claims.approximation import Approximation
from mwtm_reduce.audit.claims.claim import Claim
from mwtm_reduce.audit.claims.count import Count
from mwtm_reduce.audit.claims.gap import Gap
from mwtm_reduce.audit.claims.optimum import KnownOptimum
from mwtm_reduce.audit.claims.parameter import Parameter
from mwtm_reduce.audit.trial import Trial
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.problems.cases import Cases

Maker = Callable[[Trial, Cases], Claim]

_CLAIMS = {own.name: own for own in (Answer, Count, Parameter, KnownOptimum, Approximation, Gap)}


def claims_named(texts: Iterable[str]) -> dict[str, Maker]:
    """By each claim's name, what makes it."""
    found: dict[str, Maker] = {}
    for text in dict.fromkeys(texts):
        spelling, has_constants, constants = text.strip().partition(":")
        name = next((name for name in _CLAIMS if name.lower() == spelling.lower()), None)
        if name is None or (has_constants and name != Approximation.name):
            known = ", ".join(_CLAIMS)
            raise InputError(f"there is no claim {quoted(text)}; give one of {known}, L:ALPHA,BETA")
        if name in found:
            raise InputError(f"the claim {name} is given twice")
        found[name] = _CLAIMS[name]
        if has_constants:
            found[name] = partial(Approximation, constants=_constants(constants))
    if Parameter.name in found:  # it makes the checks of ``answer`` too
        found.pop(Answer.name, None)
    return found


def _constants(text: str) -> tuple[Fraction, Fraction]:
    try:
        alpha, beta = map(Fraction, text.split(","))
        if min(alpha, beta) > 0:
            return alpha, beta
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"L:ALPHA,BETA takes two positive numbers, as in L:7/2,1, not {quoted(text)}")
