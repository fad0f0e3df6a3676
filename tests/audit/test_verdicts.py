"""Right reductions pass, and wrong ones fail for the right reason."""

import json
import math
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import chain, product
from random import Random
from types import SimpleNamespace

import networkx as nx
import pytest

from mwtm_reduce import Formula, InputError, Instance, Reduction, reduce_e3sat
from mwtm_reduce.audit import growth, trial
from mwtm_reduce.audit.files import audit_files
from mwtm_reduce.audit.findings import Coverage, Finding, Growth
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.audit.settings import Settings
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.chain import Step
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.reductions.textbook.table import link_named
from tests.audit.support import INPUTS, audit, failed, replayed
from tests.support import is_satisfiable

TO_SET = link_named("e3sat-to-independent-set").function
slow = pytest.mark.slow

pytestmark = pytest.mark.long  # CI runs only this file's quick tests


@pytest.mark.parametrize(
    ("names", "options"),
    [
        ("right_clique_shortcut.py:reduce colouring sat", {}),
        ("right_greedy_colours.py:reduce colouring sat", {"seed": 1}),
        ("right_greedy_set.py:reduce independent-set clique", {"seed": 2}),
        ("right_both_ways.py:reduce hc hc", {"assume": "undirected", "ensure": "directed"}),
        ("right_hub.py:reduce 3-colouring colouring", {}),
        ("textbook.py:vc_sc vertex-cover problems.py:SC", {}),
        ("textbook.py:part_bins problems.py:PARTITION problems.py:BINS", {}),
        pytest.param("textbook.py:sat_3dm e3sat problems.py:DM", {"effort": 0.3}, marks=slow),
    ],
)
def test_a_right_reduction_passes(names, options):
    assert audit(*names.split(), **{"effort": 0.1} | options)


@pytest.mark.parametrize(
    ("names", "check", "shown"),
    [
        pytest.param("greedy_says_no.py:reduce colouring sat", "complete", "k = ", marks=slow),
        pytest.param("solver_inside.py:reduce e3sat independent-set", "size", "time", marks=slow),
        pytest.param("fresh_from_101.py:reduce sat e3sat", "complete", "x1 to x", marks=slow),
        ("single_number.py:reduce problems.py:PARTITION subset-sum", "sound", "no tiny case"),
        ("repeated_literal.py:reduce one-in-three-sat sat", "sound", "(x1 ∨ x1 ∨ x1)"),
        ("lone_vertices.py:reduce vertex-cover problems.py:DS", "complete", "edges: none"),
        ("backwards.py:reduce e3sat colouring", "runs", "seems to go from colouring to e3sat"),
        ("many_colours.py:reduce e3sat 3-colouring", "runs", "no number"),
    ],
)
def test_a_wrong_reduction_fails(names, check, shown):
    report = audit(*names.split())
    assert list(failed(report)) == [check]
    assert shown in str(report)
    ran = report.coverage
    assert ran.tiny + ran.drawn == ran.yes + ran.no > 0


@slow
@pytest.mark.parametrize(
    ("names", "vertices"),
    [
        ("published.py:path_to_consecutive hamiltonian-path published.py:CONSECUTIVE", 4),
        ("published.py:colouring_to_forests 3-colouring published.py:FORESTS", 4),
        ("published.py:matching_to_domination published.py:MATCHING published.py:DOMINATION", 2),
    ],
)
def test_a_published_fault_is_found(names, vertices):
    (finding,) = failed(audit(*names.split(), assume="undirected")).values()
    assert finding.name in ("complete", "sound")
    assert len(replayed(finding)[0]) <= vertices


def lists_all_assignments(formula):
    models = list(product(*((x, -x) for x in range(1, formula.variables + 1))))
    rows = [[sum(not set(model).isdisjoint(c) for c in formula)] for model in models]
    return Instance.from_table([-1] * len(models), rows), len(formula)


def solves_it(formula):
    return nx.empty_graph(1), 1 if is_satisfiable(formula) else 2


@slow
@pytest.mark.parametrize(
    ("function", "target"), [(lists_all_assignments, "mwtm"), (solves_it, "clique")]
)
def test_an_exponential_construction_fails(function, target):
    assert list(failed(audit(function, "e3sat", target, effort=0.1))) == ["size"]


@pytest.mark.parametrize(
    ("limit", "lines", "explodes"),
    [(18, 10**8, False), (40, 10**8, False), (math.inf, 10**8, True), (math.inf, 10, True)],
)
def test_brute_force_fails_only_if_it_has_no_end(limit, lines, explodes):
    def reduce(case):
        n = case[0].variables
        assert n < 30 or lines > 10, "compiled code got an input from which it would not return"
        seconds = min(2.0 ** min(n, 99) / 1e5, 50) if n <= limit else n / 1e4
        return trial.Made(case, [], case, (n, n), seconds)

    cases = Cases(replace(built_in("sat"), hard=lambda rng, n: (Formula([[n]]),)))
    measurement = growth.Measurement(cases, reduce, lambda case: lines, Growth())
    with pytest.raises(ViolationError, match="time explodes") if explodes else nullcontext():
        measurement.judge(Random(0), 0.1)
    assert (measurement.growth.rows[-1].n <= 40) == explodes


@pytest.mark.parametrize(
    ("seconds", "output", "is_suspected"),
    [
        (lambda n: n / 1e3 if n < 60 else 5, lambda n: n, True),
        (lambda n: n / 1e3 if n < 60 else 5, lambda n: n if n < 60 else 100 * n, False),
        (lambda n: (n / 50) ** 5, lambda n: n, False),
    ],
)
def test_a_leap_in_time_alone_is_suspected(seconds, output, is_suspected):
    def reduce(case):
        n = len(case[0])
        return trial.Made(case, [], case, (n, output(n)), seconds(n))

    cases = Cases(built_in("partition"))
    measurement = growth.Measurement(cases, reduce, lambda case: 0, Growth())
    with pytest.raises(ViolationError, match="may explode") if is_suspected else nullcontext():
        measurement.judge(Random(0), 0.1)


def test_time_that_is_cubic_in_a_dense_input_is_not_suspected():
    def reduce(case):
        n = len(case[0])
        return trial.Made(case, [], case, (n * n, n * n), 1e-3 + (n / 30) ** 7)

    measurement = growth.Measurement(Cases(built_in("partition")), reduce, lambda _: 0, Growth())
    measurement.judge(Random(0), 1)
    assert 1 < measurement.growth.rows[-1].seconds < 2


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("most_lines", range(100, 112))
def test_a_call_with_too_many_lines_is_stopped_wherever_it_is(monkeypatch, most_lines):
    def discards_generators(formula):
        for _ in range(100):
            any(x for x in (1, 1))
        return formula, None

    monkeypatch.setattr(trial, "_MOST_LINES", most_lines)
    step = Step("slow", built_in("sat"), built_in("sat"), discards_generators)
    with pytest.raises(TooHardError):
        trial.Trial([step], counts_lines=True).reduce((Formula([[1]]),), False, lambda k: k)


@pytest.mark.parametrize("largest", [8, 10, 14, 20, 64])
@pytest.mark.parametrize(
    ("size", "explodes"),
    [
        (lambda n: 4**n, True),
        (math.factorial, True),
        (lambda n: n**7, False),
        (lambda n: math.comb(n, 4) ** 2, False),
        (lambda n: 1000 + n**4, False),
        (lambda n: 5 if n < 8 else 1000 * n**2, False),
    ],
)
def test_only_sustained_growth_explodes(largest, size, explodes):
    sizes = (4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 29, 35, 42, 50, 60)
    assert growth.explodes([(n, size(n)) for n in sizes if n <= largest]) == explodes


def test_a_crash_and_a_loop_name_their_line(monkeypatch):
    def crashes(formula):
        return TO_SET(formula) if len(formula) < 3 else {}[0]

    def loops(formula):
        while len(formula) and formula.clauses[0][0] < 0:
            pass
        return TO_SET(formula)

    line = crashes.__code__.co_firstlineno + 1
    assert f"test_verdicts.py:{line}: KeyError" in str(audit(crashes, "e3sat", "independent-set"))
    monkeypatch.setattr(trial, "CALL_SECONDS", 0.3)
    assert "does not return" in failed(audit(loops, "e3sat", "independent-set"))["runs"].problem


@pytest.mark.parametrize(
    ("clauses", "stage", "verdict"),
    [
        (5, {}, Severity.DECISIVE),
        (5, {"is_timed": True}, Severity.DECISIVE),
        (200, {"is_timed": True}, Severity.SUSPICION),
        (200, {}, "too hard"),
        (5, {"counts_lines": True}, "too hard"),
    ],
)
def test_a_slow_call_fails_only_on_a_small_case(monkeypatch, clauses, stage, verdict):
    def loops(formula):
        while True:
            pass

    monkeypatch.setattr(trial, "CALL_SECONDS", 0.02)
    step = Step("slow", built_in("sat"), built_in("sat"), loops)
    with pytest.raises((ViolationError, TooHardError)) as raised:
        trial.Trial([step], **stage).reduce((Formula([[1, 2]] * clauses),), False, lambda k: k)
    assert getattr(raised.value, "severity", "too hard") == verdict


def test_a_false_solution_is_not_blamed_on_the_decoder():
    def modulo_eight(numbers, total):
        spare = [8] * (sum(numbers) // 8)
        if total > sum(numbers):
            return [1], 2
        return numbers + spare, total + sum(spare), lambda s: {at for at in s if at < len(numbers)}

    report = audit(modulo_eight, "subset-sum", "subset-sum", effort=0.2)
    assert list(failed(report)) == ["sound"]
    assert failed(report)["sound"].is_enumerated


@pytest.mark.parametrize("source", ["exact-cover", "3d-matching"])
@pytest.mark.parametrize("base", [2, 4, 10])
def test_digits_that_carry_are_found(source, base):
    def in_that_base(*case):
        *universes, sets = case
        digit = {element: base**at for at, element in enumerate(chain(*universes))}
        return [sum(map(digit.get, own)) for own in sets], sum(digit.values())

    assert list(failed(audit(in_that_base, source, "subset-sum", effort=0.3))) == ["sound"]


def test_a_circuit_that_is_unfolded_explodes():
    def unfolded(circuit):
        """Each use of a gate gets a copy of its own."""
        copies = {name: gate for name, gate in circuit.items() if gate == ("input",)}

        def copy(name):
            if name in copies:
                return name
            gate = (circuit[name][0], *map(copy, circuit[name][1:]))
            copies[len(copies)] = gate
            return len(copies) - 1

        output = copy(list(circuit)[-1])
        return copies | {"output": ("or", output)}, None

    assert list(failed(audit(unfolded, "circuit-sat", "circuit-sat", effort=0.1))) == ["size"]


def test_a_long_list_breaks_between_its_items():
    def asks_too_much_of_dense_graphs(graph, k):
        return Reduction(nx.complement(graph), k + (graph.number_of_edges() > 30))

    text = str(audit(asks_too_much_of_dense_graphs, "independent-set", "clique", effort=0.2))
    edges = text.partition("edges: ")[2].partition("k = ")[0].strip().splitlines()
    assert len(edges) > 1
    assert all(line.endswith(",") for line in edges[:-1])


def test_a_model_that_refuses_a_solution_is_the_problems_error():
    with pytest.raises(InputError, match="the problem's model refuses the solution"):
        audit("tight_model.py:reduce", "vertex-cover", "tight_model.py:DS")


def test_a_broken_condition_fails_a_check_of_its_own():
    report = audit("identity.py:reduce", "hc", "hc", assume="directed", ensure="undirected")
    assert list(failed(report)) == ["ensure"]
    report = audit("claims.py:to_clique", "independent-set", "clique", ensure=[nx.is_planar])
    assert len(replayed(failed(report)["ensure"])[0]) == 5


def test_too_little_is_undecided():
    report = audit(
        "right_hub.py:reduce", "3-colouring", "colouring", assume="bipartite", effort=0.05
    )
    assert "UNDECIDED, no no-instance" in str(report)
    assert audit(reduce_e3sat, time_limit=0).passed is None
    assert Coverage(tiny=4, yes=2, no=2).shortfall()
    assert Coverage(tiny=40, yes=20, no=20, too_hard=41).shortfall()
    both = Finding("both", "", yes=1, no=1)
    assert AuditReport([both], mutants=[Finding("missed", "")]).passed is False


def test_no_worker_is_started_once_the_time_is_up():
    def never(function, jobs, limit):
        yield pytest.fail("a job was started")

    runner = SimpleNamespace(run=never)
    chains, plan = {"own": ["e3sat-to-sat"]}, partial(Plan.named, None, None)
    ((_, report),) = audit_files(chains, plan, Settings(), runner, time_limit=0.0)
    assert report.passed is None


def test_a_chain_names_the_link_at_fault():
    def off_by_one(graph, k):
        return Reduction(nx.complement(graph), k + 1)

    links = ["e3sat-to-independent-set", off_by_one, "clique-to-vertex-cover"]
    assert audit(links).link == "off_by_one"
    assert audit([], "e3sat", "set-packing", effort=0.05)


def test_a_formula_is_saved_as_dimacs_and_as_python():
    def too_low(formula):
        paper = reduce_e3sat(formula)
        return paper.instance, paper.target - 1

    finding = failed(audit(too_low))["sound"]
    assert finding.counterexample == "p cnf 1 2\n1 1 1 0\n-1 -1 -1 0\n"
    assert replayed(finding)[0].clauses == Formula([[1, 1, 1], [-1, -1, -1]]).clauses


@slow
def test_one_seed_gives_the_same_counts(cli, monkeypatch):
    flags = f"--reduction {INPUTS / 'textbook.py'}:vc_ds --from vc --to dominating-set --json"
    counts = []
    for hash_seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        counts.append(json.loads(cli("audit", *flags.split(), "--effort", 0.2).stdout)["coverage"])
    assert counts[0] == counts[1]


@slow
def test_a_class_at_once(write, cli, tmp_path):
    (tmp_path / "class").mkdir()
    write("class/a.py", "import networkx as nx\nreduce = lambda g, k: (nx.complement(g), k, set)\n")
    write("class/b.py", "def reduce(graph, k:\n")
    write("class/c.py", "import os\ndef reduce(graph, k):\n    os._exit(1)\n")
    write("class/index.py", "def reduce(graph, k):\n    return graph, k\n")
    flags = "--reduction class:reduce --from independent-set --to clique --effort 0.1 --json"
    lines = cli("audit", *flags.split(), "--report", "grades", code=1).stdout.splitlines()
    records = list(map(json.loads, lines))
    assert [record["passed"] for record in records] == [True, None, False, False]
    assert "b.py:1: SyntaxError" in records[1]["error"]
    rows = (tmp_path / "grades" / "verdicts.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert [row.split(",")[1] for row in rows] == ["PASSED", "ERROR", "FAILED", "FAILED"]
    for page in ("a.html", "index-2.html"):
        assert (tmp_path / "grades" / page).read_text(encoding="utf-8").count("<svg") == 2
