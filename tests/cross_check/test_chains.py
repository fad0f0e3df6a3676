"""``check`` between any two problems: its verdicts, and what they rest on."""

from dataclasses import replace
from itertools import islice
from random import Random

import networkx as nx
import pytest

from mwtm_reduce import InputError, check_case, read_case
from mwtm_reduce.cross_check.chains import engines
from mwtm_reduce.cross_check.chains.engines import Answer
from mwtm_reduce.cross_check.chains.judge import judge
from mwtm_reduce.cross_check.chains.sides import Finding
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.reductions.plan import Plan
from tests.support import ROOT, pigeons

MYCIELSKI = ROOT / "instances" / "graphs" / "mycielski-23.col"
YES, NO = Answer(True, {0, 1}), Answer(False)


def complement(graph, k):
    return nx.complement(graph), k, set


@pytest.mark.parametrize("target", ["sat", "mwtm"])
def test_mycielskis_graph_needs_five_colours(target):
    no, yes = (
        check_case(read_case(MYCIELSKI, "colouring", k), "colouring", target) for k in (4, 5)
    )
    assert (no.verdict, no.answer, no.solution, no.grounds) == ("agree", "no", None, "two-engines")
    assert (yes.verdict, yes.answer, yes.chain[-1]) == ("agree", "yes", target)
    graph = read_case(MYCIELSKI, "colouring")[0]
    assert nx.is_isomorphic(graph, nx.mycielski_graph(5))
    assert all(yes.solution[u] != yes.solution[v] for u, v in graph.edges)
    assert set(yes.solution.values()) == set(range(5))


def judged(source, target, k=2, engines=("CaDiCaL", "Kissat"), reduction=complement):
    chain = Plan.named("clique", "independent-set", [reduction]).chain()
    return judge(chain.apply((nx.path_graph(3), k)), *map(Finding, engines, (source, target)))


@pytest.mark.parametrize(
    ("source", "target", "k", "verdict", "answer"),
    [
        (YES, YES, 2, "agree", "yes"),
        (NO, NO, 3, "agree", "no"),
        (None, YES, 2, "undecided", "yes"),
        (YES, None, 2, "undecided", "yes"),
        (NO, None, 3, "undecided", None),
        (None, NO, 3, "undecided", None),
    ],
)
def test_an_agreement_takes_two_answers(source, target, k, verdict, answer):
    report = judged(source, target, k)
    assert (report.verdict, report.answer) == (verdict, answer)
    assert (report.grounds is None) == (verdict == "undecided")


def test_one_engine_is_no_second_opinion():
    assert judged(NO, NO, 3, engines=("CaDiCaL", "cadical153")).verdict == "undecided"


@pytest.mark.parametrize(
    ("source", "target"), [(NO, None), (None, NO), (Answer(True, {0, 2}), None)]
)
def test_a_false_answer_is_no_verdict_on_the_reduction(source, target):
    with pytest.raises(answers.ProblemError):
        judged(source, target)


@pytest.mark.parametrize(
    ("reduction", "source", "target", "k", "mismatch"),
    [
        (lambda g, k: (nx.complement(g), k + 1), YES, NO, 2, "clique says yes, but"),
        (lambda g, k: (nx.complement(g), k - 1), NO, YES, 3, "clique says no, but"),
        (lambda g, k: (nx.complement(g), k, lambda s: {0, 2}), None, YES, 2, "the decoder of"),
    ],
)
def test_mismatches(reduction, source, target, k, mismatch):
    report = judged(source, target, k, reduction=reduction)
    assert (report.verdict, report.grounds, report.solution) == ("mismatch", None, None)
    assert report.mismatches[0].startswith(mismatch)


def test_a_no_from_one_model_says_so():
    large, small = (nx.cycle_graph(30), 3), (nx.cycle_graph(5), 3)
    assert check_case(large, "clique", "sat").rests_on_one_model
    assert not check_case(small, "clique", "sat").rests_on_one_model  # all subsets were tried
    assert not check_case(large, "clique", "independent-set").rests_on_one_model


def test_the_two_ends_never_share_an_engine():
    report = check_case(([3, 5], 4), "subset-sum", "sat", sat_solver="kissat")
    assert (report.verdict, report.target.engine) == ("agree", "CaDiCaL")


def test_the_time_limit():
    report = check_case(pigeons(14), "sat", "e3sat", time_limit=0.3)
    assert (report.verdict, report.answer) == ("undecided", None)


def test_what_no_worker_can_be_sent():
    class Vertex:
        pass

    graph = nx.complete_graph([Vertex(), Vertex()])
    own = replace(built_in("clique"), name="own")
    assert check_case((graph, 2), own, "sat").solution == set(graph)
    with pytest.raises(InputError, match="the library has no reduction to own"):
        check_case((graph, 2), "clique", own)


@pytest.mark.parametrize("name", ["dominating-set", "max-cut", "knapsack", "hamiltonian-path"])
def test_each_engine_against_enumeration(name):
    problem = built_in(name)
    size = 6 if name == "hamiltonian-path" else 11  # a shorter sum is written as clauses
    drawn = (case for seed in range(9) for case in Cases(problem).near_misses(Random(seed), size))
    seen = set()
    for case in islice(drawn, 10 if name == "hamiltonian-path" else 4):
        expected = any(True for _ in answers.enumerated(problem, case))
        for engine, option in (
            (engines.by_clauses, "kissat404"),
            (engines.by_cores, 0),
            (engines.by_cp_sat, 0),
        ):
            if answer := engine(name, case, option, None):
                assert answer.is_yes == expected
                assert not expected or answers.flaw(problem, case, answer.solution) is None
                seen.add((engine, expected))
    assert len(seen) == 6


@pytest.mark.slow
def test_counting_is_left_to_the_rivals():
    """Each cycle needs three vertices to dominate it. Clause learning cannot add those up."""
    graph = nx.disjoint_union_all([nx.cycle_graph(9)] * 25)
    shuffled = nx.Graph()
    shuffled.add_nodes_from(Random(1).sample(list(graph), len(graph)))
    shuffled.add_edges_from(graph.edges)
    report = check_case((shuffled, 74), "dominating-set", "set-cover", time_limit=200)
    assert (report.verdict, report.answer) == ("agree", "no")
    assert (report.source.engine, report.target.engine) == ("MiniSat", "CP-SAT")
