import csv
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

from mwtm_reduce import (
    Formula,
    Instance,
    draw,
    generate_instance,
    reduce_e3sat,
    solve,
    write_instance,
    write_solution,
)
from tests.support import AWKWARD_NAMES, FORMULAS, tool


@pytest.fixture(scope="module")
def result():
    count, names = len(AWKWARD_NAMES), {"nodes": AWKWARD_NAMES, "tasks": AWKWARD_NAMES}
    return solve(Instance.from_table([-1] * count, np.eye(count), **names))


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_names_stay_text_in_svg(result, tmp_path):
    draw(result, tmp_path / "p.svg")
    shown = texts((tmp_path / "p.svg").read_bytes())
    assert {*AWKWARD_NAMES, *(f"{name}: 1" for name in AWKWARD_NAMES)} <= set(shown)


def test_names_stay_text_in_dot(result, tmp_path):
    draw(result.instance, tmp_path / "p.dot")
    svg = subprocess.check_output([tool("dot"), "-Tsvg", tmp_path / "p.dot"])
    assert set(AWKWARD_NAMES) <= set(texts(svg))


def test_names_are_no_mathematics_in_png(result, tmp_path):
    draw(result, tmp_path / "p.png")
    assert imread(tmp_path / "p.png")[..., :3].std() > 0.05


def test_no_csv_cell_is_a_formula(result, tmp_path):
    write_solution(result, tmp_path / "solution.csv")
    write_instance(result.instance, tmp_path / "instance.csv")
    for path in tmp_path.iterdir():
        cells = [cell for row in csv.reader(path.read_text().splitlines()) for cell in row]
        assert "'=1+1" in cells
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_a_reduction_is_labelled_with_literals_and_clauses(cli):
    shown = texts(cli("draw", FORMULAS / "paper-example.cnf").stdout)
    assert {"¬x2 in C1", "task C3: 1", "task x4: 1"} <= set(shown)


def test_a_picture_makes_up_no_assignment():
    reduction = reduce_e3sat(Formula([[1, 1, 1]] * 2 + [[-1, -1, -1]] * 2))
    shown = texts(draw(reduction, solution=solve(reduction.instance))._repr_svg_())
    assert "weight 4 of target 5: this solution stands for no satisfying assignment" in shown
    assert "task that earns 0" in shown


def test_a_conflict_is_drawn_in_the_users_clauses(cli, write):
    shown = texts(cli("draw", write("f.cnf", "1 2 0 1 -2 0 -1 2 0 -1 -2 0 1 2 3 4 0")).stdout)
    assert "Out of reach: C1, C2, C3 and C4 cannot all hold." in shown
    assert {"d1 in C1", "¬d1 in P7", "¬y1 in C5b", "added by padding or splitting"} <= set(shown)


def test_weights_hard_clauses_and_the_target_are_drawn(cli, write):
    shown = texts(cli("draw", write("f.wcnf", "h 1 2 0\n3 -1 0\n2 -2 0\n")).stdout)
    assert {"x2 in C1 [hard]", "¬x2 in C3 [2]"} <= set(shown)
    assert any(text.startswith("target 23 = 5 for the soft clauses + 1 hard") for text in shown)


def test_a_large_tree_folds_and_accounts_for_every_node(tmp_path):
    instance = generate_instance("team", 5000, 6)
    draw(solve(instance), tmp_path / "p.svg")
    shown = texts((tmp_path / "p.svg").read_bytes())
    folded = sum(int(text.split()[1].replace(",", "")) for text in shown if text.startswith("+"))
    assert folded + sum(text.startswith("n") for text in shown) == 5000
    assert len(shown) < 100
