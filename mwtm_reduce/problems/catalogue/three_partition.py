"""Can the numbers be split into triples of equal sum? A solution is {position: group}.

As in Garey and Johnson, a reduction is given 3m numbers that add up to mB, each strictly between
B/4 and B/2. It may return any.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments, mixed
from mwtm_reduce.problems.kinds.numbers import Numbers
from mwtm_reduce.problems.modelling.model import Chosen, Model, Reader
from mwtm_reduce.problems.problem import Problem


class _Triplets(Numbers):
    def is_usual(self, *data: Any) -> bool:
        groups, left_over = divmod(len(data[0]), 3)
        if left_over or not groups or sum(data[0]) % groups:
            return False
        return all(2 * number < sum(data[0]) // groups < 4 * number for number in data[0])

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for count, least, most in ((3, 1, 5), (6, 4, 9), (9, 4, 7 + 2 * thorough)):
            yield from zip(map(list, combinations_with_replacement(range(least, most + 1), count)))

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """Planted triples, and then the same with one or two units moved between numbers."""
        spread, numbers = rng.choice((2, 9, 40)), []
        for _ in range(n // 3 + 1):
            # Around 10 spreads each, three numbers stay between a quarter and a half of their sum.
            one, other = rng.randint(-spread, spread), rng.randint(-spread, spread)
            numbers += [10 * spread + step for step in (one, other, -one - other)]
        drawn = [mixed(rng, numbers)]
        for _ in range(2):
            moved, (giver, taker) = list(drawn[-1]), rng.sample(range(len(numbers)), 2)
            moved[giver] -= 1
            moved[taker] += 1
            drawn.append(moved)
        return list(zip(drawn))

    def hard(self, rng: Random, n: int) -> Arguments:
        return next(case for case in self.growing(rng, n)[::-1] if self.is_usual(*case))

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        for gone in combinations(range(len(data[0])), 3):
            yield ([number for at, number in enumerate(data[0]) if at not in gone],)


def _test(numbers: Sequence[int], group: Mapping[int, Any]) -> Iterator[str]:
    members = defaultdict(list)
    for at, number in enumerate(numbers):
        members[group[at]].append(int(number))
    for own in members.values():
        if len(own) != 3 or sum(own) * len(members) != sum(map(int, numbers)):
            yield f"the group {own} is no triple with an equal share of the sum"


def _encode(model: Model, numbers: Sequence[int]) -> Reader:
    """An exact cover by the triples that have the right sum, each of which joins some group."""
    groups, whole = range(len(numbers) // 3), sum(map(int, numbers))
    model.expect(len(numbers) ** 3 // 6)
    fitting: dict[int, list[int]] = {at: [] for at in range(len(numbers))}
    triple_of: dict[int, tuple[int, ...]] = {}
    for triple in combinations(range(len(numbers)), 3):
        if sum(int(numbers[at]) for at in triple) * len(groups) == whole:
            triple_of[model.choice(triple)] = triple
            for at in triple:
                fitting[at].append(model.choice(triple))
    for literals in fitting.values():
        model.exactly_one(literals)
    if not model.may_skip_solutions():
        in_group = {
            x: [model.choice((triple, g)) for g in groups] for x, triple in triple_of.items()
        }
        for is_chosen, literals in in_group.items():
            model.exactly_one([-is_chosen, *literals])
        for g in groups:
            model.at_most_one([literals[g] for literals in in_group.values()])

    def read(chosen: Chosen) -> dict[int, int]:
        named = dict(label for label in chosen if len(label) == 2)
        triples = [label for label in chosen if len(label) == 3]
        return {at: named.get(triple, g) for g, triple in enumerate(triples) for at in triple}

    return read


PROBLEM = Problem(
    "3-partition",
    instance=_Triplets(),
    solution="labelling",
    labels=lambda numbers: len(numbers) // 3,
    test=_test,
    encode=_encode,
)
