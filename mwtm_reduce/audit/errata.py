"""The paper's errors. Each is worked out afresh, and counts as refuted only if the sums agree."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from mwtm_reduce.audit.formula_claims import best_assignment, solve_exactly
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.problems.generators.formulas import generate_formula
from mwtm_reduce.problems.generators.instances import generate_instance
from mwtm_reduce.reductions.maxsat import reduce_maxsat
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.solvers.mwtm.baselines import boa


@dataclass(frozen=True)
class Erratum:
    name: str
    printed: str
    refuted: bool
    argument: str
    correction: str


def errata() -> list[Erratum]:
    return [_padding(), _no_ptas(), _corollary(), _quoted_weight(), _one_percent()]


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


def _no_ptas() -> Erratum:
    ratios = []
    for n, seed in product((4, 8, 12), range(3)):
        formula = generate_formula(n, 5 * n, seed=seed)
        reduction = reduce_maxsat(formula)
        instance, m = reduction.instance, len(formula)
        # Keep the enforcement tasks, and put every clausal task on a dummy node.
        placement = placement_of(instance, reduction.embed(()))
        placement[:m] = range(len(instance.nodes) - m, len(instance.nodes))
        optimum = int(reduction.target - best_assignment(formula)[0])
        ratios.append((n, Fraction(checked_weight(instance, placement), optimum)))
    n, ratio = ratios[-1]
    return Erratum(
        "no-ptas",
        "the MAX reduction shows that MWTM has no PTAS",
        all(ratio >= Fraction(n, n + 1) for n, ratio in ratios),
        "its delta shrinks with mn, which a PTAS may pay for exponentially; and the enforcement "
        f"tasks alone earn n/(n+1) of the optimum or more ({float(ratio):.1%} at n = {n})",
        "the claim holds by tight enforcement: the optimum is k* + E with E <= 3m/2, so by "
        "Hastad's theorem any factor above 19/20 is NP-hard",
    )


def _corollary() -> Erratum:
    instance = generate_instance("team", 32, 8)
    leaves = instance.tree.is_leaf.nonzero()[0][: len(instance.tasks)]
    weight = checked_weight(instance, leaves)
    return Erratum(
        "corollary",
        "there is no 1 - epsilon approximation for any epsilon in (0, 1]",
        weight >= 0,
        "at epsilon = 1 any solution will do, and m leaves give one at once "
        f"(weight {weight} on a team instance)",
        "there is none for any epsilon below 1/20, unless P = NP",
    )


def _quoted_weight() -> Erratum:
    tree = generate_instance("decreasing", 128, 32).tree
    most = int(Instance.from_table(tree, [[128 // 2] * 32] * 128).weights.best().sum())
    return Erratum(
        "quoted-weight",
        "BOA gets 20,355.1 with 128 nodes, 32 tasks and weights of at most n/2",
        most < 20_355,
        f"32 tasks of weight at most 64 earn at most {most:,}",
        "the study used other weights than it states, so its numbers cannot be matched",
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
