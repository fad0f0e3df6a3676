"""Files rebuilt from public reports. Each gives its optimum, or a warning that names the flag."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mwtm_reduce import InputError, InputWarning, Instance, read_instance, solve
from tests.support import INPUTS, table_of

REPORTS = INPUTS / "tables" / "reports"


def read(name, weights=None, **options):
    return read_instance(REPORTS / name, weights=weights and REPORTS / weights, **options)


@pytest.mark.parametrize(("name", "cost"), [("savetxt.txt", 6), ("aligned.txt", 3)])
def test_numbers_between_spaces(name, cost):
    assert solve(read(name, flat=True, strict=True), minimize=True).weight == cost


@pytest.mark.parametrize(
    ("name", "weights", "options"),
    [
        ("structures.json", "atlas-n.csv", {}),
        ("bom-dots.csv", None, {"outline_column": "Level", "label_column": "Part", "strict": True}),
        (
            "ous2.csv",
            None,
            {"path_column": "DistinguishedName", "path_separator": ",", "label_column": "Name"},
        ),
        ("ous2.csv", None, {"path_column": "DistinguishedName"}),
        ("coa.csv", None, {}),
        ("jira.csv", None, {}),
        ("atlas.json", "atlas-w.csv", {"id_column": "acronym", "strict": True}),
        ("atlas.json", "atlas-w.csv", {"strict": True}),
        ("kreport.txt", "kreport-w.csv", {"outline_column": "column 6", "id_column": "column 5"}),
        ("regions.csv", "atlas-w.csv", {}),
    ],
)
def test_read_rightly(name, weights, options):
    assert solve(read(name, weights, **options)).weight == 13


@pytest.mark.parametrize(
    ("name", "options", "warning", "settled", "optimum"),
    [
        (
            "mpa.tsv",
            {"path_column": "#Classification", "roll_up": "f1"},
            "give --totals",
            {"totals": True},
            1.762838,
        ),
        (
            "pct.tsv",
            {"path_column": "clade_name", "roll_up": "sum"},
            "give --totals",
            {"totals": True},
            150,
        ),
        (
            "bom.csv",
            {"outline_column": "BOM Level"},
            "'Quantity' as a task.*--task-columns",
            {"task_columns": "Supplier one,Supplier two"},
            13,
        ),
        (
            "erp.csv",
            {"ignore_columns": "Account Name,Parent Account,Root Type"},
            "'Is Group' as a task.*--task-columns",
            {"task_columns": ["Auditor one", "Auditor two"]},
            13,
        ),
        ("jira.csv", {}, "--task-columns", {"task_columns": "Team red,Team blue"}, 13),
        (
            "coa.csv",
            {"path_column": "Account Number"},
            "--task-columns",
            {"task_columns": "4,5"},
            13,
        ),
    ],
)
def test_read_rightly_with_the_flag_that_is_named(name, options, warning, settled, optimum):
    with pytest.raises(InputError, match=warning):
        read(name, strict=True, **options)
    instance = read(name, strict=True, **options, **settled)
    assert float(solve(instance).weight) == pytest.approx(optimum, abs=1e-6)


def test_a_linkage_matrix():
    instance = read("linkage.csv", "condensed-l.csv", roll_up="f1", strict=True)
    assert float(solve(instance).weight) == pytest.approx(1 + 6 / 7)


@pytest.mark.parametrize("name", ["commented.nex", "commentinbegin.nex", "numbers.nex"])
def test_nexus(name):
    parents, _ = table_of(read(name, "tips.csv", strict=True))
    assert parents == {"#1": None, "#2": "#1", "A": "#2", "B": "#2", "C": "#1"}


def test_nexus_with_two_blocks_of_trees():
    with pytest.raises(InputError, match=":3: a second tree"):
        read("twoblocks.nex", "tips.csv")


@pytest.mark.parametrize("form", [list, np.array, pd.Series])
def test_a_parent_vector_that_counts_from_1(form):
    parent, weights = form([0, 1, 1, 2, 2]), [[20, 18], [9, 8], [5, 4], [6, 2], [3, 7]]
    with pytest.warns(InputWarning, match=r"own parent.*asarray\(parent\) - 1"):
        Instance.from_table(parent, weights)
    mended = Instance.from_table(np.asarray(parent) - 1, weights)
    assert (solve(mended).weight, mended.warnings) == (13, ())


def test_labels_for_a_graph_of_numbered_points():
    tree = nx.DiGraph([(6, 7), (6, 8), (7, 0), (7, 3), (7, 4), (8, 1), (8, 2), (8, 5)])
    with pytest.warns(InputWarning, match=r"dict\(enumerate\(labels\)\)"):
        Instance.from_labels(tree, list("xyyxxy"))
    assert solve(Instance.from_labels(tree, dict(enumerate("xyyxxy")))).weight == 2


def test_python_warns_once_and_at_the_callers_line():
    with warnings.catch_warnings(record=True, action="always") as issued:
        instance = read("bom.csv", outline_column="BOM Level")
    assert [(str(w.message), w.filename) for w in issued] == [(*instance.warnings, __file__)]


def test_the_command_warns_once(cli):
    done = cli("solve", REPORTS / "bom.csv", "--outline-column", "BOM Level")
    assert done.stderr.count("'Quantity'") == 1


def test_a_background_has_its_certificate(cli, write):
    labels = write("w.csv", "leaf,label\n0,0\n1,cat\n2,cat\n3,dog\n4,0\n5,dog\n")
    flags = "--weights", labels, "--roll-up", "f1", "--background", "0", "--certificate", "c"
    record = json.loads(cli("solve", REPORTS / "linkage.csv", *flags, "--json").stdout)
    assert record["weight"] == pytest.approx(2 / 3 + 4 / 5)  # cat on leaf 2, dog on {1, 3, 5}
    assert (record["read_as"]["tasks"], record["read_as"]["background"]) == (["cat", "dog"], "0")
    assert "VALID" in cli("verify", "c", "--require-proof").stdout
