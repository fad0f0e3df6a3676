"""Each what-if key of a solution file is judged, even where it stands alone."""

import json

import pytest

from mwtm_reduce import Instance, solve, verify_solution

# Two tasks on three leaves. The best three solutions weigh 9, 7 and 6.
INSTANCE = Instance.from_table([-1, -1, -1], [[5, 1], [1, 4], [2, 2]])
BEST = {"t0": "n0", "t1": "n1"}
SECOND = {"t0": "n0", "t1": "n2"}
THIRD = {"t0": "n2", "t1": "n1"}
WHY_NOT = {
    "task": "t0",
    "node": "n2",
    "assignment": THIRD,
    "cost": 3,
    "moves": [{"task": "t0", "from": "n0", "to": "n2"}],
}
PROVEN, OPEN, FALSE = (True, True), (True, False), (False, False)


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"pins": [{"task": "t0", "node": "n0"}]}, PROVEN),
        ({"pins": [{"task": "t0", "node": "n2"}]}, FALSE),
        ({"forbidden": [{"task": "t0", "node": "n2"}]}, PROVEN),
        ({"forbidden": [{"task": "t0", "node": "n0"}]}, FALSE),
        ({"why_not": WHY_NOT}, PROVEN),
        ({"why_not": WHY_NOT | {"cost": 2}}, FALSE),
        ({"why_not": WHY_NOT | {"moves": []}}, FALSE),
        ({"alternatives": [{"assignment": SECOND}]}, PROVEN),
        ({"alternatives": [{"assignment": THIRD}]}, OPEN),
        ({"alternatives": [{"assignment": THIRD}], "ranked": False}, PROVEN),
        ({"alternatives": [{"assignment": BEST}]}, FALSE),
    ],
)
def test_a_key_alone_is_judged(write, claims, expected):
    found = verify_solution(INSTANCE, write("s.json", json.dumps({"assignment": BEST, **claims})))
    assert (found.valid, found.complete) == expected


def test_a_mapping_and_a_result_are_judged_as_files_are():
    assert verify_solution(INSTANCE, THIRD).valid
    assert not verify_solution(INSTANCE, {"t0": "n0", "t1": "n0"}).valid
    assert verify_solution(INSTANCE, {"t0": "n0", "t1": None}, optional_tasks=True).valid
    assert verify_solution(INSTANCE, solve(INSTANCE)).certified[-1].endswith("is optimal")
