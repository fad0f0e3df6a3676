import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

from mwtm_reduce import Formula, InputError
from mwtm_reduce.problems.catalogue import PROBLEMS
from mwtm_reduce.reductions import textbook
from mwtm_reduce.reductions.textbook.routes import shortest_chain
from mwtm_reduce.reductions.textbook.table import LINKS, link_named


def names(*arguments):
    return [link.name for link in shortest_chain(*arguments)]


def test_each_file_is_in_the_table_and_each_name_is_there_once():
    files = set(Path(textbook.__file__).parent.glob("*_to_*.py"))
    assert {Path(link.module.__file__) for link in LINKS} == files
    assert len({link.name for link in LINKS}) == len(LINKS)


@pytest.mark.parametrize("problem", sorted(set(PROBLEMS) - {"sat", "mwtm", "3-partition"}))
def test_a_problem_lies_on_a_way_from_sat_to_mwtm(problem):
    there = shortest_chain("sat", problem)
    assert not any(link.is_from_model for link in there)
    assert len(shortest_chain(problem, "sat")) == 1
    chain = there + shortest_chain(problem, "mwtm")
    assert (chain[0].source, there[-1].target, chain[-1].target) == ("sat", problem, "mwtm")
    for before, after in pairwise(chain):
        assert before.target == after.source
        assert set(after.assumes) <= set(before.ensures)


def test_nothing_reaches_3_partition():
    assert names("3-partition", "mwtm") == ["3-partition-to-sat", "sat-to-mwtm"]
    with pytest.raises(InputError, match="no chain from sat to 3-partition"):
        shortest_chain("sat", "3-partition")


def test_a_link_with_a_condition_is_taken_only_where_that_is_known_to_hold():
    direct = ["hamiltonian-cycle-to-tsp"]
    around = ["hamiltonian-cycle-to-hamiltonian-cycle-undirected", *direct]
    assert names("hc", "tsp") == around
    assert names("hc", "tsp", (nx.cycle_graph(3, nx.DiGraph),)) == around
    assert names("hc", "tsp", (nx.cycle_graph(3),)) == direct
    assert names("nae-sat", "max-cut", (Formula([[1, 2, 3]]),)) == ["nae-sat-to-max-cut"]
    assert len(names("nae-sat", "max-cut", (Formula([[1, 2, 3, 4]]),))) > 1


def test_ties_go_to_textbooks_and_then_to_the_smaller_output():
    assert names("vertex-cover", "clique")[0] == "vertex-cover-to-independent-set"
    assert names("vertex-cover", "hc") == ["vertex-cover-to-hamiltonian-cycle-directed"]
    assert names("clique", "clique") == []


def test_an_unknown_name_says_where_the_list_is():
    with pytest.raises(InputError, match="mwtm-reduce problems"):
        link_named("sat-to-chess")


def test_a_chain_is_found_without_loading_a_problem():
    code = (
        "import sys; from mwtm_reduce.reductions.textbook.routes import shortest_chain;"
        "shortest_chain('sat', 'tsp'); print({'networkx', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
