"""Textbook reductions pass, and wrong ones fail for the right reason."""

import json
import math
import runpy
from functools import partial
from itertools import count, product
from random import Random

import networkx as nx
import pytest
from pysat.formula import IDPool

from mwtm_reduce import Formula, Instance, Reduction, audit_reduction, reduce_e3sat, reduce_maxsat
from mwtm_reduce.audit.reduction import growth, trial
from mwtm_reduce.audit.reduction.shrinking import shrunk
from mwtm_reduce.audit.report import Growth, SizeRow
from mwtm_reduce.problems.catalogue import built_in
from tests.support import ROOT, is_satisfiable

EXAMPLES = ROOT / "instances" / "reductions"
TO_SET = runpy.run_path(str(EXAMPLES / "e3sat_to_independent_set.py"))["reduce"]


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.py")), ids=lambda file: file.stem)
def test_the_examples_pass(file):
    report = audit_reduction(
        runpy.run_path(str(file))["reduce"], *file.stem.replace("_", "-").split("-to-")
    )
    assert report
    assert min(report.coverage.yes, report.coverage.no) > 100
    assert 0.9 < report.growth.degree < 2.2


def forgets_large_variables(formula):
    made = TO_SET(formula)
    graph, clauses = made.instance, formula.clauses
    graph.remove_edges_from(
        [(u, v) for u, v in graph.edges if u[0] != v[0] and abs(clauses[u[0]][u[1]]) > 5]
    )
    return Reduction(graph, made.target, made.decoded)


def runs_names_together(formula):
    made, clauses = TO_SET(formula), formula.clauses
    names = {(j, k): f"{j}{clauses[j][k]}" for j, k in made.instance}
    graph = nx.relabel_nodes(made.instance, names)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph, made.target


def asks_too_much(formula):
    return Reduction(TO_SET(formula).instance, len(formula) + 1)


def decodes_first_copies(formula):
    made, clauses = TO_SET(formula), formula.clauses
    first = {(j, clause.index(x)): x for j, clause in enumerate(clauses) for x in clause}
    return Reduction(
        made.instance, made.target, lambda chosen: {first[v] for v in chosen if v in first}
    )


def lists_all_assignments(formula):
    models = list(product(*((x, -x) for x in range(1, formula.variables + 1))))
    rows = [[sum(not set(model).isdisjoint(c) for c in formula)] for model in models]
    return Instance.from_table([-1] * len(models), rows), len(formula)


def solves_it(formula):
    return nx.empty_graph(1), 1 if is_satisfiable(formula) else 2


def crashes(formula):
    return TO_SET(formula) if len(formula) < 3 else {}[0]


def never_returns(formula):
    while len(formula) and formula.clauses[0][0] < 0:
        pass
    return TO_SET(formula)


@pytest.mark.parametrize(
    ("reduction", "check", "shown"),
    [
        (forgets_large_variables, "sound", "p cnf 6 "),
        (runs_names_together, "complete", "p cnf 11 "),
        (asks_too_much, "complete", "p cnf 1 0"),
        pytest.param(
            decodes_first_copies, "decoder", "p cnf 1 1\n    1 1 1 0", marks=pytest.mark.slow
        ),
        (lists_all_assignments, "size", "faster than a polynomial"),
        (solves_it, "size", "does not grow"),
        (crashes, "runs", f"test_reductions.py:{crashes.__code__.co_firstlineno + 1}: KeyError"),
        (never_returns, "runs", "-1 -1 -1 0"),
    ],
)
def test_a_wrong_reduction_fails_for_the_right_reason(reduction, check, shown, monkeypatch):
    monkeypatch.setattr(trial, "CALL_SECONDS", 1.5 if reduction is never_returns else 30)
    target = "mwtm" if reduction is lists_all_assignments else "independent-set"
    report = audit_reduction(reduction, "e3sat", target)
    assert [finding.name for finding in report.checks if finding.problem] == [check]
    assert not report
    assert shown in str(report)
    if check == "decoder":
        assert not report.unfinished
    ran = report.coverage
    assert ran.tiny + ran.drawn == ran.yes + ran.no


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_clauses_are_wide_enough_to_use_up_twenty_fresh_variables(seed):
    def chains(formula):
        clauses = []
        for j, clause in enumerate(formula.clauses):
            rest, fresh = list(clause), count(formula.variables + 20 * j + 1)
            while len(rest) > 3:
                clauses.append([rest.pop(), rest.pop(), link := next(fresh)])
                rest.append(-link)
            clauses.append((rest * 3)[:3])
        return Formula(clauses), None

    assert "turns a yes-instance into a no" in str(
        audit_reduction(chains, "sat", "e3sat", seed=seed)
    )


def colours_in_binary(graph, k):
    """Correct, and of polynomial size. But the size jumps whenever k passes a power of two."""
    width, place = max(1, (k - 1).bit_length()), {v: at for at, v in enumerate(graph)}

    def is_not(v, code):
        return [(place[v] * width + b + 1) * (-1 if code >> b & 1 else 1) for b in range(width)]

    codes = range(2**width)
    clauses = [is_not(v, code) for v in graph for code in codes[k:]]
    clauses += [is_not(u, code) + is_not(v, code) for u, v in graph.edges for code in codes]
    return Formula(clauses, width * len(graph)), None


@pytest.mark.parametrize("seed", range(3))
def test_a_step_in_a_polynomial_is_no_explosion(seed):
    measured = Growth()
    tried = trial.Trial(colours_in_binary, built_in("colouring"), built_in("sat"))
    growth.measure(tried, Random(seed), measured)
    assert 0.9 < measured.degree < 1.2


@pytest.mark.parametrize("largest", [8, 10, 14, 20, 64])
@pytest.mark.parametrize(
    ("size", "explodes"),
    [
        (lambda n: 4**n, True),
        (math.factorial, True),
        (lambda n: n**7, False),
        (lambda n: math.comb(n, 4) ** 2, False),
        (lambda n: 1000 + n**4, False),
    ],
)
def test_growth_is_judged_however_soon_the_measuring_ends(largest, size, explodes):
    rows = [SizeRow(n, n, size(n), 0) for n in growth._SIZES if n <= largest]
    assert growth._output_explodes(rows) == explodes


def running_sums(numbers, total, modulus):
    """A variable for each sum that the first numbers can have, and one for taking each number."""
    pool, sums = IDPool(start_from=len(numbers) + 1), {0}
    clauses = [[pool.id((0, 0))]]
    for at, number in enumerate(numbers):
        for old in sums:
            clauses.append([-pool.id((at, old)), at + 1, pool.id((at + 1, old))])
            clauses.append(
                [-pool.id((at, old)), -at - 1, pool.id((at + 1, (old + number) % modulus))]
            )
        sums |= {(old + number) % modulus for old in sums}
    clauses += [[-pool.id((len(numbers), last))] for last in sums - {total}]
    return Reduction(
        Formula(clauses, pool.top),
        None,
        lambda true: {x - 1 for x in true if 0 < x <= len(numbers)},
    )


@pytest.mark.parametrize("spare_bits", [1, 2, 3])
def test_the_tiny_cases_make_a_sum_overflow(spare_bits):
    def overflows(numbers, total):
        return running_sums(numbers, total, 2 ** (max(*numbers, total).bit_length() + spare_bits))

    tried = trial.Trial(overflows, built_in("subset-sum"), built_in("sat"))
    with pytest.raises(trial.ViolationError, match="no-instance into a yes"):
        [tried.examine(case, 0) for case in tried.source.tiny(False)]


def test_a_false_solution_is_not_blamed_on_the_decoder():
    """Taking 3 is right. Taking 5 and 6 is right only modulo 8, and needs no 3."""
    tried = trial.Trial(partial(running_sums, modulus=8), built_in("subset-sum"), built_in("sat"))
    with pytest.raises(trial.ViolationError, match="the decoder returns") as found:
        tried.examine(case := ([3, 5, 6], 3), 30)
    found.value.case = case
    least = shrunk(tried, found.value)
    numbers, total = least.case
    assert (least.check, least.decoded, sum(numbers)) == ("sound", "{0, 1}", total + 8)


@pytest.mark.slow
def test_a_pseudo_polynomial_reduction_is_told_so():
    def in_unary(numbers, total):
        return running_sums([sum(1 for _ in range(x)) for x in numbers], total, 2**80)

    report = audit_reduction(in_unary, "subset-sum", "sat")
    assert "FAILED, its output grows faster than a polynomial" in str(report)
    assert "does not return within 1 s" not in str(report)


@pytest.mark.slow
def test_the_papers_reductions_are_cases_of_this():
    assert audit_reduction(reduce_e3sat)
    assert audit_reduction(reduce_maxsat, maximize=True)


def test_out_of_time_is_undecided():
    assert audit_reduction(reduce_e3sat, time_limit=0).passed is None


def test_a_class_at_once(write, cli, tmp_path):
    (tmp_path / "class").mkdir()
    write("class/a.py", "def reduce(graph, k):\n    return graph, k\n")
    write("class/b.py", "def reduce(graph, k:\n")
    write("class/c.py", "import os\ndef reduce(graph, k):\n    os._exit(1)\n")
    flags = "--reduction class:reduce --from independent-set --to clique --json --report r.html"
    records = sorted(
        map(json.loads, cli("audit", *flags.split(), code=1).stdout.splitlines()),
        key=lambda r: r["subject"],
    )
    assert [record["passed"] for record in records] == [False, None, False]
    assert "b.py:1: SyntaxError" in records[1]["error"]
    assert (tmp_path / "r.html").read_text().count("<svg") == 2
