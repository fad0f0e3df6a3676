"""Files as people have them. Nothing in one is dropped, or taken for something else, in silence."""

import io
import random
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import Alignment

from mwtm_reduce import InputError, Instance, read_instance, solve
from tests.formats import hierarchies as kept
from tests.support import best_weight, table_of

# Plan is over Design and Build. Design is over Sketch and Review, and Build over Frame.
NAMES, PARENTS = ["Plan", "Design", "Sketch", "Review", "Build", "Frame"], [-1, 0, 1, 1, 0, 4]
DEPTHS, WEIGHTS = [0, 1, 2, 2, 1, 2], [[1, 1], [9, 2], [5, 8], [4, 1], [2, 3], [1, 4]]
ROWS = list(zip(NAMES, DEPTHS, WEIGHTS, strict=True))
TREE = "((a,b),(c,d));"


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def sheet_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book, book.active


def assert_is_the_plan(instance):
    parents, weights = table_of(instance)
    assert parents == {n: NAMES[p] if p >= 0 else None for n, p in zip(NAMES, PARENTS, strict=True)}
    assert [[weights[name, task] for task in "xy"] for name in NAMES] == WEIGHTS
    assert solve(instance).weight == best_weight(PARENTS, WEIGHTS) == 13


@pytest.mark.parametrize("first", [0, 1])
def test_an_outline_by_levels(first, write):
    rows = [[at + first, name, depth + first, *own] for at, (name, depth, own) in enumerate(ROWS)]
    text = kept.as_csv([["ID", "Name", "Outline Level", "x", "y"], *rows])
    assert_is_the_plan(read_instance(write("t.csv", text), strict=True))


@pytest.mark.parametrize("indent", ["  ", "\t", "\xa0\xa0\xa0"])
def test_an_outline_by_indents(indent, write):
    text = kept.as_csv([["Name", "x", "y"], *([indent * d + name, *own] for name, d, own in ROWS)])
    assert_is_the_plan(read_instance(write("t.csv", text), strict=True))


@pytest.mark.parametrize("how", ["grouped", "aligned", "grouped from below"])
def test_an_outline_in_a_workbook(how, write):
    rows = ROWS[::-1] if how == "grouped from below" else ROWS
    book, sheet = sheet_of([["Name", "x", "y"], *([name, *own] for name, _, own in rows)])
    for line, (_, depth, _) in enumerate(rows, 2):
        if how == "aligned":
            sheet.cell(line, 1).alignment = Alignment(indent=depth)
        else:
            sheet.row_dimensions[line].outlineLevel = depth
    assert_is_the_plan(read_instance(write("t.xlsx", saved(book))))


def test_merged_cells_fill_their_range(write):
    book, sheet = sheet_of([["A plan"], ["Manager", "Post", "Tasks"], [None, None, "x", "y"]])
    for at in (0, 1, 4, 2, 3, 5):
        sheet.append([NAMES[PARENTS[at]] if at else None, NAMES[at], *WEIGHTS[at]])
    for cells in ("A1:D1", "A2:A3", "B2:B3", "C2:D2", "A5:A6", "A7:A8", "C4:D4"):
        sheet.merge_cells(cells)
    assert_is_the_plan(read_instance(write("t.xlsx", saved(book))))


def test_hidden_rows_and_other_sheets_are_named(write):
    book, sheet = sheet_of([["id", "parent", "x"], ["a", None, 1], ["b", "a", 2]])
    sheet.row_dimensions[3].hidden = True
    book.create_sheet("Notes").append(["see the board's minutes"])
    others, hidden = read_instance(write("t.xlsx", saved(book))).warnings
    assert "not 'Notes'" in others
    assert ":3: read hidden rows" in hidden


def test_subtotals_are_totals_and_a_team_may_be_called_total_rewards(write):
    text = "region,team,x\nEast,a,4\nEast,Total Rewards,5\nEast,East - subtotal,9\ngrand_total,,9\n"
    instance = read_instance(write("t.csv", text), level_columns="region,team")
    assert list(instance.nodes) == ["East", "East > a", "East > Total Rewards"]
    assert (instance.read_as["rows_used"], instance.read_as["rows_left_out"]) == (2, 2)
    assert len(instance.warnings) == 2


@pytest.mark.parametrize("heading", ["Seats", "Size (sqm)", "capacity"])
def test_a_fact_about_a_node_is_pointed_out(heading, write):
    with pytest.raises(InputError, match="as a task"):
        read_instance(write("t.csv", f"Room,Part of,x,{heading}\na,,1,5\nb,a,2,3\n"), strict=True)


def test_weights_are_not_taken_for_parents(write):
    rows = [[at, name, *own] for at, (name, _, own) in enumerate(ROWS)]
    with pytest.raises(InputError, match="--flat"):
        read_instance(write("t.csv", kept.as_csv([["ID", "Name", "x", "y"], *rows])))


@pytest.mark.parametrize(
    "text",
    [
        "worker,j1,j2,j3\nw1,4,1,3\nw2,2,0,5\nw3,3,2,2\n",
        "4,1,3\n2,0,5\n3,2,2\n",
        ",0,1,2\n0,4,1,3\n1,2,0,5\n2,3,2,2\n",
        '"j1","j2","j3"\n"w1",4,1,3\n"w2",2,0,5\n"w3",3,2,2\n',
        "worker,task,cost\nw1,a,4\nw1,b,1\nw2,a,2\nw2,b,0\nw3,c,2\n",
    ],
)
def test_a_plain_cost_matrix(text, write):
    with pytest.raises(InputError):
        read_instance(write("t.csv", text))
    assert solve(read_instance(write("t.csv", text), flat=True), minimize=True).weight == 5


@pytest.mark.parametrize(
    ("tree", "labels", "options", "score"),
    [
        ("((a,c),(b,d));", "a,x\nb,x\nc,y\nd,y\n", {}, 4 / 3),
        (TREE, "tip,continent\na,NA\nb,NA\nc,EU\nd,EU\n", {"keep_na": True}, 2),
        (
            TREE,
            "z\tk__K; f__C\n"
            + "".join(f"{t}\tk__K; f__{f}; g__{t}\n" for t, f in zip("abcd", "AABB", strict=True)),
            {"unknown_nodes": "skip", "rank": "f"},
            2,
        ),
        (TREE, "id\tTaxon\na\tK;A;1\nb\tK;A;2\nc\tK;B;3\nd\tK;B\n", {"rank": 2}, 2),
        ("((d'Or:1,b:1),(c,'it''s'));", "tip,group\nd'Or,x\nb,x\nc,y\nit's,y\n", {}, 2),
        ("((a,a),(c,(c,d)));", "tip,group\na,x\nc,y\nd,y\n", {}, 2),
        (
            "#NEXUS\nbegin trees; [a; note]\ntranslate 1 a, 2 b, 3 'c', 4 d;\n"
            "tree * t = [&R] ((1,2)1,(3,4));\nend;",
            "tip,group\na,x\nb,x\nc,y\nd,y\n",
            {},
            2,
        ),
    ],
)
def test_labels_as_phylogeny_tools_keep_them(tree, labels, options, score, write):
    files = write("t.tre", tree), write("w.txt", labels)
    instance = read_instance(files[0], weights=files[1], roll_up="f1", **options)
    assert float(solve(instance).weight) == pytest.approx(score)
    assert instance.read_as["leaves_without_label"] == 0


def test_a_label_that_reads_as_a_blank_and_an_unrooted_tree_are_pointed_out(write):
    labels = write("w.csv", "tip,continent\na,NA\nb,NA\nc,EU\nd,EU\n")
    instance = read_instance(write("t.nwk", "[&U] " + TREE), weights=labels, roll_up="f1")
    assert "unrooted" in instance.warnings[0]
    assert "2 rows; --keep-na" in instance.warnings[1]
    assert instance.read_as["leaves_without_label"] == 2


def test_row_names_as_r_saves_them(write):
    text = '"","K","F","x"\n"s1","B","Fa",9\n"s2","B",NA,5\n"s3",NA,NA,4\n'
    instance = read_instance(write("t.csv", text), level_columns="K,F")
    assert table_of(instance)[0] == {"s1": "s2", "s2": None, "s3": None}


def test_an_outline_number_that_a_spreadsheet_shortened_is_named(write):
    tree = write("t.csv", "WBS,Name\n1,Phase\n1.1,One\n1.2,Two\n1.1,Ten\n")
    with pytest.raises(InputError, match=r"'1\.1' is on lines 3 and 5.*1\.10"):
        read_instance(tree, weights=write("w.csv", "Name,x\nPhase,1\nOne,2\nTen,3\n"))


def test_a_no_break_space_is_a_space(write):
    instance = read_instance(write("t.csv", "id,parent,x\nold\xa0hall,,1\nb,old hall,2\n"))
    assert instance.tree.parent.tolist() == [-1, 0]


@pytest.mark.parametrize("tree", [np.array([[0, 1], [2, 3], [4, 5]]), [4, 4, 5, 5, 6, 6, 6]])
def test_children_of_scikit_learn_and_a_root_that_is_its_own_parent(tree):
    assert Instance.from_labels(tree, list("xxyy")).tree.parent.tolist() == [4, 4, 5, 5, 6, 6, -1]


def test_the_index_of_a_series_is_used_or_pointed_out():
    by_index = Instance.from_labels([-1, 0, 0, 1, 1, 2, 2], pd.Series(list("xyxy"), [3, 5, 4, 6]))
    assert (solve(by_index).weight, by_index.warnings) == (2, ())
    shuffled = pd.Series(list("xyxy"), [0, 2, 1, 3])
    assert "index" in Instance.from_labels([4, 4, 5, 5, 6, 6, -1], shuffled).warnings[0]
    assert (
        "order" in Instance.from_labels({6: [4, 5], 4: [3, 0], 5: [1, 2]}, list("xyyx")).warnings[0]
    )


def cluttered(rng, shape):
    """A tree's table and its weights, with some of what people add."""
    if shape in ("depths", "indents", "flat"):
        shown = ["  " * d * (shape == "indents") + name for name, d, _ in ROWS]
        columns, called = (
            {"Name": shown} | ({"Outline Level": DEPTHS} if shape == "depths" else {}),
            NAMES,
        )
    else:
        columns, called = kept.columns(shape, PARENTS, NAMES)
    tasks = {"x": [w[0] for w in WEIGHTS], "y": [w[1] for w in WEIGHTS]}
    layouts = [
        None,
        {"node": called} | tasks,
        {"node": called, "task": list("xyxyxy"), "weight": tasks["x"]},
    ]
    second = rng.choice(layouts)
    tables = []
    for table in [columns | tasks] if second is None else [columns, second]:
        if rng.random() < 0.5:
            table = table | {"Remark": rng.choices(["ask Ann", "new", ""], k=5) + ["old"]}  # noqa: RUF005
        rows = kept.rows_of(table)
        if rng.random() < 0.3 and len(table) > 1:
            rows.insert(3, rows[0].copy())
        if rng.random() < 0.3 and len(table) > 1:
            rows.insert(0, ["Made in March"])
        tables.append(rows)
    return tables


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "shape", ["parents", "paths", "outline", "levels", "depths", "indents", "flat"]
)
def test_a_cell_that_changes_nothing_is_named_in_a_warning(shape, seed, write):
    """Each cell in turn gets another value. Then the instance differs, or the cell was not used."""
    tables = cluttered(random.Random(f"{shape}{seed}"), shape)

    def read(tables):
        paths = [write(f"{at}.csv", kept.as_csv(rows)) for at, rows in enumerate(tables)]
        return read_instance(
            paths[0], weights=paths[1] if paths[1:] else None, flat=shape == "flat"
        )

    instance = read(tables)
    account = instance.read_as
    assert account["rows_used"] + account["rows_left_out"] == sum(len(rows) - 1 for rows in tables)
    for number, rows in enumerate(tables):
        told = " ".join(text for text in instance.warnings if f"{number}.csv:" in text)
        header = next(at for at, row in enumerate(rows) if row != ["Made in March"])
        for line, row in enumerate(rows, 1):
            for at in (at for at, cell in enumerate(row) if cell != "" and line != header + 1):
                old, row[at] = row[at], row[at] + 7 if isinstance(row[at], int) else row[at] + "q"
                try:
                    is_used = table_of(read(tables)) != table_of(instance)
                except InputError:
                    is_used = True
                row[at] = old
                is_told = f"'{rows[header][at]}'" in told or re.search(rf"csv:{line}:", told)
                assert is_used or is_told or rows[header][at] == "Outline Level", (line, old)


SALES = "East,a,1,2\nEast,b,3,5\nWest,c,4,1\nWest,d,2,2\n"


@pytest.mark.parametrize(
    "text",
    [
        ",,Sales,Sales\nProduct,,x,y\nRegion,City,,\n" + SALES,
        "Sum of Sales,,Product\nRegion,City,x,y\n" + SALES,
        "Region,City,x,y\nEast,,4,7\nWest,,6,3\n" + SALES,
        "Region,City,x,y\n" + SALES + "West,(all),6,3\nEast Total,,4,7\n",
        "Region,City,x,y,Overall\nEast,a,1,2,3\nEast,b,3,5,8\nWest,c,4,1,5\nWest,d,2,2,4\n",
        '"Region" "City" "x" "y"\n' + SALES.replace(",", " "),
    ],
)
def test_pivot_tables_count_nothing_twice(text, write):
    instance = read_instance(write("t.csv", text), level_columns="Region,City", roll_up="sum")
    assert (list(instance.tasks), solve(instance).weight) == (["x", "y"], 13)


def test_a_printed_tree_and_a_column_of_depths(write):
    lines = ["Plan", " |--Design", " |   |--Sketch", " |   `--Review", " `--Build", "     `--Frame"]
    rows = [[line, *own] for line, own in zip(lines, WEIGHTS, strict=True)]
    assert_is_the_plan(read_instance(write("t.csv", kept.as_csv([["Name", "x", "y"], *rows]))))
    columns = kept.columns("parents", PARENTS, NAMES)[0] | {"Depth": DEPTHS, "x": DEPTHS}
    assert list(read_instance(write("t.csv", kept.as_csv(kept.rows_of(columns)))).tasks) == ["x"]
