"""``mwtm-reduce problems``, and the reference page."""

import json
import runpy
from xml.etree import ElementTree

import pytest

from mwtm_reduce import Formula
from mwtm_reduce.output.catalogue import described
from mwtm_reduce.output.catalogue_examples import example
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from tests import problems_page


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_is_shown_with_an_example_that_is_solved(name):
    problem = built_in(name)
    case, solution = example(problem)
    assert instances.fault(problem, case) is None
    assert solution
    assert answers.flaw(problem, case, solution) is None
    record, text = described(name)
    assert json.loads(json.dumps(record)) == record
    assert text.startswith(f"{name}({', '.join(problem.arguments)})\n")


def test_the_catalogue_lists_each_problem_with_its_targets():
    lines = [line.split(maxsplit=2) for line in described(None)[1].splitlines()]
    assert ["partition", "numbers", "subset-sum, bin-packing, max-cut, sat"] in lines


def test_a_reduction_is_shown_as_a_file_that_runs(write):
    file = write("mine.py", described("sat-to-clique")[1].encode())
    assert runpy.run_path(str(file))["reduce"](Formula([[1], [2]])).target == 2


@pytest.mark.slow
def test_the_command(cli):
    listed = json.loads(cli("problems", "--json").stdout)
    assert [problem["name"] for problem in listed["problems"]] == list(PROBLEMS)
    assert cli("problems", "3DM").stdout.startswith("3d-matching(xs, ys, zs, triples)")
    assert "there is no problem" in cli("problems", "chess", code=2).stderr


def test_the_page_and_its_map_are_current():
    advice = "run python -m tests.problems_page"
    assert problems_page.PAGE.read_text(encoding="utf-8") == problems_page.page(), advice
    drawn = {title.text for title in ElementTree.parse(problems_page.MAP).iterfind(".//{*}title")}
    arrows = {f"{source}->{target}" for source, target in problems_page.arrows()}
    assert drawn == {"reductions", *PROBLEMS, *arrows}, advice


def test_the_library_has_all_of_karps_tree():
    tree = {(source, target) for source, own in problems_page.KARP.items() for target in own}
    assert len(tree) == 20
    assert tree <= set(problems_page.arrows())
