from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import mwtm_reduce
from mwtm_reduce import Formula, InputError, Instance, check, solve


def test_frame_rows_are_matched_by_label():
    frame = pd.DataFrame({"x": [2.5, None], "y": [1, 7]}, index=["lab", "hq"])
    instance = Instance.from_table({"hq": None, "lab": "hq"}, frame)
    weights = [instance.weight(node, task) for node in ("hq", "lab") for task in "xy"]
    assert weights == [None, 7, Decimal("2.5"), 1]


def test_parents_may_be_a_column_of_the_frame():
    frame = pd.DataFrame({"parent": [None, "a", "a"], "x": [1, 2, 3]}, index=list("abc"))
    assert solve(Instance.from_table(frame["parent"], frame[["x"]])).assignment == {"x": "c"}


def test_the_callers_array_is_neither_kept_nor_frozen():
    weights = np.array([[1.0], [2.0]], dtype=np.float32)
    instance = Instance.from_table(np.array([-1, 0]), weights)
    weights[1] = 9
    assert instance.weight("n1", "t0") == 2


def test_decimals_add_exactly():
    assert solve(Instance.from_table([-1, -1], [[0.1, 0], [0, 0.2]])).weight == Decimal("0.3")


@pytest.mark.parametrize(
    "weights",
    [
        [1 / 3, np.pi * 1e5, 5e-324, -1.7976931348623157e308],
        [Decimal("1e15"), Decimal("0.001")],
        [8 * 10**15, -8 * 10**15],
        [10**18 + 1, 10**18, 10**18 - 1, 2**63 - 1, Decimal("100000000000.0000001")],
    ],
)
def test_weights_are_kept_as_given(weights):
    instance = Instance.from_table([-1] * len(weights), [[weight] for weight in weights])
    exact = [Decimal(str(weight)) for weight in weights]
    assert [instance.weight(node, "t0") for node in instance.nodes] == exact
    assert (solve(instance).weight, solve(instance, minimize=True).weight) == (
        max(exact),
        min(exact),
    )


@pytest.mark.parametrize(
    ("parent", "weights", "cause"),
    [
        ([1, 0], [[1], [1]], "cycle"),
        ([-1, 1], [[1], [1]], "cycle"),
        ([-1, 5], [[1], [1]], "neither a node nor -1"),
        ({"a": "b"}, [[1]], "is not a node"),
        ([], [], "no nodes"),
        ([-1, 0], [[1]], "1 rows"),
        ([-1], [["x"]], "not a number"),
        ([-1], [[True]], "not a number"),
        ([-1], [[10**400]], "too large"),
    ],
)
def test_bad_instances_are_refused(parent, weights, cause):
    with pytest.raises(InputError, match=cause):
        Instance.from_table(parent, weights)


@pytest.mark.parametrize(
    ("clauses", "options", "cause"),
    [
        ([[0]], {}, "not a literal"),
        ([[1.5]], {}, "not a literal"),
        ([[3]], {"variables": 2}, "3 variables"),
        ([[1]], {"weights": [-1]}, "0 or more"),
        ([[1]], {"weights": []}, "0 weights"),
    ],
)
def test_bad_formulas_are_refused(clauses, options, cause):
    with pytest.raises(InputError, match=cause):
        Formula(clauses, **options)


def test_every_public_name_loads():
    assert [getattr(mwtm_reduce, n).__name__ for n in mwtm_reduce.__all__] == mwtm_reduce.__all__


def test_reordering_a_frame_or_its_tasks_changes_no_weight():
    frame = pd.DataFrame({"a": [9, 1, 3], "b": [9, 4, 2]})
    instance = Instance.from_table([-1, 0, 0], frame.sort_values("a"), tasks=["b", "a"])
    assert solve(instance).assignment == {"a": "n2", "b": "n1"}


def test_entries_may_be_a_frame_and_ids_numbers():
    frame = pd.DataFrame({"node": [2], "task": ["a"], "weight": [1.5]})
    assert Instance.from_entries({1: -1, 2: 1}, ["a"], frame).weight(2, "a") == Decimal("1.5")


@pytest.mark.parametrize(("call", "advice"), [(solve, "read_instance"), (check, "read_formula")])
def test_a_file_name_is_no_problem_to_solve(call, advice):
    with pytest.raises(TypeError, match=advice):
        call("file")
