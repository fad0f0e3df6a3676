"""The families on which growth is measured: a problem's own, and one made by the library.

A solver settles random instances of most problems at any size that an audit can afford. But a
reduction keeps a formula hard, so the library's chain from E3-SAT gives hard instances of each.
"""

from __future__ import annotations

from random import Random

from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from mwtm_reduce.problems.hard_families import PARITY, Family, own_families
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import ReductionChain
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.reductions.textbook.routes import output_sizes
from mwtm_reduce.reductions.textbook.sizes import measure

_LARGEST_CARRIED = 10_000  # in size, where it begins to be hard; a larger one uses up its work
_SHARES_OF_WORK = 3  # each clause has become a gadget, so the hard sizes cost more to reach
_HARD_FROM = 16  # vertices of a parity formula's graph; no solver is slow on fewer


def is_built_in(problem: Problem) -> bool:
    return problem.name in PROBLEMS and problem is built_in(problem.name)


def families_for(cases: Cases) -> list[Family]:
    own = own_families(cases)
    if carried := _carried(cases):
        return [family for family in own if family.name != carried.name] + [carried]
    return own


def _carried(cases: Cases) -> Family | None:
    """None under a condition. To fit an instance to that would undo the gadgets in it."""
    problem, kind = cases.problem, cases.problem.instance_kind
    if cases.conditions or not (kind and is_built_in(problem)):
        return None
    try:
        chain = Plan.named("e3sat", problem.name).chain()
    except InputError:  # the library does not reach it
        return None
    if _estimated_size(chain) > _LARGEST_CARRIED:
        return None

    def make(rng: Random, n: int) -> Arguments | None:
        made = chain.apply((PARITY.make(rng, n),)).made
        data = kind.as_drawn(rng, *problem.data(made))
        return data and cases.made_hard(rng, (*data, *made[len(data) :]))

    if not make(Random(0), _HARD_FROM):
        return None
    return PARITY._replace(make=make, shares=_SHARES_OF_WORK)


def _estimated_size(chain: ReductionChain) -> int:
    """Of the first instance that may be hard."""
    route = [step.link for step in chain.steps if step.link]
    size = measure("e3sat", (PARITY.make(Random(0), _HARD_FROM),))
    return max(own.total for own in [size, *output_sizes(route, size)])
