from decimal import Decimal

import pytest

from mwtm_reduce import InputError, read_instance
from tests.support import INSTANCES, table_of

CLEAN = "id,parent,plan,café\n007,,1234.5,\n7,007,-2,3\nZoë,007,0.25,4\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAME = {
    "semicolons and decimal commas": EUROPEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "thousands comma": CLEAN.replace("1234.5", '"1,234.50"'),
    "thousands point": EUROPEAN.replace("1234", "1.234"),
    "thousands space": EUROPEAN.replace("1234", "1\N{NO-BREAK SPACE}234"),
    "accounting": CLEAN.replace("-2", "($2.00)"),
    "capitals": CLEAN.replace("id,parent", "ID,Parent"),
    "spaces": CLEAN.replace(",", " , "),
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "title": "Staff plan, 2026\n\n" + CLEAN,
    "Excel's hint": "sep=;\n" + EUROPEAN,
    "empty last column": CLEAN.replace("\n", ",\r\n"),
    "repeated row": CLEAN + "7,007,-2,3\n",
    "row of totals": CLEAN + "Total,,1232.75,7\n",
    "column of remarks": CLEAN.replace("\n", ",seen in 2026\n"),
    "full-width digits": CLEAN.replace(",4", ",\N{FULLWIDTH DIGIT FOUR}"),
    "summaries anywhere": CLEAN.replace("007,,", "Average,,9,9\n007,,") + "Sum of all,,9,9\n",
    "grades": CLEAN.replace("\n", ",L7\n"),
    "other ids": CLEAN.replace("\n", ",5\n").replace("café,5", "café,Payroll ID"),
    "column of totals": CLEAN.replace("\n", ",5\n").replace("café,5", "café,Total"),
    "currency codes and percentages": CLEAN.replace("1234.5", "CHF 1'234.50").replace(
        "0.25", "25%"
    ),
    "root mark": CLEAN.replace("007,,", "007,XX,"),
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "cp1252")},
}


@pytest.mark.parametrize("form", SAME)
def test_ordinary_forms_give_the_clean_result(form, write):
    parents, weights = table_of(read_instance(write("t.csv", SAME[form])))
    assert parents == {"007": None, "7": "007", "Zoë": "007"}
    assert list(weights.values()) == [Decimal("1234.5"), None, -2, 3, Decimal("0.25"), 4]
    assert ("Zoë", "café") in weights


@pytest.mark.parametrize(
    ("text", "flag", "option", "weight"),
    [
        ("id;parent;x\na;;1,234\n", "--decimal", {"decimal": "comma"}, Decimal("1.234")),
        ("id;parent;x\na;;1.234\n", "--decimal", {"decimal": "comma"}, 1234),
        ("Отдел\nid,parent,x\na,,1\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, 1),
        ("p,q,x\na,,1\n", "--parent-column", {"id_column": "p", "parent_column": "q"}, 1),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(text, flag, option, weight, write):
    with pytest.raises(InputError, match=flag):
        read_instance(path := write("t.csv", text))
    assert read_instance(path, **option).weight("a", "x") == weight


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,,1\nb,z,1\n", ":3: unknown parent 'z'"),
        ("a,,1\nb,a,1\nb,,1\n", ":4: .*on line 3; a node has one parent"),
        ("a,,1\nb,c,1\nc,b,1\n", r":3: .*cycle.*lines 3, 4"),
        ("a,,1\nb,a,lots\n", ":3: the weight 'lots' under 'x' is not a number"),
        ("a,,1\na,,2\n", ":3: 'a' has other weights on line 2"),
        ("a,,1,5\n", ":2: this row has 4 cells"),
        ('a,,1\n"b,a,1\n', ":3: a quote opens here"),
    ],
)
def test_errors_name_the_line(rows, message, write):
    with pytest.raises(InputError, match=message):
        read_instance(write("t.csv", "id,parent,x\n" + rows))


@pytest.mark.parametrize(
    ("tree", "weights", "warning"),
    [
        ("", "b,X.,2,\n", "w.csv:3: read 'X.' and 'x' as two different tasks"),
        ("", "Total,,1,\n", "w.csv:3: took the row 'Total' for a summary"),
        ("Source: HR\n", "", "t.csv:4: 'Source: HR' has no parent and no children"),
    ],
)
def test_clutter_in_two_tables_is_pointed_out(tree, weights, warning, write):
    second = write("w.csv", "node,task,weight,note\na,x,1,fine\n" + weights)
    instance = read_instance(
        write("t.csv", "id,parent,site\na,,\nb,a,\n" + tree), weights=second, ignore_columns="note"
    )
    assert instance.weight("a", "x") == 1
    assert [warning in text for text in instance.warnings] == [True]


def test_a_tree_table_alone_asks_for_its_weights():
    with pytest.raises(InputError, match="--weights"):
        read_instance(INSTANCES / "org-tree.csv")


def test_mixed_encodings_are_not_guessed(write):
    with pytest.raises(InputError, match=":5: the text is not UTF-8"):
        read_instance(write("t.csv", CLEAN.encode() + b"caf\xe9,007,1,1\n"))


@pytest.mark.parametrize(
    "text",
    [
        "id,parent,x\n1,,$ -\n2,1.0,5\n",
        "EmpID,MgrID,x\n1,,0\n2,1,5\n",
        "Employee ID,Name,Manager ID,Manager Name,x\n1,Ann,,,0\n2,Bo,1,Ann,5\n",
        "Unnamed: 0,id,parent,x\n0,1,,0\n1,2,1,5\n",
    ],
)
def test_common_exports(text, write):
    instance = read_instance(write("t.csv", text))
    assert table_of(instance) == ({"1": None, "2": "1"}, {("1", "x"): 0, ("2", "x"): 5})


@pytest.mark.parametrize(
    ("weights", "flag", "option"),
    [
        ("id,Name,x\na,Ann,5\n", "--layout wide", {"layout": "wide"}),
        ("id,Project,Score,Hours\na,x,5,8\n", "--ignore-columns", {"ignore_columns": "hours"}),
        ("id,x,y,Tenure\na,5,,3 years\n", "--ignore-columns", {"ignore_columns": ["y", "Tenure"]}),
    ],
)
def test_an_unclear_table_of_weights_names_its_flag(weights, flag, option, write):
    tree, second = write("t.csv", "id,parent\na,\n"), write("w.csv", weights)
    with pytest.raises(InputError, match=flag):
        read_instance(tree, weights=second)
    assert table_of(read_instance(tree, weights=second, **option))[1] == {("a", "x"): 5}


def test_an_old_workbook_gets_advice(write):
    with pytest.raises(InputError, match=r"as \.xlsx"):
        read_instance(write("t.xls", b"\xd0\xcf\x11\xe0" + bytes(600)))


def test_two_tables_long_or_wide_equal_one(write):
    one, tree = INSTANCES / "org.csv", INSTANCES / "org-tree.csv"
    rows = [line.split(",") for line in one.read_text().splitlines()]
    wide = write("wide.csv", "".join(",".join([row[0], *row[2:]]) + "\n" for row in rows))
    for default in (None, "0.5"):
        expected = table_of(read_instance(one, default_weight=default))
        assert expected[1]["Finance", "survey"] == (default and Decimal(default))
        for weights in (INSTANCES / "org-weights.csv", wide):
            assert (
                table_of(read_instance(tree, weights=weights, default_weight=default)) == expected
            )
