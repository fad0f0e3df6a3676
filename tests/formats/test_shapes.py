"""A hierarchy gives one instance, in whichever shape it is kept."""

import io
import random
import zipfile
from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwtm_reduce import InputError, limits, read_instance, solve
from tests.formats import hierarchies as kept
from tests.support import best_weight, lineage, table_of

TABLE_SHAPES = ["parents", "edges", "paths", "outline", "levels"]
SHAPES = [*TABLE_SHAPES, "nested", "newick"]


def decoys(rng, parents, names):
    """Columns that real exports have. Some of them hold ids, or look as if they did."""
    count = len(parents)
    found = {
        "Site": [*rng.choices(["Oslo", "NULL", "1st floor", "Pune"], k=count - 2), "Lima", "Rome"],
        "Payroll ID": rng.sample(range(1, count + 1), count),
        "Previous Manager": [rng.choice(["", *names[:node]]) for node in range(count)],
        "Title": rng.choices(["Manager", "Team Lead", "Analyst 2"], k=count),
        "Start": [f"{rng.randint(1, 12)}/{rng.randint(1, 28)}/2020" for _ in parents],
        "Notes": [""] * (count - 1) + ["left in 2020"],
    }
    return dict(rng.sample(sorted(found.items()), rng.randint(0, 3)))


def shuffled(rng, table, skip=0):
    header, *rows = kept.rows_of(dict(rng.sample(list(table.items()), len(table))))
    rows = rng.sample(rows[skip:], len(rows) - skip)
    if rng.random() < 0.25:  # as R writes them
        return [["", *header], *([at, *row] for at, row in enumerate(rows, 1))]
    return [header, *rows]


def case(rng, shape, write):
    """A file and its options, what each node is called, and the instance that is meant."""
    count = rng.randint(3, 12)
    parents = [-1, *(rng.randrange(node) for node in range(1, count))]
    pools = [list(map(str, range(1, count + 1))), [f"Unit {n}" for n in "ABCDEFGHIJK"] + ["D'Arcy"]]
    names = rng.sample(rng.choice(pools), count)
    table = [[rng.choice([None, *range(1, 10)]) for _ in "xy"] for _ in parents]
    table[1] = [rng.randint(1, 9), rng.randint(1, 9)]
    columns, called = kept.columns(shape, parents, names) if shape in TABLE_SHAPES else ({}, names)
    is_alone = shape in TABLE_SHAPES and rng.random() < 0.4
    table[0] = [None, None] if is_alone and shape == "edges" else table[0]
    wide = {
        task: ["" if row[at] is None else row[at] for row in table]
        for at, task in enumerate(["survey", "launch"])
    }

    def save(name, rows):
        if rng.random() < 0.15 and shape != "outline":
            return write(f"{name}.xlsx", kept.as_workbook(Sheet=rows))
        return write(f"{name}.csv", kept.as_csv(rows))

    if shape in TABLE_SHAPES:
        columns |= decoys(rng, parents, called) | (wide if is_alone else {})
        file = save("tree", shuffled(rng, columns, skip=int(shape == "edges")))
    elif shape == "nested":
        file = write("tree.json", kept.as_nested(parents, names))
    else:
        file = write("tree.nwk", kept.as_newick(parents, names))
    pairs = [(called[n], t, w) for t, own in wide.items() for n, w in enumerate(own) if w]
    long = dict(zip(("node", "task", "weight"), zip(*pairs, strict=True), strict=True))
    second = shuffled(rng, rng.choice([long, {"node": called, **wide}]))
    return file, None if is_alone else save("weights", second), called, parents, table


def assert_same(instance, shape, called, parents, table):
    if shape == "levels":
        paths = (lineage(parents, node) for node in range(len(parents)))
        called = [" > ".join(called[node] for node in path) for path in paths]
    tree = {
        name: called[parent] if parent >= 0 else None
        for name, parent in zip(called, parents, strict=True)
    }
    weights = {
        (name, task): weight
        for name, row in zip(called, table, strict=True)
        for task, weight in zip(("survey", "launch"), row, strict=True)
    }
    assert table_of(instance) == (tree, weights)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_the_right_instance_or_a_question(shape, write):
    outcomes = Counter()

    @settings(max_examples=150)
    @given(st.integers(0, 2**32))
    def run(seed):
        file, weights, *meant = case(random.Random(seed), shape, write)
        try:
            instance = read_instance(file, weights=weights)
        except InputError as error:
            outcomes["asked" if "-column" in error.message else str(error)] += 1
            return
        assert_same(instance, shape, *meant)
        outcomes["read"] += 1

    run()
    assert set(outcomes) <= {"read", "asked"}
    assert outcomes["read"] > 0.8 * outcomes.total()


def test_every_shape_gives_the_optimum(write):
    parents, names = [-1, 0, 0, 1, 1, 2], ["HQ", "R&D", "Ops", "Lab", "Field", "Depot"]
    table = [[20, 20], [9, 2], [4, 6], [5, 1], [1, 7], [3, None]]
    files = [(write("t.json", kept.as_nested(parents, names)), names)]
    files += [(write("t.nwk", kept.as_newick(parents, names)), names)]
    for shape in TABLE_SHAPES:
        columns, called = kept.columns(shape, parents, names)
        rows = [row for row in kept.rows_of(columns) if shape != "edges" or row[0]]
        files += [(write(f"{shape}.csv", kept.as_csv(rows)), called)]
        files += [(write(f"{shape}.xlsx", kept.as_workbook(Tree=rows)), called)]
    for file, called in files:
        rows = [
            ["node", "x", "y"],
            *([name, *row] for name, row in zip(called, table, strict=True)),
        ]
        instance = read_instance(file, weights=write("w.csv", kept.as_csv(rows)))
        assert solve(instance).weight == best_weight(parents, table) == 15


@pytest.mark.parametrize(
    ("text", "parents"),
    [
        ("file,x\nsrc/a.py,1\nsrc/a.pyi,2\n", {"src": None, "src/a.py": "src", "src/a.pyi": "src"}),
        ("path,x\n/,1\n/a,2\n/a/b/,3\n", {"/": None, "/a": "/", "/a/b/": "/a"}),
        ("path,x\nR/D > A,1\nR/D,2\n", {"R/D": None, "R/D > A": "R/D"}),
        ("WBS,x\n1.0,1\n1.1,2\n1.10,3\n", {"1.0": None, "1.1": "1.0", "1.10": "1.0"}),
        (
            "L1,L2,x\nA,a,1\n,b,2\nB,,3\nTotal,,6\n",
            {"A": None, "A > a": "A", "A > b": "A", "B": None},
        ),
        ("path,x\nA:b/c,1\nA:d,2\n", {"A": None, "A:b/c": "A", "A:d": "A"}),
        ("WBS;x\n1;1\n1,1;2\n", {"1": None, "1,1": "1"}),
        ("```csv\npath,x\na/b,1\n```\n", {"a": None, "a/b": "a"}),
        ("source,target,x\na,b,1\na,c,2\n", {"b": "a", "c": "a", "a": None}),
    ],
)
def test_ways_to_write_paths_levels_and_edges(text, parents, write):
    assert table_of(read_instance(write("t.csv", text)))[0] == parents


def test_a_node_inside_a_path_has_no_allowed_pair(write):
    instance = read_instance(write("t.csv", "path,x\nA > B > C,1\n"))
    assert list(table_of(instance)[1].values()) == [None, None, 1]


def test_newick_names(write):
    tree = write("t.tre", "((Homo_sapiens,'Pan, sp.')95:0.1,(a,\n a)95,);")
    weights = write("w.csv", 'node,x\nHomo sapiens,1\n"Pan, sp.",2\n#2,4\na#7,3\n')
    instance = read_instance(tree, weights=weights)
    assert instance.nodes == ["#1", "#2", "Homo_sapiens", "Pan, sp.", "#5", "a", "a#7", "#8"]
    assert [instance.weight(node, "x") for node in instance.nodes[1:4]] == [4, 1, 2]
    with pytest.raises(InputError, match="several nodes are called 'a'"):
        read_instance(tree, weights=write("w.csv", "node,x\na,1\n"))


def test_a_deep_newick_tree(write):
    tree = write("t.nwk", "(" * 20_000 + "tip" + ")" * 20_000 + ";")
    assert read_instance(tree, weights=write("w.csv", "node,x\ntip,1\n")).tree.depth.max() == 20_000


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("t.nwk", "(a,\n(b,c);", ":2: not valid Newick"),
        ("t.nwk", "(a,\n(b,c)", ":2: a bracket is never closed"),
        ("t.nwk", "(a,b);\n(a,b);", ":2: a second tree"),
        ("t.nwk", "(a,\n'b);", ":2: .*quote"),
        ("t.nwk", "(a,b));", ":1: not valid Newick"),
        ("t.nwk", "(a:x,b);", "'x' cannot stand here"),
        ("t.json", '{"name": "a",\n"children": [\n3]}', r":3: children\[0\]: expected an object"),
        ("t.json", '{"name": "a", "children": [' * 300 + "]}" * 300, "nested past"),
        ("t.csv", "WBS,x\nn/a,1\n1.1,2\n1.2,3\n", ":2: 'n/a' is no outline number"),
        ("t.json", '{"name": "a", "parts": [{"name": "b"}]}', "if 'parts' holds nodes"),
        ("t.xlsx", b"PK\x03\x04xl/workbook.xml", "damaged or cut off"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_broken_trees(name, text, message, write):
    with pytest.raises(InputError, match=message):
        read_instance(write(name, text), weights=write("w.csv", "node,x\na,1\n"))


def test_sheets(write):
    tree, weights = [["id", "parent"], [1, ""], [2, 1]], [["id", "x"], [2, 0.1 + 0.2], [1, "1,5"]]
    book = write("b.xlsx", kept.as_workbook(Notes=[["none"]], Tree=tree, Scores=weights))
    with pytest.raises(InputError, match="'Tree', 'Scores'; choose one with --sheet"):
        read_instance(book, weights=book)
    for options in ({"weights": book}, {"weights_sheet": "Scores"}):
        instance = read_instance(book, sheet="tree", **options)
        assert table_of(instance)[1] == {("1", "x"): Decimal("1.5"), ("2", "x"): Decimal("0.3")}


def test_a_formula_with_no_value_is_no_blank(write):
    book = write("b.xlsx", kept.as_workbook(Tree=[["id", "parent", "x"], ["a", "", "=1+1"]]))
    with pytest.raises(InputError, match=":4: the formula in C4 has no saved value"):
        read_instance(book)


def test_a_workbook_is_measured_before_it_is_unpacked(write, monkeypatch):
    stream = io.BytesIO(kept.as_workbook(Tree=[["id", "parent", "x"], ["a", "", 1]]))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2**21))
    monkeypatch.setattr(limits, "TEXT_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacked size is past 1 MiB"):
        read_instance(write("b.xlsx", stream.getvalue()))


def test_numbered_parents_are_not_taken_for_a_linkage(write):
    tree = write("tree.csv", "Reports To,Employee ID\n,2\n4,3\n3,1\n2,4\n")
    instance = read_instance(tree, weights=write("weights.csv", "node,task,weight\n1,x,5\n"))
    assert table_of(instance)[0] == {"2": None, "4": "2", "3": "4", "1": "3"}
