"""``find_gadget``, and what it returns."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mwtm_reduce import limits
from mwtm_reduce.errors import Interrupted
from mwtm_reduce.gadgets.duals import Bound
from mwtm_reduce.gadgets.families import Family
from mwtm_reduce.gadgets.finding.search import Search
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.gadgets.syntax import Written
from mwtm_reduce.gadgets.verify import GadgetReport
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

_SHARE_OF_SEARCH, _MOST_THINNING_SECONDS = 0.9, 2.0
"""Most of the time goes to alpha, and a little to having fewer constraints."""


@dataclass(frozen=True, repr=False)
class FoundGadget:
    """What ``find_gadget`` found.

    Attributes:
        gadget, report, alpha: The best gadget, its ``GadgetReport`` and its alpha, or None.
        least_alpha: No gadget of any size has less. It is infinite if there is no gadget. This is
            checked in exact arithmetic, and rests on the lemma about columns.
        is_optimal: The two alphas are equal.

    Example:
        >>> found = find_gadget("or(a, b)", "neq(x, y)")
        >>> found.gadget, found.least_alpha
        (None, inf)
    """

    source: str
    family: str
    report: GadgetReport | None
    least_alpha: Fraction | float
    bound: Bound | None

    def __repr__(self) -> str:
        return f"<FoundGadget: alpha {self.alpha}, and no less than {self.least_alpha}>"

    @property
    def gadget(self) -> Gadget | None:
        return self.report.gadget if self.report else None

    @property
    def alpha(self) -> Fraction | None:
        return self.report.alpha if self.report else None

    @property
    def is_optimal(self) -> bool:
        return self.alpha == self.least_alpha

    @property
    def exists(self) -> bool | None:
        if self.report:
            return True
        return False if self.least_alpha == math.inf else None

    def record(self) -> dict[str, Any]:
        return {
            **(self.report.record() if self.report else {"alpha": None}),
            "source": self.source,
            "family": self.family,
            "exists": self.exists,
            "is_optimal": self.is_optimal,
            "least_alpha": None if self.exists is False else str(self.least_alpha),
            "gadget": str(self.gadget) if self.gadget else None,
        }


def find_gadget(
    source: Written | list[Written],
    using: Written | list[Written],
    *,
    time_limit: float | None = 30,
    seed: int = 0,
) -> FoundGadget:
    """Find the gadget of least alpha, and among those one with few constraints.

    Args:
        source: The constraint to replace, as for ``Gadget``. Its variables have two values.
        using: ``"2sat"``, ``"3sat"``, ``"2csp"``, ``"2lin"``, ``"cut"`` or ``"dicut"``. Or the
            constraints of a family of your own, which may be applied to any variables.
        time_limit: Seconds. The search ends sooner if it proves its gadget the best. With None it
            may never end.
        seed: For the search, where the LP is too large.

    Returns:
        A ``FoundGadget``.

    Raises:
        Interrupted: Ctrl-C. Its ``partial`` is the ``FoundGadget`` so far.

    Example:
        >>> found = find_gadget("even(a, b, c)", "3sat")
        >>> print(found.alpha, found.is_optimal, len(found.gadget.constraints))
        4 True 4
    """
    deadline, bare, family = Deadline(time_limit), Gadget(source, []), Family(using)
    limits.require_within(len(bare.primary), limits.GADGET_FIND_PRIMARY, "primary variables")
    search = Search(bare, family, Deadline(_SHARE_OF_SEARCH * deadline.remaining()), seed)

    def so_far() -> FoundGadget:
        return FoundGadget(
            bare.source_text, family.name, search.report, search.least_alpha, search.bound
        )

    try:
        with suppress(OutOfTime):
            search.run()
        deadline.shorten(_MOST_THINNING_SECONDS)
        with suppress(OutOfTime):
            search.thin(deadline)
    except KeyboardInterrupt:
        raise Interrupted(so_far()) from None
    return so_far()
