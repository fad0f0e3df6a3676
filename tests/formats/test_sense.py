"""A reading that makes no sense gets a warning that names a flag, and a sound one gets none."""

import io
import json
import random

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import linkage

from mwtm_reduce import InputError, Instance, read_instance, solve
from tests.formats import hierarchies as kept
from tests.support import lineage, table_of

NAMES = ["Firm", "North", "Oslo", "Bodo", "South", "Rome", "Bari", "Enna"]
PARENTS = [-1, 0, 1, 1, 0, 4, 4, 4]
TREE = kept.columns("parents", PARENTS, NAMES)[0]
PARENT_OF = {name: above or None for name, above in zip(*TREE.values(), strict=True)}
RED, BLUE = [14, 9, 6, 3, 5, 12, 4, 8], [11, 8, 2, 7, 4, 13, 6, 10]
PRICES = {"Acme": [number + 0.25 for number in RED], "Bolt": [number + 0.9 for number in BLUE]}


@pytest.fixture
def read(write):
    def run(columns, **options):
        text = kept.as_csv(kept.rows_of(columns))
        return read_instance(write("t.csv", text), strict=True, **options)

    return run


@pytest.mark.parametrize(
    "heading",
    [
        *("Qty per", "Quantity Required", "Menge", "Lead Time (days)", "Unit Cost", "is_leaf"),
        *("Story Points", "Custom field (Story Points)", "Original Estimate", "graph_order"),
        *("st_level", "Account No.", "Years of service", "# of staff", "Weight [kg]", "taxID"),
    ],
)
def test_a_heading_that_describes_the_rows(heading, read):
    columns = TREE | {heading: [7, 3, 9, 12, 5, 6, 2, 10], "red": RED, "blue": BLUE}
    with pytest.raises(InputError, match=r"--task-columns"):
        read(columns)
    assert read(columns, task_columns="blue,red").tasks == ["blue", "red"]


@pytest.mark.parametrize(
    "cells",
    [
        [1, 1, 1, 2, 1, 1, 32, 1],
        [1, 1, 0, 0, 1, 0, 0, 0],
        [0, 0, 0, 0, 1, 0, 0, 0],
        [3] * 8,
        [10, 20, 30, 40, 50, 60, 70, 80],
        [1, 2, 3, 3, 2, 3, 3, 3],
        [2019, 2021, 2019, 2024, 2020, 2022, 2023, 2018],
        [410, 411, 412, 415, 420, 421, 423, 429],
        [0.01, 0.03, 0.02, 0.05, 0.01, 0.04, 0.02, 0.07],
        [12.5, 3.99, 7.25, 8.1, 15, 4.75, 9.99, 6.5],
        [red + blue for red, blue in zip(RED, BLUE, strict=True)],
    ],
)
def test_a_column_unlike_the_tasks_under_any_heading(cells, read):
    with pytest.raises(InputError, match=r"'Sarake' as a task.*--task-columns"):
        read(TREE | {"Sarake": cells, "red": RED, "blue": BLUE})


def test_counts_among_prices(read):
    with pytest.raises(InputError, match="'Kpl' as a task"):
        read(TREE | {"Kpl": [4, 2, 6, 12, 8, 1, 3, 5]} | PRICES)


@pytest.mark.parametrize(
    "tasks",
    [
        {"cost": RED},
        PRICES,
        {"Price Acme": RED, "Price Bolt": BLUE},
        {"Acme price": RED, "Bolt price": BLUE},
        {"Year 1": RED, "Year 2": BLUE},
        {"2025": RED, "2026": BLUE},
        {"Budget review": RED, "Area survey": BLUE, "Order parts": RED[::-1]},
        {"design": RED, "code": BLUE, "Isle of Man": RED[::-1]},
        {"small": RED, "large": [10 * number for number in BLUE]},
        {"gut": [0, 0, 0, 17, 0, 0, 5, 0], "soil": BLUE, "skin": RED},
        {"a": [1, 0, 0, 1, 1, 0, 1, 0], "b": [0, 0, 1, 1, 0, 0, 0, 1], "c": [1] * 8},
        {"a": [3, 3, 4, 3, 4, 4, 3, 5], "b": [1, 3, 5, 4, 2, 3, 4, 2]},
        {"a": ["", 5, "", "", "", 5, "", ""], "b": BLUE},
    ],
    ids=lambda tasks: next(iter(tasks)),
)
def test_sound_tasks_get_no_warning(tasks, read):
    assert read(TREE | tasks).tasks == list(tasks)


def test_random_weights_seldom_look_odd(write):
    rng, warned = random.Random(0), 0
    for _ in range(200):
        most = rng.choice([1, 5, 9, 100])
        tasks = {task: [rng.randint(0, most) for _ in NAMES] for task in "abcd"}
        warned += bool(
            read_instance(write("t.csv", kept.as_csv(kept.rows_of(TREE | tasks)))).warnings
        )
    assert warned <= 2


def test_a_blank_column_is_no_task_unless_it_is_named(read):
    columns = TREE | {"red": RED, "Sprint": [""] * 8, "Due": ["NULL"] * 8}
    instance = read(columns)
    assert (instance.tasks, instance.read_as["columns_left_out"]) == (["red"], ["Sprint", "Due"])
    assert solve(read(columns, task_columns="red,Sprint")).status == "infeasible"


def test_a_saved_task_that_has_no_node_comes_back(write):
    instance = read_instance(write("t.csv", "id,parent,x,y\na,,1,\nb,a,2,\n"))
    assert instance.tasks == ["x", "y"]
    assert "'y' as a task, though it is blank" in instance.warnings[0]


def test_task_columns_are_not_taken_for_the_tree(read):
    columns = {"Path": kept.columns("paths", PARENTS, NAMES)[1], "Level 1": RED, "Level 2": BLUE}
    assert read(columns, task_columns="Level 1,Level 2").read_as["shape"] == "paths"


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        (TREE, {}, "there is no task.*--weights"),
        (TREE | {"x": [""] * 8}, {}, "there is no task"),
        ({"Name": NAMES, "Manager": [""] * 8, "x": RED}, {}, "'Manager' gave no edge.*--flat"),
        ({"Name": NAMES, "x": RED}, {"outline_column": "Name"}, "'Name' gave no edge"),
        ({"Name": NAMES, "Tier": [1] * 8, "x": RED}, {"outline_column": "Tier"}, "gave no edge"),
        ({"Path": ["a", "a~b"], "x": [1, 2]}, {}, "gave no edge.*--path-separator"),
        (
            {"Host": ["org", "a.org", "b.org"], "x": [1, 2, 3]},
            {"path_column": "Host"},
            "--root-last",
        ),
        ({"id": range(4), "parent": [0, 1, 1, 2], "x": RED[:4]}, {}, "2 rows are their own parent"),
        (TREE | {"x": RED}, {"totals": True}, "go with --roll-up"),
        (TREE | {"x": RED}, {"roll_up": "sum", "totals": True}, ":6: the total 5 is less than"),
        (TREE | {"x": RED}, {"roll_up": "sum", "background": "X"}, "did you mean 'x'"),
        (TREE | {"x": RED}, {"task_columns": "y"}, "--task-columns names 'y'"),
    ],
)
def test_what_makes_no_sense(columns, options, message, read):
    with pytest.raises(InputError, match=message):
        read(columns, **options)


def test_levels_that_are_set_in_above_a_total(write):
    file = write("t.csv", "Level,Part,x\n.1,a,1\n..2,b,2\n...3,c,3\n..2,d,4\nTotal,,10\n")
    assert read_instance(file, outline_column="Level").tree.parent.tolist() == [-1, 0, 1, 0]


def test_paths_that_end_at_the_root(read):
    hosts = read({"Path": ["org", "a.org", "b.org"], "x": [1, 2, 3]}, root_last=True)
    assert table_of(hosts)[0] == {"org": None, "a.org": "org", "b.org": "org"}
    people = [r"CN=Doe\, Jo,OU=Lab", "CN=Al,OU=Lab"]
    assert read({"DN": people, "x": [1, 2]}, path_column="DN").tree.parent.tolist() == [-1, 0, 0]


@pytest.mark.parametrize("score", ["sum", "f1", "iou"])
@pytest.mark.parametrize("seed", range(5))
def test_totals_give_what_the_rows_own_amounts_give(score, seed, read):
    rng = random.Random(seed)
    own = {task: [rng.randint(1, 20) for _ in NAMES] for task in ("x", "y", "rest")}
    under = [[at for at in range(8) if node in lineage(PARENTS, at)] for node in range(8)]
    totals = {task: [sum(own[task][at] for at in nodes) for nodes in under] for task in own}
    options = {"roll_up": score, "background": "rest"}
    with pytest.raises(InputError, match="--totals"):
        read(TREE | totals, **options)
    expected = table_of(read(TREE | own, **options))
    assert table_of(read(TREE | totals, totals=True, **options)) == expected


def test_totals_that_were_rounded_or_that_skip_a_parent(read):
    shares = TREE | {"x": [100, "", 16.7, 16.7, 66.6, 22.3, 22.2, 22.2]}
    with pytest.raises(InputError, match="--totals"):
        read(shares, roll_up="sum")
    instance = read(shares, roll_up="sum", totals=True)
    assert [float(instance.weight(node, "x")) for node in ("Firm", "North")] == [100, 33.4]


def test_one_large_parent_among_several_is_no_total(read):
    instance = read(TREE | {"x": ["", 50, 6, 3, "", 12, 4, 8]}, roll_up="sum")
    assert instance.weight("Firm", "x") == 83


def test_the_background_counts_towards_sizes(read):
    labels = ["", "", "cell", "NA", "", "cell", "NA", "NA"]
    instance = read(TREE | {"label": labels}, roll_up="iou", background="NA")
    in_python = Instance.from_labels(PARENT_OF, np.array([7.0, 0, 7, 0, 0]), "iou", background=0)
    assert (instance.tasks, in_python.tasks) == (["cell"], ["7.0"])
    for node, iou in {"Firm": 2 / 5, "North": 1 / 3, "South": 1 / 4, "Oslo": 1 / 2}.items():
        assert float(instance.weight(node, "cell")) == pytest.approx(iou)
        assert float(in_python.weight(node, 7.0)) == pytest.approx(iou)


@pytest.mark.parametrize(
    "text",
    [
        "# made by a script\n4.0 1.5 \n1.5 6.5\n",
        "# a b\n4.0 1.0\n2.0 6.5\n",
        "  4.000   1.000 \n  2.000  16.500 \n",
        "   a  b\nAda  4  1\nBen  2  6\n",
        "worker  paint wall  weld\nAda L   4           1\nBen K   2           6\n",
        "     a b\nAda  4 1\nBen  2 600\n",
    ],
)
def test_spaces_between_cells(text, write):
    assert solve(read_instance(write("t.txt", text), flat=True), minimize=True).weight == 3


def test_a_blank_between_spaces_is_not_guessed(write):
    file = write("t.txt", "who  a  b\nAda     1\nBen  2  6\n")
    for options, message in (({}, "no task"), ({"delimiter": "space"}, ":2: this row lacks")):
        with pytest.raises(InputError, match=message):
            read_instance(file, flat=True, strict=True, **options)


def test_names_with_spaces_stay_one_column(write):
    tree, weights = write("t.txt", "Org unit\nTeam 1\n  Team 2\n"), write("w", "node,x\nTeam 2,1\n")
    assert read_instance(tree, weights=weights).tree.parent.tolist() == [-1, 0]


MERGES = linkage(np.random.default_rng(0).random((6, 2)), "ward")
FRAME = pd.DataFrame(MERGES, columns=["left", "right", "distance", "size"])


def saved(save, matrix):
    save(stream := io.BytesIO(), matrix)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (saved(np.savetxt, MERGES), 0),
        (saved(np.save, MERGES), 0),
        ("Ward, March\n" + FRAME.to_csv(), 0),
        (json.dumps(MERGES.tolist()), 0),
        (FRAME.to_csv(sep=";", decimal=",", index=False), 0),
        (pd.DataFrame(MERGES).to_csv(), 0),
        (saved(np.savetxt, MERGES[:, :2]), 0),
        (saved(np.savetxt, MERGES[:, :3] + [1, 1, 0]), 1),
    ],
    ids=["savetxt", "npy", "pandas", "json", "european", "unnamed", "children_", "matlab"],
)
def test_linkage_files(content, first, write):
    labels = "".join(f"{leaf},{label}\n" for leaf, label in enumerate("121122", first))
    files = (
        write("z.json" if content[:1] == "[" else "z", content),
        write("w.csv", ",label\n" + labels),
    )
    instance = read_instance(files[0], weights=files[1], roll_up="f1", strict=True)
    expected = Instance.from_labels(MERGES, "xyxxyy")
    assert instance.tree.parent.tolist() == expected.tree.parent.tolist()
    assert solve(instance).weight == solve(expected).weight


def test_labels_that_count_from_1_beside_a_linkage_from_0(write):
    labels = write("w.csv", "point,label\n" + "".join(f"{leaf},x\n" for leaf in range(1, 7)))
    with pytest.raises(InputError, match="count from 1"):
        read_instance(write("z.csv", FRAME.to_csv()), weights=labels, roll_up="f1", strict=True)


@pytest.mark.parametrize("frame", [FRAME, FRAME.reset_index(), FRAME[["left", "right"]]])
def test_linkage_frames(frame):
    expected = Instance.from_labels(MERGES, "xyxxyy")
    assert table_of(Instance.from_labels(frame, "xyxxyy")) == table_of(expected)
    weights = pd.DataFrame({"x": range(11)})
    assert Instance.from_table(frame, weights).weight(7, "x") == 7


NESTED = json.loads(kept.as_nested(PARENTS, NAMES))
RECORDS = [{"id": name, "parentId": above, "tags": ["a"]} for name, above in PARENT_OF.items()]
LINEAGES = [[NAMES[at] for at in lineage(PARENTS, node)] for node in range(8)]


@pytest.mark.parametrize(
    "document",
    [
        {"data": {"tree": NESTED}},
        {"name": "Atlas 3", "format": "tree", "root": NESTED, "authors": [{"a": 1}, {"a": 2}]},
        {"count": 8, "results": RECORDS},
        {"tasks": RECORDS},
        [{"ok": True, "value": [NESTED]}],
        [{"id": path[-1], "lineage": path} for path in LINEAGES],
    ],
)
def test_a_tree_inside_json(document, write):
    weights = write("w.csv", kept.as_csv(kept.rows_of({"id": NAMES, "x": RED})))
    instance = read_instance(write("t.json", json.dumps(document)), weights=weights)
    assert instance.tree.parent.tolist() == PARENTS
    assert [instance.weight(node, "x") for node in instance.nodes] == RED


def test_a_named_root_is_no_wrapper(write):
    file = write("t.json", json.dumps({"name": "Top", "_children": [NESTED]}))
    with pytest.raises(InputError, match="if '_children' holds nodes"):
        read_instance(file, weights=write("w.csv", "id,x\nFirm,1\n"))


def test_two_trees_inside_json(write):
    file = write("t.json", json.dumps({"old": NESTED, "new": NESTED}))
    with pytest.raises(InputError, match="each of 'old', 'new' may hold the tree"):
        read_instance(file, weights=write("w.csv", "id,x\nFirm,1\n"))


@pytest.mark.parametrize("form", [list, np.array, pd.DataFrame])
def test_integer_ids(form):
    instance = Instance.from_entries([-1, 0, 0], range(2), form([(1, 0, 2.5), (2, 1, 4)]))
    assert (instance.weight(np.int64(1), 0), instance.weight("n2", "1")) == (2.5, 4)
    with pytest.raises(InputError, match="no node '3"):
        Instance.from_entries([-1, 0, 0], range(2), form([(3, 0, 2.5)]))
