"""``check``, ``reduce`` and ``extract`` between other problems than formulas and trees."""

import json

import networkx as nx
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from mwtm_reduce import read_case
from tests.support import FORMULAS, ROOT

pytestmark = [pytest.mark.slow, pytest.mark.long]

GRAPH = ROOT / "instances" / "graphs" / "mycielski-23.col"
MINE = """
import networkx as nx

def reduce(graph, k):
    return nx.complement(graph), k, set

def forgets_an_edge(graph, k):
    graph.remove_edges_from(list(graph.edges)[:1])
    return graph, len(graph) - k, set(graph).difference

def keeps_the_cover(graph, k):
    return graph, len(graph) - k, set
"""


def is_proper(colour):
    return all(colour[str(u)] != colour[str(v)] for u, v in read_case(GRAPH, "clique")[0].edges)


def test_a_solution_from_an_outside_solver(cli, write, tmp_path):
    flags = ("--from", "coloring", "-k", 5, "--to", "sat")
    record = json.loads(cli("reduce", GRAPH, *flags, "-o", "g.cnf", "--json").stdout)
    assert record["chain"] == ["colouring", "sat"]
    with Solver("minisat22", CNF(str(tmp_path / "g.cnf")).clauses) as solver:
        assert solver.solve()
        write("model", f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n")
    assert is_proper(json.loads(cli("extract", GRAPH, "model", *flags).stdout))


def test_through_a_tree_and_back(cli):
    flags = ("--from", "colouring", "-k", 5)
    cli("reduce", GRAPH, *flags, "-o", "tree.json")
    cli("solve", "tree.json", "-o", "solution.json")
    record = json.loads(cli("extract", GRAPH, "solution.json", *flags, "--json").stdout)
    assert record["chain"] == ["colouring", "sat", "mwtm"]
    assert is_proper(record["solution"])


def test_a_decoder_that_gives_no_solution(cli, write):
    write("mine.py", MINE)
    write("edge", "p edge 2 1\ne 1 2\n")
    flags = ("--from", "independent-set", "--to", "vc", "--reduction", "mine.py:keeps_the_cover")
    done = cli("extract", "edge", write("cover", "1 2"), *flags, "-k", 0, code=1)
    assert "keeps_the_cover gives no solution" in done.stderr


def test_a_mismatch_is_shrunk_and_fails_again(cli, write, tmp_path):
    write("mine.py", MINE)
    flags = ("--from", "clique", "--to", "vertex-cover", "--json", "--via", "independent-set")
    flags += ("--reduction", "mine.py:reduce", "--reduction", "mine.py:forgets_an_edge")
    nx.write_edgelist(nx.cycle_graph(9), tmp_path / "c9.edges")
    record = json.loads(cli("check", "c9.edges", *flags, "-k", 3, code=1).stdout)
    assert record["mismatches"][0] == "clique says no, but vertex-cover says yes"
    assert record["chain"] == ["clique", "independent-set", "vertex-cover"]
    assert len(read_case(tmp_path / record["reproducer"], "clique")[0]) <= 3
    cli("check", record["reproducer"], *flags, code=1)


def test_a_batch(cli, write, tmp_path):
    (tmp_path / "graphs").mkdir()
    write("graphs/a.col", "p edge 3 3\ne 1 2\ne 2 3\n")
    write("graphs/b.g6", "C~\n")
    write("graphs/c.col", "p edge 2 1\ne 1 3\n")
    done = cli("check", "graphs", "--from", "3-colouring", "--to", "sat", "--json", code=2)
    records = list(map(json.loads, done.stdout.splitlines()))
    assert [r["answer"] for r in records] == ["yes", "no", None]
    assert [len(r["warnings"]) for r in records] == [1, 0, 0]
    assert "c.col:2: the vertex 3" in records[2]["error"]


def test_the_default_problems_may_be_named(cli):
    done = cli("check", FORMULAS / "paper-example.cnf", "--from", "sat", "--to", "mwtm", "--json")
    record = json.loads(done.stdout)
    assert (record["answer"], record["chain"]) == ("yes", ["sat", "mwtm"])
    assert record["solution"] == record["model"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check", "name that with --from"),
        ("check --from clique", "clique needs its k; give it with -k"),
        ("check --from clique -k 2 --certificate c", "--certificate is only for"),
        ("check --from 3-colouring -k 2", "3-colouring has none"),
        ("reduce --from clique -k 2 --to sat -o g.col", "written as one of .json, .cnf"),
    ],
)
def test_usage(cli, arguments, message):
    assert message in cli(*arguments.split(), GRAPH, code=2).stderr
