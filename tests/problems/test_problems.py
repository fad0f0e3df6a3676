"""Each problem's model finds just the solutions that its plain test accepts."""

from itertools import chain, combinations, islice, permutations, product
from random import Random

import pytest

from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from mwtm_reduce.problems.problem import solutions


def subsets(items):
    items = list(items)
    return map(set, chain.from_iterable(combinations(items, k) for k in range(len(items) + 1)))


def mappings(keys, values):
    return (dict(zip(keys, own, strict=True)) for own in product(values, repeat=len(keys)))


CANDIDATES = {
    "sat": lambda formula: map(list, product(*((x, -x) for x in range(1, formula.variables + 1)))),
    "mwtm": lambda instance, _: mappings(instance.tasks, instance.nodes),
    "independent-set": lambda graph, _: subsets(graph),
    "colouring": lambda graph, k: mappings(list(graph), range(min(k, len(graph) + 2))),
    "hamiltonian-cycle": lambda graph: map(list, permutations(graph)),
    "subset-sum": lambda numbers, _: subsets(range(len(numbers))),
}
CANDIDATES |= {"e3sat": CANDIDATES["sat"]} | dict.fromkeys(
    ("clique", "vertex-cover"), CANDIDATES["independent-set"]
)


@pytest.mark.parametrize("name", PROBLEMS)
def test_against_enumeration(name):
    problem, rng, answers = built_in(name), Random(0), set()
    drawn = (rng.choice(list(problem.draw(rng, rng.randint(3, 4)))) for _ in range(40))
    tiny = (
        case for case in problem.tiny(False) if not hasattr(case[0], "edges") or len(case[0]) < 6
    )
    for case in chain(islice(tiny, 0, None, 11), drawn):
        expected = [s for s in CANDIDATES[name](*case) if problem.is_solution(*case, s)]
        found = list(solutions(problem, case, rng))
        assert len(found) == len(expected)
        assert all(solution in expected for solution in found)
        answers.add(bool(found))
    assert answers == {True, False}
