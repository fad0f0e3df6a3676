"""The paper's errors. Those that take more than a reading are worked out afresh."""

from __future__ import annotations

from functools import partial

from mwtm_reduce.audit.api import audit_reduction
from mwtm_reduce.audit.findings import Erratum
from mwtm_reduce.audit.paper.formula_claims import solve_exactly
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.problems.generators.instances import generate_instance
from mwtm_reduce.reductions.maxsat import reduce_maxsat
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.solvers.mwtm.baselines import boa

_EFFORT = 0.3  # of the two audits for the claim L

_COROLLARY = Erratum(
    "corollary",
    "there is no 1 - epsilon approximation for any epsilon in (0, 1]",
    True,
    "at epsilon = 1 any solution will do, and m leaves give one at once",
    "there is none for any epsilon below 1/20, unless P = NP",
    is_remark=True,
)
_QUOTED_WEIGHT = Erratum(
    "quoted-weight",
    "BOA gets 20,355.1 with 128 nodes, 32 tasks and weights of at most n/2",
    True,
    "32 tasks of weight at most 64 earn at most 2,048",
    "the study used other weights than it states, so its numbers cannot be matched",
    is_remark=True,
)


def errata(seed: int) -> list[Erratum]:
    return [_padding(), _no_ptas(seed), _COROLLARY, _QUOTED_WEIGHT, _one_percent()]


def _padding() -> Erratum:
    short = Formula([[1], [1, 2]])
    printed = Formula([[*clause, *[3, 4][: len(clause)]] for clause in short])
    one, two = printed.widths.tolist()
    return Erratum(
        "padding-as-printed",
        "one dummy pads a clause of one literal, and two pad a clause of two",
        not printed.is_e3 and normalise(short).is_e3,
        f"(x1) and (x1 or x2) then have {one} and {two} literals, so the result is not E3",
        "two dummies pad a clause of one literal, and one pads a clause of two",
    )


def _no_ptas(seed: int) -> Erratum:
    """From an audit of each of the two reductions, as ``--claim L`` makes it."""
    audit = partial(audit_reduction, source="max-e3sat", effort=_EFFORT, seed=seed)
    printed = audit(reduce_maxsat, claims=["L"])
    tight = audit(partial(reduce_maxsat, enforcement="tight"), claims=["L:4,1"])
    problem = next((check.problem for check in printed.checks if check.name == "L"), None)
    return Erratum(
        "no-ptas",
        "the MAX reduction shows that MWTM has no PTAS",
        problem is not None and bool(tight),
        f"the optimum grows by mn, so it is no L-reduction: {problem or 'no fault was found'}",
        f"with tight enforcement the optimum is k* + E, with E <= 3m/2. The claim L:4,1 "
        f"{'holds' if tight else 'does NOT hold'} on its cases, and by Hastad's theorem any factor "
        "above 19/20 is NP-hard",
    )


def _one_percent() -> Erratum:
    instance = generate_instance("team", 32, 4)
    exact, found = solve_exactly(instance), boa.solve(instance, Goal()).weight
    assert exact
    assert found
    return Erratum(
        "one-percent",
        "BOA comes within 1% of the optimum",
        100 * found < 99 * exact.weight,
        f"on 'generate team --nodes 32 --tasks 4' it gets {found} of {exact.weight}",
        "that depends on the weights, and fails where a larger unit can do more",
    )
