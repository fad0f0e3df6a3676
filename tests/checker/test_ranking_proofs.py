"""Whatever a ranking proof says, and on whichever instance, its bound holds for unlisted plans."""

import json
import math
import random
from collections import Counter
from fractions import Fraction

import pytest

from mwtm_reduce import Instance, solve, write_certificate
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.ranking import unlisted_bound
from tests.checker.plain import FORMS, plain
from tests.checker.test_restricted_claims import solutions

COUNTING = [{"step": "start"}, {"step": "end"}]
# The plans weigh 9, 7, 6, 3, 3 and 2.
ROWS = [[5, 1], [1, 4], [2, 2]]
BOTH = {"tasks": [0, 1], "nodes": [0, 1]}
KEEP = {"step": "keep", "prices": [5, 4], "scale": 1}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("steps", "listed", "bound"),
    [
        (COUNTING, [[0, 1]], 9),
        ([{"step": "hold", **BOTH, "weights": [3, 2]}, *COUNTING], [[0, 1]], 7),
        ([{"step": "hold", **BOTH, "weights": [3, 2]}, *COUNTING], [], 9),
        ([{"step": "hold", **BOTH, "weights": [2, 2]}, *COUNTING], [[0, 1]], 7),
        ([{"step": "hold", **BOTH, "weights": [0, 0]}, *COUNTING], [[0, 1]], 9),
        ([{"step": "hold", **BOTH, "weights": [6, 2]}, *COUNTING], [[0, 1]], "raised"),
        ([{"step": "hold", **BOTH, "weights": [3]}, *COUNTING], [[0, 1]], "one weight"),
        ([{"step": "move", "tasks": [0], "nodes": [0]}, *COUNTING * 2], [], 9),
        ([{"step": "move", "tasks": [0], "nodes": [0]}, *COUNTING] * 2, [[0, 1]], 7),
        ([{"step": "move", **BOTH}, *COUNTING], [[0, 1]], "of one task"),
        ([{"step": "pin", **BOTH}], [[0, 1]], "another pair"),
        ([KEEP | BOTH | {"cutoff": 8}, {"step": "pin", **BOTH}], [[0, 1]], 7),
        ([KEEP | BOTH | {"cutoff": 7}, {"step": "pin", **BOTH}], [[0, 1]], "not kept"),
        ([KEEP | BOTH], [], "needs a cutoff"),
        ([{"step": "pin", "tasks": [0, 0], "nodes": [0, 1]}], [], "needs one node"),
        ([{"step": "pin", "tasks": [0, 1], "nodes": [0, 0]}], [], "has two tasks"),
        ([{"step": "pin", "tasks": [0], "nodes": [-1]}], [], "no such pair"),
        ([{"step": "swap", **BOTH}], [], "no such kind"),
        (COUNTING * 2, [], "goes on"),
        ([], [], "cut off"),
    ],
)
def test_proofs_worked_out_by_hand(steps, listed, bound, form):
    instance = plain([-1] * 3, ROWS, form)
    if isinstance(bound, str):
        with pytest.raises(FaultError, match=bound):
            unlisted_bound(instance, listed, iter(steps), 0)
    else:
        assert unlisted_bound(instance, listed, iter(steps), 0) == bound


def altered(rng, steps):
    steps = json.loads(json.dumps(steps))
    step = rng.choice(steps)
    lists = [value for value in step.values() if isinstance(value, list) and value]
    if lists and isinstance((numbers := rng.choice(lists))[0], int):
        numbers[rng.randrange(len(numbers))] += rng.choice([-3, -1, 1, 3])
    elif "cutoff" in step:
        step["cutoff"] += rng.choice([-2, 2])
    return steps


def test_real_proofs_that_are_altered_or_moved_to_other_weights(tmp_path):
    rng, kinds, outcomes = random.Random(0), set(), Counter()
    for _ in range(12):
        parents = [rng.choice([-1, -1, rng.randrange(-1, node)]) for node in range(7)]
        rows = [[rng.choice([None, *range(30)]) for _ in range(3)] for _ in parents]
        result = solve(Instance.from_table(parents, rows), alternatives=3, proof=True, threads=1)
        write_certificate(result, tmp_path)
        if not (tmp_path / "ranking.jsonl").exists():
            continue
        _, *steps = map(json.loads, (tmp_path / "ranking.jsonl").read_text().splitlines())
        kinds |= {step["step"] for step in steps}
        for _ in range(25):
            other = [[w and w + rng.choice([0] * 20 + [-4, 1, 4]) for w in row] for row in rows]
            plans = (result, *result.alternatives)
            listed = [plan.placement.tolist() for plan in plans if rng.random() < 0.9]
            unlisted = (
                w for p, w in solutions(parents, other, False).items() if [*p] not in listed
            )
            best = max(unlisted, default=-math.inf)
            tried = altered(rng, steps) if rng.random() < 0.6 else steps
            try:
                instance = plain(parents, other, rng.choice(FORMS))
                bound = unlisted_bound(instance, listed, iter(tried), 0)
            except FaultError:
                outcomes["refused"] += 1
                continue
            assert bound >= best
            outcomes["tight" if bound == best else "loose"] += 1
    assert kinds >= {"keep", "pin", "hold", "move", "start"}
    assert min(outcomes[outcome] for outcome in ("refused", "tight", "loose")) > 10


def test_a_lowered_weight_must_be_one_that_the_instance_can_hold():
    step = {"step": "hold", **BOTH, "weights": [3 * 10**20 + 1, 2 * 10**20]}
    with pytest.raises(FaultError, match="a double prints as"):
        unlisted_bound(plain([-1] * 3, ROWS), [[0, 1]], iter([step, *COUNTING]), 20)
    long = plain([-1] * 3, [*ROWS[:2], [2 + Fraction(1, 10**20), 2]])
    bound = unlisted_bound(long, [[0, 1]], iter([step, *COUNTING]), 20)
    assert bound == 7 + Fraction(1, 10**20)
