"""The checker of branch proofs, against the rules of the format written out on sets."""

import copy
import math
import random
from contextlib import suppress

import numpy as np
import pytest

from mwtm_reduce import limits
from mwtm_reduce.checker.branches import Cases, check_branches
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.runtime.varints import to_varints
from tests.checker.plain import weighted

CLOSE, BRANCH, RESOLVE, SET, UNKNOWN = range(5)
TRUE, FALSE, VARIABLES = 0, 1, 4
LITERALS = 2 * VARIABLES + 2


class Node:
    """A node of the search. Each rule returns the nodes that replace it, or fails an assertion."""

    def __init__(self, clauses, weights, owed):
        self.clauses = [{2 * abs(x) + (x < 0) for x in clause} for clause in clauses]
        self.weights = [math.inf if weight is None else weight for weight in weights]
        self.true, self.owed = {TRUE}, owed

    def after(self, step):
        node = copy.copy(self)
        node.clauses, node.weights = list(self.clauses), list(self.weights)
        return (node.close, node.branch, node.resolve, node.set_aside)[step[0]](*step[1:])

    def close(self):
        assert self.owed <= 0
        return []

    def branch(self, literal):
        assert literal < LITERALS
        assert self.true.isdisjoint({literal, literal ^ 1})
        second = copy.copy(self)
        self.true, second.true = self.true | {literal}, self.true | {literal ^ 1}
        return [second, self]

    def left_of(self, clause, true, ignored=FALSE):
        assert clause < len(self.clauses)
        left = {x for x in self.clauses[clause] if x ^ 1 not in true} - {ignored}
        assert len(left) <= 1
        return min(left, default=FALSE)

    def charge(self, clauses, weight):
        for clause in clauses:
            self.weights[clause] -= weight
        assert min(self.weights) >= 0

    def resolve(self, weight, x, one, other):
        assert x < LITERALS
        a, b = self.left_of(one, self.true, x), self.left_of(other, self.true, x ^ 1)
        self.charge([one, other], weight)
        self.clauses += [{a, b}, {x, a, b ^ 1}, {x ^ 1, a ^ 1, b}]
        self.weights += [weight] * 3
        return [self]

    def set_aside(self, weight, _size, *items):
        true, unless_it_fails, is_refuted = self.true, None, False
        for number, is_probe in (divmod(item, 2) for item in items):
            if is_probe:
                assert number < LITERALS
                assert unless_it_fails is None
                assert true.isdisjoint({number, number ^ 1})
                true, unless_it_fails = true | {number}, true | {number ^ 1}
            elif (literal := self.left_of(number, true)) != FALSE:
                true = true | {literal}
            elif unless_it_fails:
                true, unless_it_fails = unless_it_fails, None
            else:
                is_refuted = True
        assert is_refuted
        self.charge({item // 2 for item in items if item % 2 == 0}, weight)
        self.owed -= weight
        return [self]


def any_step(rng, node):
    def clause():
        return rng.randrange(len(node.clauses) + 1)

    def literal():
        return rng.randrange(LITERALS + 1)

    weight = rng.choice([0, 1, 1, 1, 2, 200])
    items = [2 * literal() + 1 if rng.random() < 0.2 else 2 * clause() for _ in range(6)]
    size = rng.randint(0, 6)
    steps = [[CLOSE], [BRANCH, literal()], [RESOLVE, weight, literal(), clause(), clause()]]
    return rng.choices([*steps, [SET, weight, size, *items[:size]]], [3, 0.7, 1, 20])[0]


def fault_of(formula, bound, numbers):
    try:
        check_branches(formula, bound, to_varints(np.array(numbers, dtype=np.int64)))
    except FaultError as fault:
        return str(fault)
    return None


def is_legal(formula, bound, numbers):
    """Whether the checker gets to the end of these steps."""
    end = len(to_varints(np.array([*numbers, UNKNOWN])))
    return f"out of range, at byte {end} " in fault_of(formula, bound, [*numbers, UNKNOWN])


def test_it_takes_just_the_steps_that_the_rules_allow():
    rng, proven = random.Random(0), 0
    for _ in range(40):
        signed = [x for x in range(-VARIABLES, VARIABLES + 1) if x]
        clauses = [rng.choices(signed, k=rng.choice([1, 1, 2, 2, 3])) for _ in range(12)]
        weights, bound = rng.choices([1, 1, 2, 3, 300, None], k=12), rng.randint(1, 2)
        formula, numbers = weighted(clauses, weights, VARIABLES), []
        nodes = [Node(clauses, weights, bound)]
        for _ in range(300):
            step, following = any_step(rng, nodes[-1]), None
            with suppress(AssertionError):
                following = nodes[:-1] + nodes[-1].after(step)
            if following == []:
                assert fault_of(formula, bound, numbers + step) is None
                proven += 1
                break
            if following:
                nodes, numbers = following, numbers + step
                assert is_legal(formula, bound, numbers)
            elif step[0] != SET or rng.random() < 0.15:
                assert not is_legal(formula, bound, numbers + step)
                assert fault_of(formula, bound, numbers + step)
    assert proven > 10


OPPOSITES = weighted([[1], [-1], [1, 2]], [1, 1, 1], 3)


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([3, 1, 2, 0, 2, 0], None),
        ([2, 1, 2, 0, 1, 3, 1, 1, 6, 0], None),
        ([2, 1, 2, 0, 1, 2, 1, 2, 4, 5, 3, 1, 1, 6, 0], None),  # it resolves two true clauses
        ([3, 1, 3, 5, 2, 0, 0], None),
        ([1, 2, 3, 1, 1, 2, 0, 3, 1, 1, 0, 0], None),
        ([0], "before the bound is paid"),
        ([1, 2, 3, 1, 1, 2, 0, 0], "before the bound is paid"),
        ([1, 2, 1, 3], "has a value"),
        ([3, 1, 2, 5, 9], "has a value"),
        ([3, 2, 2, 0, 2, 0], "more weight"),
        ([2, 2, 2, 0, 1], "more weight"),
        ([3, 1, 1, 4, 0], "too many literals"),
        ([2, 1, 6, 2, 1], "too many literals"),
        ([3, 1, 1, 0, 0], "conflict"),
        ([3, 1, 2, 5, 2, 0], "conflict"),
        ([3, 1, 1, 6], "out of range"),
        ([1, 8], "out of range"),
        ([4], "out of range"),
        ([3, 1, 2, 0, 2, 0, 0], "goes on"),
    ],
)
def test_each_rule_of_the_format(steps, fault):
    found = fault_of(OPPOSITES, 1, steps)
    assert fault in found if fault else found is None


def test_a_proof_that_is_cut_anywhere_is_refused():
    steps = [2, 1, 2, 0, 1, 1, 4, 3, 1, 1, 6, 0, 3, 1, 1, 6, 0]
    assert fault_of(OPPOSITES, 1, steps) is None
    assert all("cut off" in fault_of(OPPOSITES, 1, steps[:end]) for end in range(len(steps)))


def test_numbers_go_up_to_63_bits():
    most, hard = 2**63 - 1, weighted([[]], [None])
    assert fault_of(hard, 0, [CLOSE]) is None
    assert fault_of(hard, most, [SET, most, 1, 0, CLOSE]) is None
    assert fault_of(weighted([[]], [most]), most, [SET, most, 1, 0, CLOSE]) is None
    assert "before the bound" in fault_of(hard, most, [SET, most - 1, 1, 0, CLOSE])
    for formula, bound in ((hard, -1), (hard, most + 1), (weighted([[], []], [most, 1]), 0)):
        assert "bound is out of range" in fault_of(formula, bound, [CLOSE])
    with pytest.raises(FaultError, match="out of range"):
        check_branches(hard, 1, bytes([SET, *[128] * 9, 1, 1, 0, CLOSE]))


def test_a_path_may_hold_every_variable():
    steps = [BRANCH, 2, BRANCH, 4, BRANCH, 6] + [CLOSE] * 4
    assert fault_of(OPPOSITES, 0, steps) is None


@pytest.mark.parametrize(("limit", "most"), [("CLAUSES", 30), ("LITERALS", 20)])
def test_a_path_that_holds_too_much_is_refused(limit, most, monkeypatch):
    steps = [RESOLVE, 0, 2, 0, 1] * 10 + [CLOSE]
    monkeypatch.setattr(limits, limit, most)
    assert fault_of(OPPOSITES, 0, steps) is None
    monkeypatch.setattr(limits, limit, most - 1)
    assert "holds too much" in fault_of(OPPOSITES, 0, steps)


def test_a_part_of_a_proof_holds_only_for_its_own_cube():
    """Where x is true, the clause (not x) is false. Nothing is shown of the other side."""
    formula, part = weighted([[-1]], [1], 2), bytes([BRANCH, 2, SET, 1, 1, 0, CLOSE])
    check_branches(formula, 1, part, cube=(2,))
    for cube, fault in (((), "cut off"), ((3,), "away from its cube"), ((4, 2), "away from")):
        with pytest.raises(FaultError, match=fault):
            check_branches(formula, 1, part, cube=cube)


def test_cases_prove_a_bound_just_when_they_leave_out_no_assignment():
    rng = random.Random(0)
    for _ in range(50):
        cubes = [()]
        for variable in range(1, rng.randint(1, 9)):
            cube = cubes.pop(rng.randrange(len(cubes)))
            cubes += [(*cube, 2 * variable), (*cube, 2 * variable + 1)]
        rng.shuffle(cubes)
        cases, bounds = Cases(), [rng.randint(1, 9) for _ in cubes]
        for cube, bound in zip(cubes, bounds, strict=True):
            assert cases.bound == 0
            cases.add(cube, bound)
        assert cases.bound == min(bounds)
