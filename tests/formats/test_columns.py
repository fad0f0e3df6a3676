"""Which column is which: a table is read rightly, or the flag that settles it is asked for."""

import json

import pytest

from mwtm_reduce import InputError, Instance, read_instance, solve, write_instance
from tests.support import INPUTS, table_of

TABLES = INPUTS / "tables"


def optimum(name, weights=None, **options):
    weights = weights and TABLES / f"{weights}.csv"
    return solve(read_instance(TABLES / f"{name}.csv", weights=weights, **options)).weight


@pytest.mark.parametrize(
    ("name", "weights", "weight"),
    [
        ("numbered-tree", "rownumbers-long", 90),
        ("two-managers", "two-managers-weights", 11),
        ("header-from-data", None, 170),
        ("salary", None, 50001),
        ("by-email", None, 9),
        ("null-column", "null-column-weights", 9),
        ("text-with-digit", None, 9),
        ("self-root", None, 9),
        ("worker-by-name", None, 9),
        ("namesakes", "byname-weights", 20),
        ("edges", "edges-weights", 9),
        ("paths", None, 7),
        ("wbs", None, 7),
    ],
)
def test_read_unaided(name, weights, weight):
    assert optimum(name, weights) == weight


@pytest.mark.parametrize(
    ("name", "weights", "message", "settled", "weight"),
    [
        (
            *(
                "numbered-tree",
                "task-first-long",
                "'ProjectID' or under 'ResourceID'.*--node-column",
            ),
            *({"node_column": "ResourceID"}, None),
        ),
        ("orphans", None, ":4: .*--unknown-parents root", {"unknown_parents": "root"}, 9),
        ("levels", None, "--level-columns", {"level_columns": "Division,Department,Team"}, 7),
    ],
)
def test_read_once_asked(name, weights, message, settled, weight):
    layout = {"layout": "long"} if weights else {}
    with pytest.raises(InputError, match=message):
        optimum(name, weights, **layout)
    assert optimum(name, weights, **layout, **settled) == weight


def test_weights_may_name_nodes_by_another_column(write):
    tree, text = TABLES / "worker-by-name.csv", (TABLES / "byname-weights.csv").read_text()
    with pytest.raises(InputError, match=":4: the tree has no node '104'"):
        read_instance(tree, weights=write("w.csv", text))
    known = write("w.csv", text.replace("102,1,1\n", "").replace("104", "102"))
    assert solve(read_instance(tree, weights=known)).weight == 20


def test_namesakes_are_not_merged():
    with pytest.raises(InputError, match=":3: several nodes are called 'Vacant'"):
        optimum("namesakes", "namesakes-weights")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ((TABLES / "salary.csv").read_text(), "'Salary' as a task.*--ignore-columns"),
        ("id,parent,Budget,x\na,,90000,1\nb,a,70000,2\nc,a,500,3\n", "'Budget' as a task"),
        ("Name,Boss,Old Boss,x\na,,,1\nb,a,a,1\nc,b,a,1\n", "to take 'Old Boss'"),
        ("Name,Boss,x\na,,1\nVacant,a,1\nVacant,a,1\n", ":4: read 'Vacant' here and on line 3"),
        ("Stelle,Chef,x\na,,1\nb,a,1\n", "no heading names the parents, so took 'Chef'"),
    ],
)
def test_a_guess_is_never_silent(text, warning, write):
    with pytest.raises(InputError, match=warning):
        read_instance(write("t.csv", text), strict=True)
    assert "x" in (tasks := read_instance(write("t.csv", text)).tasks) or "survey" in tasks


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("Name,Manager,Supervisor,x\na,,,1\nb,a,a,1\nc,b,a,1\n", "--parent-column"),
        ("Name,Manager,Previous Manager,x\na,,,1\nb,,a,1\nc,,a,1\n", "--parent-column"),
        ("Post ID,Person ID,Reports To,x\n1,2,,1\n2,3,1,1\n3,1,2,1\n", "--id-column"),
        ("Name,Manager,Path,x\na,,A,1\nb,a,A/B,1\nc,b,A/C,1\n", "--path-column"),
        ("ID,Name,Manager,x\n1,a,,1\n2,b,a,1\n3,b,a,1\n4,c,b,1\n", ":5: .*--parent-column"),
        ("4\t./a/b\n8\t./a\n12\t./a/c\n", "needs a header"),
        (
            "ID,Name,Stufe,x\n1,a,0,9\n2,b,1,9\n3,c,2,9\n4,d,1,9\n5,e,2,9\n6,f,2,9\n",
            "--outline-column",
        ),
        ("Name,Ultimate Parent,Owner,x\na,,,1\nb,a,a,1\nc,a,b,2\n", "--parent-column"),
        ("OTU,Kingdom,Phylum,x\no1,B,P,1\no2,B,P,1\no3,B,Q,1\n", "'Kingdom,Phylum,OTU'"),
        ("a,,1\nb,a,1\nc,b,1\nd,b,1\n", "--parent-column"),
    ],
)
def test_two_readings_that_differ_are_a_question(text, flag, write):
    with pytest.raises(InputError, match=flag):
        read_instance(write("t.csv", text))


@pytest.mark.parametrize(
    "text",
    [
        ",Emp No,Boss No,x\n1,3,1,7\n2,1,,5\n3,2,3,6\n",
        "Row,Employee ID,Manager ID,x\n1,3,1,7\n2,1,,5\n3,2,3,6\n",
        "Exported by,Ann,on,Monday\nUnit,Site,Belongs to,Kind,x\n1,a,,b,5\n3,a,1,b,7\n2,a,3,b,6\n",
        "Supervisory Organization,Superior Organization,x\n1,,5\n3,1,7\n2,3,6\n",
        "Node,Manager,Parent Node,x\n1,Ann,,5\n3,Bo,1,7\n2,Cy,3,6\n",
        "id,parent,x\n1,N/A,5\n3,1,7\n2,3,6\n",
        "Employee ID,Manager,x\n1,,5\n3,Ann (1),7\n2,Bo (3),6\n",
        "Company hierarchy\nStelle,Boss,x\n1,,5\n3,1,7\n2,3,6\n",
        "id,parent,x\n1,0,5\n3,1,7\n2,3,6\n",
    ],
)
def test_other_exports(text, write):
    weights = {("1", "x"): 5, ("2", "x"): 6, ("3", "x"): 7}
    expected = {"1": None, "3": "1", "2": "3"}, weights
    assert table_of(read_instance(write("t.csv", text))) == expected


def test_a_root_with_no_row_is_a_node_once_the_weights_name_it(write):
    tree = write("t.csv", "Name,Manager\nb,a\nc,a\n")
    for row, nodes in (("a,x,1", ["b", "c", "a"]), ("b,x,1", ["b", "c"])):
        weights = write("w.csv", f"node,task,weight\n{row}\n")
        assert read_instance(tree, weights=weights).nodes == nodes


def test_the_command_says_how_it_read_each_table(cli):
    files = TABLES / "namesakes.csv", "--weights", TABLES / "byname-weights.csv"
    text = cli("solve", *files, "--label-column", "Name").stdout
    assert "ids 'Employee ID', parents 'Manager' by 'Name'; root '101'" in text
    assert "nodes 'Employee ID', task columns 'survey', 'launch'" in text
    assert "103 (Vacant)" in text
    read_as = json.loads(cli("solve", *files, "--json").stdout)["read_as"]
    assert (read_as["parent_column"], read_as["node_column"]) == ("Manager", "Employee ID")
    assert (read_as["roots"], read_as["tasks"]) == (["101"], ["survey", "launch"])


@pytest.mark.parametrize(
    ("tree", "weights", "placed"),
    [
        ("ID,WBS\n1,1\n2,1.1\n3,1.2\n4,1.3\n", "ID,x\n2,5\n3,6\n", {"1.1": 5, "1.2": 6}),
        ("SKU code,Path\ns1,A > B\ns2,A > B\n", "SKU code,x\ns1,1\ns2,2\n", {"s1": 1, "s2": 2}),
        ("Ref,Name,Boss\n1,Al,XX\n2,Bo,1\n2,Cy,1\n", "Name,x\nAl,1\nCy,2\n", {"1": 1, "2": 2}),
        ("id,name,parent\n1,Al,\n2,Bo,1\n", "id,name,score\n1,Al,3\n2,Bo,1\n", {"1": 3, "2": 1}),
        ("Source,Target,Type,Id\n1,2,Directed,0\n1,3,Directed,1\n", "node,x\n1,4\n", {"1": 4}),
        ("Key,Login,Place\n1,w\\a,NULL\n2,w\\b,/1/\n3,w\\c,/1/1/\n", "Key,x\n2,4\n", {"/1/": 4}),
        ('[{"id": 1}, {"id": 2, "parent": 1}]', "id,x\n2,4\n", {"2": 4}),
    ],
)
def test_weights_land_on_their_nodes(tree, weights, placed, write):
    instance = read_instance(write("tree", tree), weights=write("w.csv", weights))
    parents, found = table_of(instance)
    assert {node: weight for (node, _), weight in found.items() if weight} == placed
    assert (list(parents.values()).count(None), len(instance.tasks)) == (1, 1)


@pytest.mark.parametrize("task", ["child", "ID", "Parent", "path", "Level 1", "Manager", "target"])
@pytest.mark.parametrize("names", [["1", "2", "3"], ["NULL", "b", "c"]])
def test_a_saved_table_opens_whatever_its_tasks_are_called(task, names, tmp_path):
    instance = Instance.from_table(
        [-1, 0, 0], [[9, 1], [9, 3], [9, 2]], nodes=names, tasks=["x", task]
    )
    write_instance(instance, tmp_path / "i.csv")
    assert table_of(read_instance(tmp_path / "i.csv")) == table_of(instance)
